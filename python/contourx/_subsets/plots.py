"""Plots of sectors and months."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._contour.contour import Contour, view_of
from .._contour.plots import panel_pairs
from .._contour.points import labelled
from .._drawing.style import colour, draw_rings, label, new_figure, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_peaks(table: pd.DataFrame, name: str, convention: str) -> "Figure":
    """Sectors have a `convention`, and are drawn as on a compass: north up, and clockwise."""
    figure, text = (
        new_figure(7, 5.6 if convention else 4),
        labelled(table).columns[list(table).index(name)],
    )
    ax: Any = figure.add_subplot(projection="polar" if convention else None)
    for number, (period, own) in enumerate(table.groupby("return_period", sort=False)):
        *values, whole = own[name]
        style = {"color": colour(number), "label": f"{period:g}-year"}
        if convention:
            angles = (
                (np.arange(len(values))[:, None] + np.linspace(-0.5, 0.5, 12)).ravel()
                * 2
                * np.pi
                / len(values)
            )
            radii = np.repeat(np.nan_to_num(values), 12)
            ax.plot(np.r_[angles, angles[0] + 2 * np.pi], np.r_[radii, radii[0]], **style)
            ax.plot(np.linspace(0, 2 * np.pi, 200), np.full(200, whole), ":", color=colour(number))
        else:
            ax.plot(list(own.iloc[:-1, 0]), values, "o-", ms=4, **style)
            ax.axhline(whole, linestyle=":", color=colour(number))
    ax.plot([], [], ":", color="#444444", label=str(table.iloc[-1, 0]))
    ax.set_ylim(bottom=0)
    if convention:
        ax.set_theta_zero_location("N")
        ax.set_theta_direction(-1)
        ax.set_thetagrids(
            range(0, 360, 30),
            [{0: "N", 90: "E", 180: "S", 270: "W"}.get(a, f"{a}°") for a in range(0, 360, 30)],
        )
        ax.set_title(plain(f"{text} by direction {convention}"), fontsize=10)
    else:
        label(ax, "", text)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1.05, 1))
    return figure


def draw_panels(contours: Mapping[str, Sequence[Contour]]) -> "Figure":
    *names, whole = contours
    variables = contours[whole][0].names
    if len(variables) < 2:
        raise InputError("one variable has no contours to draw. Use plot.")
    main = view_of(contours[whole][0]).own.main
    pair = (
        [variables[main], variables[1 if main == 0 else main - 1]]
        if len(variables) > 2
        else variables
    )
    pair = [pair[j] for j in panel_pairs(view_of(contours[whole][0].project(pair)))[0]]
    outer = max(contours[whole], key=lambda own: own.return_period or 0).project(pair)
    # A fixed layout draws a dozen panels several times as fast as one that is worked out.
    rows = -(-len(names) // 4)
    figure = new_figure(10, height := 2.1 * rows + 1, fixed=True)
    margins = {
        "left": 0.06,
        "right": 0.99,
        "bottom": 0.5 / height,
        "top": 1 - 0.6 / height,
        "wspace": 0.06,
        "hspace": 0.22,
    }
    axes = figure.subplots(
        rows, 4, sharex=True, sharey=True, squeeze=False, gridspec_kw=margins
    ).ravel()
    for ax, name in zip(axes, names, strict=False):
        for number, contour in enumerate(contours[name]):
            outline = view_of(contour.project(pair)).shape.boundary
            draw_rings(
                ax,
                outline.parts,
                outline.closed,
                color=colour(number),
                label=f"{contour.return_period:g}-year",
            )
        outline = view_of(outer).shape.boundary
        draw_rings(
            ax,
            outline.parts,
            outline.closed,
            color="#888888",
            linewidth=0.8,
            label=f"{whole}, {outer.return_period:g}-year",
        )
        label(ax, view_of(outer).own.labels[0], view_of(outer).own.labels[1])
        ax.set_title(name, fontsize=9, y=1)
        ax.locator_params(nbins=5)
        ax.label_outer()
    for ax in axes[len(names) :]:
        ax.remove()
    figure.legend(*axes[0].get_legend_handles_labels(), loc="upper center", ncols=5, fontsize=8)
    return figure
