"""Contours over the data: outlines, panels of projections, and surfaces."""

import html
import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.arguments import Array, import_extra, series
from .._base.errors import InputError
from .._base.quantities import PERIODS, quantity
from .._data.record import as_frame
from .._drawing.style import (
    colour,
    draw_rings,
    draw_states,
    label,
    new_figure,
    one_panel,
    panels,
    plain,
)
from .._geometry.convex import ConvexRegion
from .._geometry.shape import subdivide
from .contour import Contour

_MOST_DOTS = 20_000


def _states(contour: Contour, data: Any) -> Array:
    """The data in the contour's variables; for a slice, the states near it."""
    if data is None:
        return np.zeros((0, len(contour.names)))
    table = as_frame(data)
    columns = [*contour._kept, *contour._fixed]
    if table.shape[1] == len(contour._variables):
        values = contour._variables.points(table)[0][:, columns]
    else:
        values = contour._variables.select(columns).points(table)[0]
    values = values[np.isfinite(values).all(axis=1)]
    kept, fixed = np.split(values, [len(contour._kept)], axis=1)
    return kept[
        (np.abs(fixed - list(contour._fixed.values())) <= fixed.std(axis=0) / 4).all(axis=1)
    ]


def _styles(contours: Sequence[Contour], labels: Sequence[str] | None) -> list[dict[str, Any]]:
    """Confidence contours are dashed, in the colour of their estimate."""
    one_method = len({contour.method for contour in contours}) == 1
    colours: dict[Any, str] = {}
    styles = []
    for number, contour in enumerate(contours):
        period, quantile = contour.return_period, contour.details.get("quantile")
        words = [] if one_method and period else [contour.method]
        words += [f"{period:.4g}-year"] if period else []
        words += [] if quantile is None else [f"{quantile * 100:g}% quantile"]
        family = (
            (contour.method, period)
            if quantile is not None or (contour.method, period) not in colours
            else number
        )
        styles.append(
            {
                "label": plain(labels[number] if labels else ", ".join(words)),
                "color": colours.setdefault(family, colour(len(colours))),
                "linestyle": "-" if quantile is None else "--",
                "linewidth": 1.6 if quantile is None else 0.9,
            }
        )
    return styles


def _polar_pair(contour: Contour) -> tuple[int, ...]:
    """The contour's own columns of a magnitude and its direction, if it has both."""
    region = contour._region
    for block in region.space.blocks if isinstance(region, ConvexRegion) else ():
        if block.seam is not None and set(block.columns) <= set(contour._kept):
            return tuple(map(contour._kept.index, block.columns))
    return ()


def _cartesian(points: Array) -> Array:
    angle = np.radians(points[:, 1])
    return points[:, :1] * np.c_[np.cos(angle), np.sin(angle)]


def _draw_pair(
    ax: Any, contours: Sequence[Contour], styles: Sequence[dict[str, Any]], states: Array,
    pair: Sequence[int], first: Contour,
) -> None:  # fmt: skip
    polar = tuple(pair) == _polar_pair(first)
    draw_states(ax, *(_cartesian(states[:, pair]) if polar else states[:, pair]).T)
    for contour, style in zip(contours, styles, strict=True):
        flat = contour.project([first.names[j] for j in pair])
        rings = [_cartesian(subdivide(r, 720)) for r in flat.parts] if polar else flat.parts
        draw_rings(ax, rings, flat._shape.boundary.closed, **style)
    x, y = (first._own.labels[j] for j in pair)
    if polar:
        x, y = (f"{x} × {part}({first.names[pair[1]]})" for part in ("cos", "sin"))
        ax.set_aspect("equal", adjustable="datalim")
    label(ax, x, y)


def panel_pairs(contour: Contour) -> list[tuple[int, ...]]:
    """The panels, with Hs upwards and a period along, as engineers draw them."""
    region, polar = contour._region, _polar_pair(contour)
    blocks = region.space.blocks if isinstance(region, ConvexRegion) else ()
    angles = [block.columns[1] for block in blocks if block.seam is not None]
    columns = [j for j, c in enumerate(contour._kept) if c not in angles or len(contour._kept) == 2]
    pairs: list[tuple[int, ...]] = []
    for x, y in itertools.combinations(columns, 2):
        flip = quantity(contour.names[x]) == "hs" and quantity(contour.names[y]) in (
            *PERIODS,
            "wind",
        )
        pairs.append((y, x) if flip else (x, y))
    return [pair for pair in pairs if set(pair) != set(polar)] + [polar] * bool(polar)


def _listed(contours: Contour | Sequence[Contour]) -> list[Contour]:
    return [contours] if isinstance(contours, Contour) else list(contours)


def plot_contours(
    contours: Contour | Sequence[Contour],
    data: Any = None,
    *,
    ax: Any = None,
    labels: Sequence[str] | None = None,
    surface: bool | None = None,
    interactive: bool = False,
) -> Any:
    """Draw contours of the same variables, over the data if given. Returns the Figure.

    Two variables give one panel, three a surface, and more a panel for each pair, as do three with
    `surface=False`. `interactive=True` gives the surface as a plotly Figure.
    """
    contours = _listed(contours)
    if not len(contours) or len(contours[0].names) < 2:
        raise InputError("a plot needs at least one contour, of two or more variables.")
    first = contours[0]
    states, styles = _states(first, data), _styles(contours, labels)
    if interactive or surface or (surface is None and len(first.names) == 3):
        if len(first.names) != 3:
            remedy = "Project or slice it" if len(first.names) > 3 else "Draw it as a plain plot"
            raise InputError(
                f"surfaces and interactive plots need three variables, and this contour has {len(first.names)}. {remedy}."
            )
        solids = [contour.project(first.names) for contour in contours]
        dots = _outer_states(states)
        return _plotly(solids, styles, dots) if interactive else _surfaces(solids, styles, dots, ax)
    pairs = panel_pairs(first)
    if ax is not None and len(pairs) > 1:
        raise InputError("one axes holds two variables. Project the contour first.")
    figure, axes = panels(len(pairs)) if ax is None else (ax.figure, [ax])
    for panel, pair in zip(axes, pairs, strict=True):
        _draw_pair(panel, contours, styles, states, pair, first)
    axes[0].legend(fontsize=8, framealpha=0.85, loc="upper left")
    if ax is None:
        methods = {contour.method for contour in contours}
        where = [f"at {first._where}"] * bool(first._fixed)
        figure.suptitle(plain(" ".join([*methods] * (len(methods) == 1) + where)), fontsize=11)
    return figure


def plot_slices(
    contours: Contour | Sequence[Contour],
    data: Any = None,
    *,
    at: Mapping[Any, Any] | None = None,
    **values: Any,
) -> Any:
    """A panel for each combination of values, as in plot_slices(contours, U10=11, Tm=[6, 8, 10]).

    The slices must leave two variables. States within a quarter of a standard deviation are shown.
    """
    contours, given = _listed(contours), {**(at or {}), **values}
    if len(contours[0].names) - len(given) != 2:
        raise InputError(f"fix all but two of {', '.join(contours[0].names)}.")
    for name in given:
        contours[0]._own.index(name)
    rows = list(itertools.product(*(series(v, str(name)) for name, v in given.items())))
    figure, axes = panels(len(rows), size=(4.2, 3.2))
    for ax, row in zip(axes, rows, strict=True):
        cuts, styles = [], []
        for contour, style in zip(contours, _styles(contours, None), strict=True):
            try:
                cuts.append(contour.slice(dict(zip(given, row, strict=True))))
                styles.append(style)
            except InputError:
                continue
        if cuts:
            _draw_pair(ax, cuts, styles, _states(cuts[0], data), panel_pairs(cuts[0])[0], cuts[0])
        else:
            ax.text(0.5, 0.5, "outside every contour", ha="center", transform=ax.transAxes)
        title = ", ".join(f"{name} = {value:g}" for name, value in zip(given, row, strict=True))
        ax.set_title(plain(title), fontsize=10)
    fullest = max(axes, key=lambda ax: len(ax.get_legend_handles_labels()[0]))
    if fullest.lines:
        fullest.legend(fontsize=8)
    return figure


def _outer_states(states: Array) -> Array:
    """A thinned cloud that keeps its outskirts."""
    if len(states) <= _MOST_DOTS:
        return states
    cells = ((states - states.min(axis=0)) / np.ptp(states, axis=0) * 49).astype(int)
    return states[np.unique(cells @ [2500, 50, 1], return_index=True)[1]]


def _surfaces(
    contours: Sequence[Contour], styles: Sequence[dict[str, Any]], dots: Array, ax: Any
) -> Any:
    from matplotlib.patches import Patch

    figure, ax = one_panel(ax or new_figure(7, 6).add_subplot(projection="3d"))
    ax.scatter(*dots.T, s=1.5, color="#555555", linewidths=0, rasterized=True)
    for contour, style in zip(contours, styles, strict=True):
        ax.plot_trisurf(
            *contour.vertices.T, triangles=contour.triangles, color=style["color"], alpha=0.25,
            linewidth=0, rasterized=True,
        )  # fmt: skip
    x, y, z = map(plain, contours[0]._own.labels)
    ax.set(xlabel=x, ylabel=y, zlabel=z)
    ax.set_box_aspect(None, zoom=0.88)
    ax.legend(
        handles=[Patch(color=s["color"], alpha=0.4, label=s["label"]) for s in styles],
        loc="upper left",
    )
    return figure


def _plotly(contours: Sequence[Contour], styles: Sequence[dict[str, Any]], dots: Array) -> Any:
    plotly = import_extra("plotly.graph_objects", "interactive", "an interactive plot")
    figure = plotly.Figure()
    if len(dots):
        marker = {"size": 1.2, "color": "#555555"}
        place = dict(zip("xyz", dots.T, strict=True))
        figure.add_scatter3d(**place, mode="markers", marker=marker, name="states")
    for contour, style in zip(contours, styles, strict=True):
        mesh = dict(zip("xyzijk", [*contour.vertices.T, *contour.triangles.T], strict=True))
        name = html.escape(style["label"].replace(r"\$", "$"), quote=False)
        figure.add_mesh3d(**mesh, color=style["color"], opacity=0.3, name=name, showlegend=True)
    titles = zip("xyz", contours[0]._own.labels, strict=True)
    scene = {f"{axis}axis_title": html.escape(text, quote=False) for axis, text in titles}
    return figure.update_layout(scene={**scene, "aspectmode": "cube"})
