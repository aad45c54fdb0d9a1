"""A contour as a short table, which is the same for every method."""

import math
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, number
from .._base.errors import InputError
from .._base.quantities import split_unit
from .._data.variables import Column, Variables
from .._geometry.convex import ConvexRegion
from .._geometry.shape import Boundary
from .design import upper_values
from .view import View

_USUAL_ROWS, _MOST_ROWS = 16, 10_000
SEVERE_WINDS = range(3, 26)  # m/s.


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that parts a span into at most so many steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * k for k in (1, 2, 5, 10) if span / (power * k) <= most)


def _outlines(view: View, column: int) -> dict[int, Boundary]:
    """The outline with each other variable, in which this one comes first."""
    return {
        j: view.project([column, j]).shape.boundary for j in range(len(view.kept)) if j != column
    }


def _at_top(outline: Boundary) -> Array:
    """The other variable's ends along the top, which may be flat."""
    heights, others = outline.vertices.T
    top = others[heights >= heights.max() - 1e-7 * np.ptp(heights)]
    return np.array([top.min(), top.max()])


def ends_at(outline: Boundary, height: float) -> Array:
    (a, start), (b, end) = outline.edges().transpose(1, 2, 0)
    crosses = (a > height) != (b > height)
    if not crosses.any():
        return np.full(2, np.nan)
    values = start[crosses] + ((end - start) * (height - a))[crosses] / (b - a)[crosses]
    return np.array([values.min(), values.max()])


def peak_state(view: View, column: int) -> Array:
    """The state with the highest value of one variable; on a flat top, its middle."""
    state = np.full(len(view.kept), view.extent(column)[1])
    for j, outline in _outlines(view, column).items():
        state[j] = _at_top(outline).mean()
    return state


def peak_and_largest(view: View, column: int) -> tuple[Array, Array]:
    """The `peak_state`, and each variable's largest value."""
    region, count = view.region, len(view.kept)
    if not (
        isinstance(region, ConvexRegion)
        and view.kept == (0, 1) == region.body.axes
        and not region.limits
        and all(block.monotone and block.formula != "custom" for block in region.space.blocks)
    ):
        return peak_state(view, column), np.array([view.extent(j)[1] for j in range(count)])
    # The usual case is worth a short cut, since a grid asks it of every site.
    reach = [region.body.farthest(axis[None])[0] @ axis for axis in np.eye(count)]
    largest, corners = (
        region.space.inverse(np.array([reach]))[0],
        region.space.inverse(region.body.vertices),
    )
    peak = largest.copy()
    peak[1 - column] = _at_top(Boundary.of([corners[:, [column, 1 - column]]])).mean()
    return peak, largest


def end_names(variable: str) -> list[str]:
    """Of the columns of a variable's low and high end."""
    return [f"{split_unit(variable)[0]} {side}" for side in ("low", "high")]


def points_table(view: View, variable: Column | None, step: float | None) -> pd.DataFrame:
    own = view.own
    column = own.main if variable is None else own.index(variable)
    low, high = view.extent(column)
    step = round_step(high - low, _USUAL_ROWS) if step is None else number(step, "step", 0)
    if (high - low) / step > _MOST_ROWS:
        raise InputError(f"a step of {step:g} gives over {_MOST_ROWS:,} rows. Use a larger one.")
    heights = (np.arange(math.ceil(high / step - 1e-6) - 1, low / step + 1e-6, -1) * step).round(12)
    columns, units = (
        {own.names[column]: np.r_[high, heights]},
        {own.names[column]: own.unit(column)},
    )
    for j, outline in _outlines(view, column).items():
        ends = np.array(
            [np.full(2, _at_top(outline).mean()), *(ends_at(outline, h) for h in heights)]
        )
        for name, values in zip(end_names(own.names[j]), ends.T, strict=True):
            columns[name], units[name] = values, own.unit(j)
    return Variables.named(columns, units).frame(np.transpose(list(columns.values())))


def labelled(table: pd.DataFrame) -> pd.DataFrame:
    """With each column's unit in its header, for files and reports."""
    units = table.attrs.get("units", {})
    return table.set_axis(
        [Variables((str(n),), (units.get(n, ""),)).labels[0] for n in table.columns], axis=1
    )


def severe_states(view: View, wind_speeds: Any, share: float) -> pd.DataFrame:
    own = view.own
    winds, heights = own.of("wind"), own.of("hs")
    if len(winds) != 1 or len(heights) != 1:
        raise InputError(
            f"a severe sea state needs one wind speed and one Hs, not {', '.join(own.names)}."
        )
    wind, hs = own.names[winds[0]], own.names[heights[0]]
    if wind_speeds is None:
        wind_speeds = np.array(SEVERE_WINDS) / own.factor(winds[0], "speed")
    table = upper_values(view, hs, {wind: wind_speeds})
    for j in own.periods:
        rows = np.full((len(table), 3), np.nan)
        for row, (speed, top) in enumerate(table[[wind, hs]].to_numpy()):
            if np.isfinite(top):
                outline = view.slice({wind: speed}).project([hs, own.names[j]]).shape.boundary
                rows[row] = _at_top(outline).mean(), *ends_at(outline, share * top)
        names = [own.names[j], *end_names(own.names[j])]
        table[names] = rows
        table.attrs["units"] |= dict.fromkeys(names, own.unit(j))
    return table
