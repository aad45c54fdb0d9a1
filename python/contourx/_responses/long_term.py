"""Long-term extreme responses: from a contour, and in full (Haselsteiner, 2022, chapter 7)."""

import math
from typing import Any, cast

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    choice,
    generator,
    hours,
    number,
    thread_count,
    whole,
)
from .._base.errors import ContourxWarning, InputError, collected_warnings, warn
from .._base.progress import map_threads, progress
from .._base.types import ResponseLike
from .._contour.contour import Contour, view_of
from .._data.doubts import warn_of, without_doubts, worded
from .._data.record import Record, as_record
from .._data.roles import check_wind_speed
from .._data.variables import Variables
from .._direct_iform.fit import DirectIFORM
from .._direct_iform.one_variable import return_value
from .._distributions.base import Distribution
from .._joint.base import JointModel
from .._model_contours.law import law_of
from .._model_contours.target import Target
from .._resampling.fit import BlockResampler, storms_of
from .base import Bound
from .storm_waves import storm_extremes
from .waves import LargestWave

_LEAST_RETURN_PERIODS = 10
_QUANTILES = 64


def _on_contour(contour: Contour, response: Any) -> tuple[Bound, Any]:
    """The response of the contour's states, and the function that adds those it was sliced at."""
    fixed, view = contour.fixed, view_of(contour)
    variables = view.variables.select([*view.kept, *view.fixed])
    bound = Bound(response, variables, contour.details.get("state_duration"))
    return bound, lambda states: np.c_[states, np.tile(list(fixed.values()), (len(states), 1))]


def contour_estimate(
    contour: Contour, response: ResponseLike, *, quantile: float = 0.5
) -> pd.Series:
    """The largest short-term quantile of the response along a contour, and the state that causes it.

    Args:
        contour: A contour of the response's variables.
        response: One of `contourx.responses`, or a vectorised function of the variables.
        quantile: Of the short-term distribution. 0.85 to 0.95 is usual for design.

    Returns:
        The sea state, and its "response".
    """
    bound, whole_states = _on_contour(contour, response)
    number(quantile, "quantile", 0, 1)
    found = contour.design_conditions(
        response=lambda *x: bound.quantile(quantile, whole_states(np.transpose(x)))
    )
    bound.judge(whole_states(found.to_numpy()[:1, :-1])[0])
    return found.iloc[0].rename(None)


class _Integral:
    """The probability that one state's response exceeds a level, over a joint model."""

    def __init__(
        self,
        model: JointModel,
        response: Any,
        duration: float | None,
        least: float,
        stochastic: bool,
    ) -> None:
        self._law, self._bound = law_of(model), Bound(response, law_of(model).variables, duration)
        self._stochastic = stochastic
        states, self._weights = self._law.core.weighted_states(least, 150_000 * len(model.names))
        self._states = states
        self.medians = self._bound.quantile(0.5, states)
        self._found = self._bound.at(states) if stochastic else self.medians

    def beyond(self, level: float) -> float:
        return float(self._weights @ self._bound.beyond(level, self._found))

    def level(self, probability: float) -> float:
        from scipy.optimize import brentq

        order = np.argsort(-self.medians)
        level = float(np.interp(probability, np.cumsum(self._weights[order]), self.medians[order]))
        if isinstance(self._found, Distribution):
            ends = self._found.ppf(1e-3).min(), self._found.isf(1e-3 * probability).max()
            level = brentq(
                lambda x: math.log(self.beyond(x) / probability + 1e-300), *ends, rtol=1e-7
            )
        self._bound.judge(
            self._states[np.argmax(self._weights * self._bound.beyond(level, self._found))]
        )
        return level

    def check_body(self, level: float) -> None:
        """A model of the tails alone can answer only if the level is out of its threshold's reach."""
        if self._law.core.modelled_share < 1:
            edge = self._law.core.inner_edge(self._law.core.modelled_share)
            found = self._bound.at(edge) if self._stochastic else self._bound.quantile(0.5, edge)
            if self._bound.beyond(level, found).mean() > 0.02 * self.beyond(level):
                raise InputError(
                    "states in the body of the data, which this model does not describe, reach this"
                    " response too. Use another model."
                )


def failure_probability(
    model: JointModel,
    response: ResponseLike,
    capacity: float,
    *,
    state_duration: Duration | None = None,
    stochastic: bool = True,
) -> float:
    """The probability that the response in one state exceeds the capacity, down to about 1e-10.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        response: One of `contourx.responses`, or a vectorised function of the variables.
        capacity: In the response's unit.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        stochastic: Whether to allow for the scatter within a sea state. If not, each has its median
            response.

    Returns:
        The probability for one sea state.
    """
    duration = (
        model.state_duration if state_duration is None else hours(state_duration, "state_duration")
    )
    integral = _Integral(model, response, duration, 1e-12, stochastic)
    integral.check_body(number(capacity, "capacity"))
    return integral.beyond(capacity)


def long_term_response(
    source: Any,
    response: ResponseLike,
    return_period: float,
    *,
    stochastic: bool = True,
    seed: Seed = 0,
    **options: Any,
) -> float:
    """The response with this return period, by full long-term analysis.

    The source decides how, and which options there are:

    - a joint model or a SPAR fit: over evenly spread, weighted states that are taken as
      independent (`state_duration`);
    - a `BlockResampler`: from annual maxima (the options of `resampled_responses`);
    - a measured record: by peaks over threshold (the options of `DirectIFORM.fit`), as the mean
      over the short-term distribution, so that no seed matters. A `WaveHeight` or a `CrestHeight` is
      analysed by whole storms, as in `storm_extremes`, which also gives an interval.

    With `stochastic=False`, each state has its median response.

    Args:
        source: A joint model, a SPAR fit, a `BlockResampler` or a time series.
        response: One of `contourx.responses`, or a vectorised function of the variables.
        return_period: In years.
        stochastic: Whether to allow for the scatter within a sea state. If not, each has its median
            response.
        seed: For the random numbers. The same seed gives the same result.
        options: Those of the source, as above.

    Returns:
        The response, in its own unit.
    """
    if isinstance(source, JointModel):
        for name in options:
            choice(name, "an option for a joint model", ["state_duration"])
        target = Target.of(law_of(source), return_period, options.get("state_duration"), None)
        integral = _Integral(
            source, response, target.state_duration, 1e-3 * target.probability, stochastic
        )
        integral.check_body(level := integral.level(target.probability))
        return level
    if isinstance(source, BlockResampler):
        table = resampled_responses(source, response, return_period, seed=seed, **options)
        return float(table.loc["annual maxima", "stochastic" if stochastic else "deterministic"])
    if isinstance(source, DirectIFORM):
        raise InputError("a Direct-IFORM fit is no model of the states. Give its record instead.")
    record = as_record(
        source,
        options.pop("time_step", None),
        where=options.pop("where", None),
        populations=options.pop("populations", None),
    )
    if stochastic and isinstance(response, LargestWave) and options.get("tail") != "block-maxima":
        options.pop("threads", None)
        return float(
            storm_extremes(record, response, [return_period], replicates=0, **options)[
                "value"
            ].iloc[0]
        )
    return _of_record(record, response, return_period, stochastic, options)


def _of_record(
    record: Record, response: Any, return_period: float, stochastic: bool, options: dict[str, Any]
) -> float:
    """A random response is integrated out: each state takes evenly spaced quantiles in turn."""
    bound = Bound(response, record.variables, record.step)
    for column in bound.wind_columns:
        check_wind_speed(record, column, "the response")
    found = bound.at(record.values)

    def level(chances: Any) -> tuple[float, list[ContourxWarning]]:
        values = bound.quantile(chances, record.values, found)
        own = record.with_values(values[:, None], Variables.named(["response"]))
        with collected_warnings() as doubts, without_doubts():
            return cast(float, return_value(own, return_period, **options)), doubts

    if record.share == 1:
        warn_of(map(worded, _core.time_doubts(record.core)))
    runs = [level(0.5)]
    if stochastic and isinstance(found, Distribution):
        starts = np.random.default_rng(0).random(len(record))
        runs = map_threads(
            lambda k: level(np.maximum((starts + k / _QUANTILES) % 1, 1e-300)),
            range(_QUANTILES),
            thread_count(options.get("threads")),
            "quantiles",
        )
    for own in sorted(runs, key=lambda run: len(run[1]))[len(runs) // 2][1]:
        warn(str(own), type(own))
    return float(np.mean([value for value, _ in runs]))


def resampled_responses(
    storms: BlockResampler,
    response: ResponseLike,
    return_period: float,
    *,
    years: int | None = None,
    seed: Seed = 0,
    threads: int | None = None,
) -> pd.DataFrame:
    """Four long-term responses from one streamed series, by default 20 return periods long.

    The rows are from "annual maxima", which allow for serial correlation, and from "independent
    states", which do not. The columns take each state's median response ("deterministic") or a
    random one ("stochastic"). Annual maxima are read at exp(-1 / return_period), so that the rows
    would agree if the states were independent.

    Args:
        storms: A fitted `BlockResampler`.
        response: One of `contourx.responses`, or a vectorised function of the variables.
        return_period: In years.
        years: How many years to simulate.
        seed: For the random numbers. The same seed gives the same result.
        threads: How many threads to use. By default, every CPU that the process may use.

    Returns:
        The four responses, in the response's unit.
    """
    period = number(return_period, "return_period", 0)
    least = math.ceil(_LEAST_RETURN_PERIODS * period)
    years = whole(max(2 * least, 1000) if years is None else years, "years", least)
    record, blocks = storms_of(storms).record, storms_of(storms).core.storms
    bound, rank = Bound(response, record.variables, record.step), years / period
    random = generator(seed)
    chunks = storms.stream(
        years,
        chunk_years=10,
        seed=int(random.integers(2**63)) if isinstance(seed, np.random.Generator) else seed,
        threads=threads,
    )
    random = np.random.default_rng([int(random.integers(2**63)), 1])
    maxima: list[Array] = []
    highest = np.zeros((2, 0))
    with progress("years") as report:
        for year, chunk in zip(range(0, years, 10), chunks, strict=True):
            states = cast(pd.DataFrame, chunk).to_numpy()
            found = bound.at(states)
            values = np.array(
                [bound.quantile(p, states, found) for p in (0.5, random.random(len(states)))]
            )
            starts = np.array([blocks.states_in(k) for k in range(year, min(year + 10, years))])
            maxima.append(np.maximum.reduceat(values, starts - starts[0], axis=1))
            both = np.hstack([highest, values])
            highest = -np.partition(-both, min(int(rank) + 2, both.shape[1] - 1), axis=1)[
                :, : int(rank) + 2
            ]
            report(year, years)
    by_year = np.quantile(np.hstack(maxima), math.exp(-1 / period), axis=1, method="hazen")
    by_state = [np.interp(rank, np.arange(len(own)) + 0.5, np.sort(own)[::-1]) for own in highest]
    return pd.DataFrame(
        [by_year, by_state],
        ["annual maxima", "independent states"],
        ["deterministic", "stochastic"],
    )


def contour_bias(
    contour: Contour, storms: BlockResampler, response: ResponseLike, **options: Any
) -> pd.Series:
    """Why a contour's median estimate differs from the true long-term response.

    "construction", "serial correlation" and "short-term variability" are shares of the true value
    and add up to "total". "quantile" is the short-term quantile at which the contour would give
    the true value. `contour_response=` gives the response on the contour where it differs, as with
    `WithPeriod`. Other options are those of `resampled_responses`.

    Args:
        contour: A contour of the response's variables.
        storms: A fitted `BlockResampler`.
        response: One of `contourx.responses`, or a vectorised function of the variables.
        options: `contour_response`, and those of `resampled_responses`.

    Returns:
        The two responses, the parts of the error, and the quantile.
    """
    if contour.return_period is None:
        raise InputError("the contour has no return period to compare at.")
    on_contour = options.pop("contour_response", response)
    estimate = contour_estimate(contour, on_contour)["response"]
    full = resampled_responses(storms, response, contour.return_period, **options)
    (median, true), (independent, _) = full.to_numpy()
    quantile = matching_quantile(contour, on_contour, true)
    return pd.Series(
        {
            "contour estimate": estimate,
            "true": true,
            "construction": (estimate - independent) / true,
            "serial correlation": (independent - median) / true,
            "short-term variability": (median - true) / true,
            "total": (estimate - true) / true,
            "quantile": quantile,
        }
    )


def matching_quantile(contour: Contour, response: Any, value: float) -> float:
    """The short-term quantile at which the contour gives this value, or NaN if the response has none."""
    bound, whole_states = _on_contour(contour, response)
    if not isinstance(
        bound.at(whole_states(view_of(contour).shape.candidates()[:1])), Distribution
    ):
        return np.nan
    # Just under the value, so that one which is an upper limit is reached.
    level = value - 1e-9 * abs(value)
    likeliest = contour.design_conditions(
        response=lambda *x: bound.beyond(level, bound.at(whole_states(np.transpose(x))))
    )
    return float(1 - likeliest.iloc[0, -1])


def contour_shortfall(
    contour: Contour, source: Any, response: ResponseLike, **options: Any
) -> pd.Series:
    """How far a contour's median estimate falls short of the long-term response.

    Args:
        contour: Of the response's variables.
        source: A joint model, a `BlockResampler` or a record, as for `long_term_response`.
        response: One of `contourx.responses`, or a function of the variables.
        options: Those of `long_term_response`.

    Returns:
        The "contour estimate", the "long-term" value, the "shortfall" as a share of that value, and
        the short-term "quantile" at which the contour would give it.
    """
    if contour.return_period is None:
        raise InputError("the contour has no return period to compare at.")
    estimate = contour_estimate(contour, response)["response"]
    value = long_term_response(source, response, contour.return_period, **options)
    quantile = matching_quantile(contour, response, value)
    return pd.Series(
        {
            "contour estimate": estimate,
            "long-term": value,
            "shortfall": 1 - estimate / value,
            "quantile": quantile,
        }
    )
