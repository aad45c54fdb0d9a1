"""Physical limits that cut a contour."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .. import _core
from .._base.arguments import Array, number, pair
from .._base.errors import InputError
from .._base.quantities import matches
from .._data.space import Space
from .._data.variables import Variables

NOTHING_LEFT = "the limits leave nothing of the contour. Widen them."


@dataclass(frozen=True)
class Limit:
    """Ends for one column, or for the steepness of two: Hs and a period."""

    columns: tuple[int, ...]
    low: float
    high: float  # A steepness is as the columns give it in their own units.
    turn: float | None = None  # For a sector of directions: a whole turn.

    @classmethod
    def on(cls, column: int, ends: Any, variables: Variables, what: str) -> "Limit":
        """A direction's ends may lie in any turn, so (330, 30) and (-30, 30) are one sector."""
        turn = variables.turns.get(column)
        if turn and isinstance(ends, tuple | list) and len(ends) == 2 and None not in ends:
            low, high = (pair((end, end), what)[0] for end in ends)
            width = high - low if high >= low else (high - low) % turn
            if 0 < width < turn:
                return cls((column,), low, low + width, turn)
        return cls((column,), *pair(ends, what))

    def around(self, middle: float) -> "Limit":
        """A sector as plain ends within half a turn of `middle`, if it does not cross the seam."""
        assert self.turn
        shift = self.turn * round((middle - (self.low + self.high) / 2) / self.turn)
        low, high = self.low + shift, self.high + shift
        whole = max(middle - low, high - middle) <= self.turn / 2 * (1 + 1e-9)
        return Limit(self.columns, low, high) if whole else self

    @property
    def core(self) -> _core.Limit:
        period = self.columns[1] if len(self.columns) == 2 else None
        return _core.Limit(self.columns[0], self.low, self.high, period, self.turn or 0)

    def level(self, values: Array) -> Array:
        """Positive where the limit is broken. `values` holds this limit's columns."""
        return self.core.excess(values[:, 0], values[:, -1])

    def planes(self, space: Space) -> tuple[Array, Array] | None:
        """The limit as half-spaces of the working variables, or None where it is not convex."""
        return self.core.planes(space.core)


def parse_limits(limits: Mapping[Any, Any] | None, variables: Variables) -> tuple[Limit, ...]:
    if limits is not None and not isinstance(limits, Mapping):
        raise InputError(f"limits is {limits!r}. Give a dict, such as {{'Hs': (0, None)}}.")
    parsed = []
    for name, ends in (limits or {}).items():
        if name != "steepness" or matches(name, variables.names):
            parsed.append(
                Limit.on(variables.index(name), ends, variables, f"the limit on {name!r}")
            )
            continue
        heights, periods = variables.of("hs"), variables.periods
        if len(heights) != 1 or not periods:
            raise InputError(
                "a limit on steepness needs one column named as Hs and one as a period;"
                f" these are {', '.join(variables.names)}."
            )
        steepest = number(ends[1] if isinstance(ends, tuple | list) else ends, "steepness", 0, 1)
        for columns in ((heights[0], period) for period in periods):
            parsed.append(Limit(columns, 0.0, steepest / variables.steepness_factor(*columns)))
    return tuple(parsed)
