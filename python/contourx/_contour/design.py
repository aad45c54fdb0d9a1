"""From a contour to design conditions, and back to the observations."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, Duration, floats, hours, series, whole
from .._base.errors import InputError
from .._data.argument_columns import on_columns
from .._data.record import as_record
from .._data.variables import Column
from .._geometry.mapped import MappedBody
from .._geometry.shape import Level
from .view import View


def conditions(
    view: View,
    variable: Column | None,
    given: Mapping[Any, Any],
    n: int | None,
    response: Callable[..., Any] | None,
) -> pd.DataFrame:
    if (variable is not None or bool(given)) + (n is not None) + (response is not None) > 1:
        raise InputError("ask for one of: a variable's upper values, n states, or a response.")
    if response is not None:
        return worst_state(view, response)
    if variable is None and not given:
        return spread_states(view, 12 if n is None else whole(n, "n", most=100_000))
    return upper_values(view, variable, given)


def upper_values(view: View, variable: Column | None, given: Mapping[Any, Any]) -> pd.DataFrame:
    own = view.own
    columns = [own.index(name) for name in given]
    others = [j for j in range(len(own)) if j not in columns]
    targets = others if variable is None else [own.index(variable)]
    if len(targets) != 1 or targets[0] in columns:
        raise InputError(
            "name one variable whose upper value you want, and give values of others, as in"
            f" design_conditions({own.names[-1]!r}, at={{{own.names[0]!r}: [...]}})."
        )

    rows = list(itertools.product(*(series(values, str(name)) for name, values in given.items())))
    asked, places = np.array(rows).reshape(len(rows), len(columns)), [view.kept[j] for j in columns]
    values = np.c_[np.tile(list(view.fixed.values()), (len(rows), 1)), view.on_turn(asked, places)]
    table = np.c_[asked, view.region.upper(view.kept[targets[0]], [*view.fixed, *places], values)]
    return own.select([*columns, *targets]).frame(table)


def spread_states(view: View, n: int) -> pd.DataFrame:
    """From the peak along a 2-D contour; otherwise each as far as can be from those before it."""
    points = view.shape.candidates()
    if n > len(points):
        raise InputError(
            f"n is {n}, but this contour has only {len(points)} states to choose from."
        )
    scaled = points / np.maximum(np.ptp(points, axis=0), 1e-300)
    heights = points[:, view.own.main]
    chosen = [int(heights.argmax())]
    # Calm seas govern no design, so a step among them counts for less.
    severe = bool(view.own.of("hs", "wind"))
    weights = 0.1 + (heights - heights.min()) / np.ptp(heights) if severe else np.ones(len(points))
    if points.shape[1] == 2 and len(view.shape.boundary.parts) == 1:
        closed = view.shape.boundary.closed
        order = np.roll(np.arange(len(points)), -chosen[0] if closed else 0)
        along = np.r_[
            0,
            np.cumsum(np.linalg.norm(np.diff(scaled[order], axis=0), axis=1) * weights[order[1:]]),
        ]
        places = np.linspace(0, along[-1], n, endpoint=not closed)
        rows = order[np.searchsorted(along, places)]
        rows[np.abs(rows - chosen[0]).argmin()] = chosen[0]
        return view.own.frame(points[rows])
    distance = np.full(len(points), np.inf)
    while len(chosen) < n:
        distance = np.minimum(distance, np.linalg.norm(scaled - scaled[chosen[-1]], axis=1))
        chosen.append(int((distance * weights).argmax()))
    return view.own.frame(points[chosen])


def evaluate(function: Callable[..., Any], states: Array, names: Sequence[str]) -> Array:
    """A user's function of the state, with an error that names any state where it fails."""

    def state(row: int) -> str:
        return ", ".join(f"{n} = {v:.4g}" for n, v in zip(names, states[row], strict=True))

    with np.errstate(all="ignore"):
        values = floats(function(*states.T), "the response")
    if values.shape != (len(states),):
        raise InputError(
            f"the response returned shape {values.shape} for {len(states):,} states, the first"
            f" with {state(0)}. It must take one array for each variable, and return one value"
            " for each state."
        )
    if not (finite := np.isfinite(values)).all():
        row = int(finite.argmin())
        raise InputError(
            f"the response is {values[row]} at {state(row)}. It must be finite at every state."
        )
    return values


def _largest(view: View, values: Level) -> Array:
    shape = view.shape
    state = shape.maximise(values)
    if len(view.kept) < 3 or isinstance(shape, MappedBody):
        return state
    starts = np.vstack([state, shape.candidates()])
    return _core.largest_on_level(shape.level, values, starts)


def worst_state(view: View, response: Callable[..., Any]) -> pd.DataFrame:
    response, columns = on_columns(response, view.own)

    def values(states: Array) -> Array:
        return evaluate(lambda *x: response(*(x[j] for j in columns)), states, view.names)

    state = _largest(view, values)[None]
    table, value = view.own.frame(state.copy()), values(state)
    table.insert(len(view.names), "response", value, allow_duplicates=True)
    return table


def storms_outside(
    view: View, data: Any, separation: Duration, time_step: Duration | None
) -> pd.DataFrame:
    record = as_record(data, time_step, like=view.own)
    reach = record.steps_in(hours(separation, "separation", allow_zero=True))
    rows = np.flatnonzero(~view.contains(record.values))
    starts = record.storm_starts(rows, reach)
    counts = np.diff(starts, append=len(rows))
    level = (
        view.shape.level(view.on_turn(record.values[rows], view.kept)) if len(rows) else np.zeros(0)
    )
    worst = rows[np.lexsort((-level, np.repeat(starts, counts)))[starts]]
    storms = {
        "start": record.times(rows[starts]),
        "end": record.times(rows[starts + counts - 1]),
        "states": counts,
        "hours": counts * record.step,
        "peak_time": record.times(worst),
    }
    return pd.concat([pd.DataFrame(storms), view.own.frame(record.values[worst])], axis=1)
