"""A response to the environment, and its binding to a table's columns."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, floats, hours
from .._base.errors import InputError
from .._base.quantities import quantity, says_what_it_is, unit_in_name
from .._base.saving import Saveable
from .._base.types import Numbers
from .._base.units import conversion, factor
from .._contour.design import evaluate
from .._data.argument_columns import named_quantities, on_columns
from .._data.derive import period_at_steepness
from .._data.doubts import without_doubts
from .._data.variables import Variables
from .._distributions.base import Distribution
from .._distributions.from_scipy import ScipyDistribution


class Response(Saveable, ABC):
    """The largest load in a state. Methods take one array for each of `variables`.

    `variables` are found among a table's columns as `contourx.read` finds them; "period" is any
    wave period. With None, a function gets the columns that its arguments name, or else all of them
    in order. Calling it gives the median.

    A table's columns are converted to `variable_units`, or to the units in the names of
    `variables`. Where there is neither, they come in their own.
    """

    variables: Sequence[str] | None = None
    variable_units: Sequence[str] = ()
    duration: Any = None  # That the distribution is the maximum over; None for one state.

    @abstractmethod
    def _short_term(self, *state: Array) -> Distribution | Array:
        """The distribution at each state, or the value where it is deterministic."""

    def distribution(self, *state: Numbers) -> Distribution | Array:
        """The short-term distribution of the largest response in each sea state.

        Args:
            state: An array for each of the response's variables, in its own units.

        Returns:
            The distribution, or for a deterministic response, its values.
        """
        with np.errstate(all="ignore"):
            return self._short_term(*np.broadcast_arrays(*(floats(x, "a state") for x in state)))

    def quantile(self, probability: Numbers, *state: Numbers) -> Array:
        """A quantile of the largest response in each sea state.

        Args:
            probability: Of not exceeding it. 0.5 is the median, and 0.368 the most probable value.
            state: An array for each of the response's variables, in its own units.

        Returns:
            The response, in its own unit.
        """
        found = self.distribution(*state)
        return found.ppf(probability) if isinstance(found, Distribution) else found

    def __call__(self, *state: Any) -> Array:
        return self.quantile(0.5, *state)

    def for_columns(self, names: Sequence[str]) -> "Response":
        """Bind the response to the columns that it is given, which may tell it the kind of the
        period.

        Args:
            names: The names of the columns that it is given, in order.

        Returns:
            The bound response.
        """
        return self

    def in_units(self, units: Sequence[str]) -> "Response":
        """The same response of states in these units, one for each variable, such as "kn".

        Args:
            units: The unit of each variable, such as "m".

        Returns:
            The response that takes those units.
        """
        names = self.variables or [f"variable {j}" for j in range(len(units))]
        own = self.variable_units or [unit_in_name(name) for name in names]
        if not len(units) == len(own) == len(names):
            raise InputError(f"give a unit for each of {', '.join(names)}, not {list(units)}.")
        factors = list(map(conversion, names, units, own))
        return self if set(factors) <= {1} else _Converted(self, factors, tuple(units))


class _Converted(Response):
    def __init__(self, inner: Response, factors: Sequence[float], units: Sequence[str]) -> None:
        self._inner, self._factors = inner, factors
        self.variables, self.variable_units, self.duration = inner.variables, units, inner.duration

    def _short_term(self, *state: Array) -> Distribution | Array:
        return self._inner.distribution(*(x * f for x, f in zip(state, self._factors, strict=True)))


@dataclass(frozen=True, eq=False)
class Deterministic(Response):
    """Any vectorised function of the state. A plain function is taken as one of these.

    Args:
        function: It takes an array for each variable, and gives the response in each sea state.
        variables: The names of the columns that it takes, in order.
    """

    function: Callable[..., Any]
    variables: Sequence[str] | None = None

    def _short_term(self, *state: Array) -> Array:
        return floats(self.function(*state), "the response")


@dataclass(frozen=True, eq=False)
class ShortTerm(Response):
    """A function from states to the distribution of their maximum, from contourx or scipy.stats.

    Args:
        function: It takes an array for each variable, and gives the distribution of the maximum.
        variables: The names of the columns that it takes, in order.
        duration: The time that the distribution is the maximum over. By default, one sea state.
    """

    function: Callable[..., Any]
    variables: Sequence[str] | None = None
    _: KW_ONLY
    duration: Any = None

    def _short_term(self, *state: Array) -> Distribution:
        if not any((x == 0).any() for x in state):
            return self._distribution(state)
        with suppress(InputError):
            if not np.isnan((found := self._distribution(state)).ppf(0.5)).any():
                return found
        # A flat calm leaves a scale of zero, which no distribution takes. Its limit serves.
        return self._distribution([np.where(x == 0, 1e-9, x) for x in state])

    def _distribution(self, state: Sequence[Array]) -> Distribution:
        found = self.function(*state)
        if not (isinstance(found, Distribution) or hasattr(found, "dist")):
            raise InputError(
                f"the short-term function gave a {type(found).__name__}, not a distribution."
            )
        return found if isinstance(found, Distribution) else ScipyDistribution.of(found)


@dataclass(frozen=True, eq=False)
class WithPeriod(Response):
    """A response of (..., Hs, period) as one of (..., Hs), for contours that have no period.

    `steepness` is a number, or a function of the remaining variables in their own units.

    Args:
        response: A response whose last two variables are Hs and a period.
        steepness: 2π Hs / (g T²), which gives the period.
    """

    response: Response
    steepness: float | Callable[..., Any]

    @property
    def variables(self) -> Sequence[str] | None:  # type: ignore[override]
        inner = as_response(self.response).variables or named_quantities(self.response)
        if inner and len(inner) > 1 and says_what_it_is(inner[-2]) and quantity(inner[-2]) != "hs":
            raise InputError(
                f"WithPeriod needs a response that ends with Hs and a period, not with"
                f" {inner[-2]} and {inner[-1]}. Reorder its arguments."
            )
        return inner and inner[:-1]

    @property
    def duration(self) -> Duration | None:
        return as_response(self.response).duration

    def for_columns(self, names: Sequence[str]) -> Response:
        """Bind the inner response to these columns and a period.

        Args:
            names: The names of the columns that it is given, in order.

        Returns:
            The bound response.
        """
        return WithPeriod(
            as_response(self.response).for_columns([*names, "period"]), self.steepness
        )

    def in_units(self, units: Sequence[str]) -> Response:
        """The same response, for sea states in these units.

        Args:
            units: The unit of each variable, such as "m".

        Returns:
            The response that takes those units.
        """
        metres = factor("Hs", units[-1], "length")
        inner = as_response(self.response).in_units([*units, "s"])
        if metres == 1:
            return WithPeriod(inner, self.steepness)
        return WithPeriod(inner, lambda *state: self._steepness(state) / metres)

    def _steepness(self, state: Sequence[Array]) -> Any:
        return self.steepness(*state) if callable(self.steepness) else self.steepness

    def _short_term(self, *state: Array) -> Distribution | Array:
        period = period_at_steepness(np.maximum(state[-1], 0), self._steepness(state))
        return as_response(self.response).distribution(*state, period)


def as_response(response: Any) -> Response:
    if not callable(response):
        raise InputError(
            f"the response is {response!r}. Give a function, or one of contourx.responses."
        )
    return response if isinstance(response, Response) else Deterministic(response)


class Bound:
    """A response of (n, d) states that last a given time. Errors name the state."""

    def __init__(self, response: Any, variables: Variables, state_duration: float | None) -> None:
        self._response, self._columns = on_columns(as_response(response), variables)
        self._names = variables.names
        own = self._response.duration
        self._repeats = state_duration / hours(own, "duration") if own and state_duration else 1.0

    @property
    def wind_columns(self) -> list[int]:
        """Those that are taken for a wind speed by another name than their own."""
        wanted = zip(self._response.variables or (), self._columns, strict=False)
        return [j for name, j in wanted if quantity(name) == "wind" and name != self._names[j]]

    def _checked(self, values: Any, states: Array) -> Array:
        return evaluate(lambda *_: values, states, self._names)

    def at(self, states: Array) -> Distribution | Array:
        with without_doubts():  # Most states of a search or an integral do not matter.
            found = self._response.distribution(*(states[:, j] for j in self._columns))
        return found if isinstance(found, Distribution) else self._checked(found, states)

    def judge(self, state: Array) -> None:
        """Lets the response warn of a state that governs a result."""
        self._response.distribution(*(state[None, j] for j in self._columns))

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
