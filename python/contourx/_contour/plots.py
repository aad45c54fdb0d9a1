"""Contours over the data: outlines, panels of projections, and surfaces."""

import html
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Array, import_extra, series
from .._base.errors import InputError
from .._base.quantities import PERIODS
from .._base.units import wrapped
from .._data.record import as_frame
from .._drawing.style import (
    colour,
    draw_rings,
    draw_states,
    label,
    method_title,
    new_figure,
    one_panel,
    panels,
    plain,
)
from .._geometry.convex import ConvexRegion
from .._geometry.shape import subdivide
from .view import View

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DOTS = 20_000


@dataclass(frozen=True)
class Curve:
    """A contour, with what its legend says."""

    view: View
    method: str
    return_period: float | None
    quantile: float | None


def _states(view: View, data: Any) -> Array:
    """The data in the contour's variables; for a slice, the states near it."""
    if data is None:
        return np.zeros((0, len(view.names)))
    table = as_frame(data)
    columns = [*view.kept, *view.fixed]
    if table.shape[1] == len(view.variables):
        values = view.variables.points(table)[0][:, columns]
    else:
        values = view.variables.select(columns).points(table)[0]
    values = view.on_turn(values[np.isfinite(values).all(axis=1)], columns)
    kept, fixed = np.split(values, [len(view.kept)], axis=1)
    apart = fixed - list(view.fixed.values())
    for place, turn in view.variables.select(view.fixed).turns.items():
        apart[:, place] = wrapped(apart[:, place], 0, turn)
    return kept[(np.abs(apart) <= fixed.std(axis=0) / 4).all(axis=1)]


def _styles(curves: Sequence[Curve], labels: Sequence[str] | None) -> list[dict[str, Any]]:
    """Confidence contours are dashed, in the colour of their estimate."""
    one_method = len({curve.method for curve in curves}) == 1
    colours: dict[Any, str] = {}
    styles = []
    for number, curve in enumerate(curves):
        period, quantile = curve.return_period, curve.quantile
        words = [] if one_method and period else [method_title(curve.method)]
        words += [f"{period:.4g}-year"] if period else []
        words += [] if quantile is None else [f"{quantile * 100:g}% quantile"]
        family = (
            (curve.method, period)
            if quantile is not None or (curve.method, period) not in colours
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


def _polar_pair(view: View) -> tuple[int, ...]:
    """The contour's own columns of a magnitude and its direction, if it has both."""
    region = view.region
    for block in region.space.blocks if isinstance(region, ConvexRegion) else ():
        if block.seam is not None and set(block.columns) <= set(view.kept):
            return tuple(map(view.kept.index, block.columns))
    return ()


def _cartesian(points: Array, degrees: float) -> Array:
    angle = np.radians(points[:, 1] * degrees)
    return points[:, :1] * np.c_[np.cos(angle), np.sin(angle)]


def _without_seam(ring: Array, degrees: float) -> Array:
    """A ring of whole turns is closed along its seam and through zero, which is no edge of it."""
    angles = ring[:, 1] * degrees
    if np.ptp(angles) < 360 - 1e-6:
        return ring
    closing = (ring[:, 0] <= 0) | (angles <= angles.min() + 1e-9) | (angles >= angles.max() - 1e-9)
    inner = closing & np.roll(closing, 1) & np.roll(closing, -1)
    return np.where(inner[:, None], np.nan, ring)


def _draw_pair(
    ax: Any, views: Sequence[View], styles: Sequence[dict[str, Any]], states: Array,
    pair: Sequence[int], first: View,
) -> None:  # fmt: skip
    polar = tuple(pair) == _polar_pair(first)
    degrees = first.own.factor(pair[1], "angle") if polar else 1
    draw_states(ax, *(_cartesian(states[:, pair], degrees) if polar else states[:, pair]).T)
    for view, style in zip(views, styles, strict=True):
        flat = view.project([first.names[j] for j in pair])
        factors = first.own.select(pair).factors_from(flat.own)
        rings = [ring * factors for ring in flat.shape.boundary.parts]
        if polar:
            rings = [
                _cartesian(_without_seam(subdivide(ring, 720), degrees), degrees) for ring in rings
            ]
        draw_rings(ax, rings, flat.shape.boundary.closed, **style)
    x, y = (first.own.labels[j] for j in pair)
    if polar:
        x, y = (f"{x} × {part}({first.names[pair[1]]})" for part in ("cos", "sin"))
        ax.set_aspect("equal", adjustable="datalim")
    label(ax, x, y)


def panel_pairs(view: View) -> list[tuple[int, ...]]:
    """The panels, with Hs upwards and a period along, as engineers draw them."""
    region, polar = view.region, _polar_pair(view)
    blocks = region.space.blocks if isinstance(region, ConvexRegion) else ()
    angles = [block.columns[1] for block in blocks if block.seam is not None]
    columns = [j for j, c in enumerate(view.kept) if c not in angles or len(view.kept) == 2]
    pairs: list[tuple[int, ...]] = []
    for x, y in itertools.combinations(columns, 2):
        flip = x in view.own.of("hs") and y in view.own.of(*PERIODS, "wind")
        pairs.append((y, x) if flip else (x, y))
    return [pair for pair in pairs if set(pair) != set(polar)] + [polar] * bool(polar)


def draw_contours(
    curves: Sequence[Curve],
    data: Any = None,
    *,
    ax: Any = None,
    labels: Sequence[str] | None = None,
    surface: bool | None = None,
    interactive: bool = False,
) -> "Figure":
    views = [curve.view for curve in curves]
    if not len(views) or len(views[0].names) < 2:
        raise InputError("a plot needs at least one contour, of two or more variables.")
    first = views[0]
    states, styles = _states(first, data), _styles(curves, labels)
    if interactive or surface or (surface is None and len(first.names) == 3):
        if len(first.names) != 3:
            remedy = "Project or slice it" if len(first.names) > 3 else "Draw it as a plain plot"
            raise InputError(
                f"surfaces and interactive plots need three variables, and this contour has {len(first.names)}. {remedy}."
            )
        solids = [view.project(first.names) for view in views]
        dots = _outer_states(states)
        return _plotly(solids, styles, dots) if interactive else _surfaces(solids, styles, dots, ax)
    pairs = panel_pairs(first)
    if ax is not None and len(pairs) > 1:
        raise InputError("one axes holds two variables. Project the contour first.")
    figure, axes = panels(len(pairs)) if ax is None else (ax.figure, [ax])
    for panel, pair in zip(axes, pairs, strict=True):
        _draw_pair(panel, views, styles, states, pair, first)
    axes[0].legend(fontsize=8, framealpha=0.85, loc="upper left")
    if ax is None:
        methods = {curve.method for curve in curves}
        title = "Environmental contours" if len(curves) > 1 else "Environmental contour"
        title += f" at {first.where}" if first.fixed else ""
        title += f" ({method_title(curves[0].method)})" if len(methods) == 1 else ""
        figure.suptitle(plain(title), fontsize=11)
    return figure


def draw_slices(curves: Sequence[Curve], data: Any, given: Mapping[Any, Any]) -> "Figure":
    views = [curve.view for curve in curves]
    if len(views[0].names) - len(given) != 2:
        raise InputError(f"fix all but two of {', '.join(views[0].names)}.")
    for name in given:
        views[0].own.index(name)
    rows = list(itertools.product(*(series(v, str(name)) for name, v in given.items())))
    figure, axes = panels(len(rows), size=(4.2, 3.2))
    for ax, row in zip(axes, rows, strict=True):
        cuts, styles = [], []
        for view, style in zip(views, _styles(curves, None), strict=True):
            try:
                ours, theirs = (v.own.select(map(v.own.index, given)) for v in (views[0], view))
                cuts.append(
                    view.slice(dict(zip(given, row * theirs.factors_from(ours), strict=True)))
                )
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


def _corners(view: View, first: View) -> Array:
    """A surface's vertices in the units of the axes."""
    return view.shape.boundary.vertices * first.own.factors_from(view.own)


def _surfaces(views: Sequence[View], styles: Sequence[dict[str, Any]], dots: Array, ax: Any) -> Any:
    from matplotlib.patches import Patch

    figure, ax = one_panel(ax or new_figure(7, 6).add_subplot(projection="3d"))
    ax.scatter(*dots.T, s=1.5, color="#555555", linewidths=0, rasterized=True)
    for view, style in zip(views, styles, strict=True):
        ax.plot_trisurf(
            *_corners(view, views[0]).T, triangles=view.shape.boundary.faces, color=style["color"], alpha=0.25,
            linewidth=0, rasterized=True,
        )  # fmt: skip
    x, y, z = map(plain, views[0].own.labels)
    ax.set(xlabel=x, ylabel=y, zlabel=z)
    ax.set_box_aspect(None, zoom=0.88)
    ax.legend(
        handles=[Patch(color=s["color"], alpha=0.4, label=s["label"]) for s in styles],
        loc="upper left",
    )
    return figure


def _plotly(views: Sequence[View], styles: Sequence[dict[str, Any]], dots: Array) -> Any:
    plotly = import_extra("plotly.graph_objects", "interactive", "an interactive plot")
    figure = plotly.Figure()
    if len(dots):
        marker = {"size": 1.2, "color": "#555555"}
        place = dict(zip("xyz", dots.T, strict=True))
        figure.add_scatter3d(**place, mode="markers", marker=marker, name="states")
    for view, style in zip(views, styles, strict=True):
        mesh = dict(
            zip("xyzijk", [*_corners(view, views[0]).T, *view.shape.boundary.faces.T], strict=True)
        )
        name = html.escape(style["label"].replace(r"\$", "$"), quote=False)
        figure.add_mesh3d(**mesh, color=style["color"], opacity=0.3, name=name, showlegend=True)
    titles = zip("xyz", views[0].own.labels, strict=True)
    scene = {f"{axis}axis_title": html.escape(text, quote=False) for axis, text in titles}
    return figure.update_layout(scene={**scene, "aspectmode": "cube"})
