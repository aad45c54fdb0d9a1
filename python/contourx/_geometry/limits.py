"""Physical limits that cut a contour."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, number, pair
from .._base.errors import InputError
from .._base.quantities import PERIODS, columns_of, matches
from .._base.units import wrapped
from .._data.derive import period_at_steepness
from .._data.space import Space
from .._data.variables import Variables

Plane = tuple[Array, float]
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

    def level(self, values: Array) -> Array:
        """Positive where the limit is broken. `values` holds this limit's columns."""
        if self.turn:
            middle = (self.low + self.high) / 2
            return np.abs(wrapped(values[:, 0], middle, self.turn) - middle) - (self.high - middle)
        if len(self.columns) == 1:
            return np.maximum(self.low - values[:, 0], values[:, 0] - self.high)
        return period_at_steepness(np.maximum(values[:, 0], 0), self.high) - values[:, 1]

    def planes(self, space: Space) -> list[Plane] | None:
        """The limit as half-spaces of the working variables, or None where it is not convex."""
        axes = np.eye(space.size)
        block, column = space.block_of(self.columns[0]), self.columns[0]
        own = axes[list(block.columns)]
        # The sides of a polygon just inside the unit circle.
        around = np.linspace(0, 2 * np.pi, 360, endpoint=False)
        circle = np.c_[np.cos(around), np.sin(around)] / np.cos(around[1] / 2)
        if len(self.columns) == 2:
            if block.formula == "steepness" and block.columns == self.columns:
                return [(own[1], self.high * block.scale)]
            roots = {"sqrt": np.ones((1, 1)), "wind-wave": circle}.get(block.formula)
            if roots is None or space.block_of(self.columns[1]).formula != "linear":
                return None
            slope = period_at_steepness(1, self.high)
            return [(slope * root @ own - axes[self.columns[1]], 0.0) for root in roots]
        leads = column == block.columns[0]
        if self.turn and block.seam is None:
            return None
        if block.monotone or (leads and block.formula in ("steepness", "product")):
            ends = block.forward(np.c_[[self.low, self.high]] * np.ones(len(own)))[:, 0]
            sides = zip((-1, 1), ends, strict=True)
            return [(side * own[0], side * end) for side, end in sides if np.isfinite(end)]
        if block.seam is not None and leads and self.low <= 0:
            radius = block.forward(np.array([[self.high, 0]]))[0, 0]
            return [(side @ own, radius) for side in circle if np.isfinite(radius)]
        if (
            block.seam is not None
            and not leads
            and (self.high - self.low) * block.scale <= 180 + 1e-9
        ):
            angles = np.radians([self.low * block.scale - 90, self.high * block.scale + 90])
            return [(np.array([np.cos(angle), np.sin(angle)]) @ own, 0.0) for angle in angles]
        return None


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
        heights, periods = (columns_of(q, variables.names) for q in (["hs"], PERIODS))
        if len(heights) != 1 or len(periods) != 1:
            raise InputError(
                "a limit on steepness needs one column named as Hs and one as a period;"
                f" these are {', '.join(variables.names)}."
            )
        steepest = number(ends[1] if isinstance(ends, tuple | list) else ends, "steepness", 0, 1)
        steepest /= variables.steepness_factor(heights[0], periods[0])
        parsed.append(Limit((heights[0], periods[0]), 0.0, steepest))
    return tuple(parsed)
