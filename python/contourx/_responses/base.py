"""A response to the environment, and its binding to a table's columns."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, floats, hours
from .._base.errors import InputError
from .._base.saving import Saveable
from .._contour.design import evaluate
from .._data.argument_columns import argument_columns
from .._data.derive import period_at_steepness
from .._distributions.base import Distribution
from .._distributions.from_scipy import ScipyDistribution


class Response(Saveable, ABC):
    """The largest load in a state. Methods take one array for each of `variables`.

    `variables` are found among a table's columns as `contourx.read` finds them; "period" is any
    wave period. With None, a function gets the columns that its arguments name, or else all of them
    in order. Calling it gives the median.
    """

    variables: Sequence[str] | None = None
    duration: Any = None  # That the distribution is the maximum over; None for one state.

    @abstractmethod
    def _short_term(self, *state: Array) -> Distribution | Array:
        """The distribution at each state, or the value where it is deterministic."""

    def distribution(self, *state: Any) -> Distribution | Array:
        with np.errstate(all="ignore"):
            return self._short_term(*np.broadcast_arrays(*(floats(x, "a state") for x in state)))

    def quantile(self, probability: Any, *state: Any) -> Array:
        found = self.distribution(*state)
        return found.ppf(probability) if isinstance(found, Distribution) else found

    def __call__(self, *state: Any) -> Array:
        return self.quantile(0.5, *state)


@dataclass(frozen=True, eq=False)
class Deterministic(Response):
    """Any vectorised function of the state. A plain function is taken as one of these."""

    function: Callable[..., Any]
    variables: Sequence[str] | None = None

    def _short_term(self, *state: Array) -> Array:
        return floats(self.function(*state), "the response")


@dataclass(frozen=True, eq=False)
class ShortTerm(Response):
    """A function from states to the distribution of their maximum, from contourx or scipy.stats."""

    function: Callable[..., Any]
    variables: Sequence[str] | None = None
    _: KW_ONLY
    duration: Any = None

    def _short_term(self, *state: Array) -> Distribution:
        found = self.function(*state)
        if not (isinstance(found, Distribution) or hasattr(found, "dist")):
            raise InputError(
                f"the short-term function gave a {type(found).__name__}, not a distribution."
            )
        return found if isinstance(found, Distribution) else ScipyDistribution.of(found)


@dataclass(frozen=True, eq=False)
class WithPeriod(Response):
    """A response of (..., Hs, period) as one of (..., Hs), for contours that have no period.

    `steepness` is a number, or a function of the remaining variables.
    """

    response: Response
    steepness: float | Callable[..., Any]

    @property
    def variables(self) -> Sequence[str] | None:  # type: ignore[override]
        inner = as_response(self.response).variables
        return inner and inner[:-1]

    @property
    def duration(self) -> Duration | None:
        return as_response(self.response).duration

    def _short_term(self, *state: Array) -> Distribution | Array:
        steepness = self.steepness(*state) if callable(self.steepness) else self.steepness
        period = period_at_steepness(np.maximum(state[-1], 0), steepness)
        return as_response(self.response).distribution(*state, period)


def as_response(response: Any) -> Response:
    if not callable(response):
        raise InputError(
            f"the response is {response!r}. Give a function, or one of contourx.responses."
        )
    return response if isinstance(response, Response) else Deterministic(response)


class Bound:
    """A response of (n, d) states that last a given time. Errors name the state."""

    def __init__(self, response: Any, names: Sequence[str], state_duration: float | None) -> None:
        self._response, self._names = as_response(response), names
        self._columns = argument_columns(self._response, names)
        own = self._response.duration
        self._repeats = state_duration / hours(own, "duration") if own and state_duration else 1.0

    def _checked(self, values: Any, states: Array) -> Array:
        return evaluate(lambda *_: values, states, self._names)

    def at(self, states: Array) -> Distribution | Array:
        found = self._response.distribution(*(states[:, j] for j in self._columns))
        return found if isinstance(found, Distribution) else self._checked(found, states)

    def quantile(self, probability: Any, states: Array, found: Any = None) -> Array:
        found = self.at(states) if found is None else found
        if not isinstance(found, Distribution):
            return found
        return self._checked(found.isf(-np.expm1(np.log(probability) / self._repeats)), states)

    def beyond(self, level: float, found: Distribution | Array) -> Array:
        """The probability that each state's response exceeds the level."""
        if not isinstance(found, Distribution):
            return (found > level).astype(float)
        with np.errstate(divide="ignore"):
            return -np.expm1(self._repeats * np.log1p(-found.sf(level)))
