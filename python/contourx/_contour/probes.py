"""A few directions in which contours are set against the storms of a record."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.quantities import is_direction
from .._data.record import Record
from .._data.space import Space
from .._geometry.convex import ConvexRegion
from .._geometry.sphere import sphere_points
from .view import View

STORM_HOURS = 48
_AROUND = 16


@dataclass(frozen=True, eq=False)
class Probes:
    """Levels are in the normalised space (x - center) / spread of the space's variables."""

    space: Space
    working: Record
    center: Array
    spread: Array
    directions: Array
    separation: float = STORM_HOURS

    @classmethod
    def of(cls, space: Space, working: Record, sample: Array, around: int = _AROUND) -> "Probes":
        """`sample` holds working states. An angle that the space leaves as it is gets no weight."""
        names = working.variables.names
        angles = [b.columns[0] for b in space.blocks if b.monotone and is_direction(b.names[0])]
        used = [j for j in range(len(names)) if j not in angles] or angles
        own = (
            sphere_points(around, 2).round(15)
            if len(used) == 2
            else _core.lattice_directions(len(used), around // 8)
        )
        directions = np.zeros((len(own), len(names)))
        directions[:, used] = own
        spread = sample.std(axis=0, ddof=1)
        return cls(
            space, working, np.median(sample, axis=0), np.where(spread > 0, spread, 1), directions
        )

    @cached_property
    def weights(self) -> Array:
        return self.directions / self.spread

    def levels(self, states: Array) -> Array:
        """Of working states, as (state, probe)."""
        return (states - self.center) @ self.weights.T

    def outline(self, view: View) -> Array:
        """Working states on a contour, among them its farthest in each probe."""
        region = view.region
        if (
            isinstance(region, ConvexRegion)
            and not region.limits
            and _same(region.space, self.space)
        ):
            return region.body.farthest(self.weights)
        plain = self.space.linear and not isinstance(region, ConvexRegion)
        states = view.shape.boundary.vertices if plain else view.shape.candidates()
        return self.space.forward(states)

    def reach(self, view: View) -> Array:
        return np.nanmax(self.levels(self.outline(view)), axis=0)

    def peaks(self, floors: Array) -> list[tuple[Array, Array]]:
        """For each probe, the rows and the levels of the storms' peaks above its floor."""
        record = self.working
        apart = record.steps_in(self.separation) if record.time_step else STORM_HOURS
        own = floors + self.weights @ self.center
        found = _core.high_peaks(
            record.values, record.slots, self.weights, own, apart, thread_count()
        )
        return [
            (rows, record.values.T.take(rows, axis=1).T @ weights - self.center @ weights)
            for rows, weights in zip(found, self.weights, strict=True)
        ]


def _same(one: Space, other: Space) -> bool:
    return {(b.formula, b.columns) for b in one.blocks} == {
        (b.formula, b.columns) for b in other.blocks
    }
