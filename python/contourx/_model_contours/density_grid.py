"""A density on a grid, visited slab by slab. Only a small one is held whole."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from .. import _core
from .._base.arguments import Array, box_axes, centres_of
from .._base.errors import InputError
from .._base.progress import progress
from .._geometry.isolines import trace_grid
from .._geometry.shape import Boundary

# Gives arrays whose product is the density, at states whose columns broadcast against each other.
Factors = Callable[[Sequence[Array]], list[Array]]

_Slab = tuple[Array, Array, Array]

MOST_CELLS = 1_000_000_000
_SLAB_CELLS = 1 << 16
_KEPT_CELLS = 1 << 20


def _slab(factors: Factors, columns: Sequence[Array]) -> _Slab:
    """The density as scales * lines, with each row's line. Only lines vary along the last axis."""
    shape = [column.size for column in columns]
    scales: list[Array] = [np.ones((*shape[:-1], 1))]
    lines: list[Array] = []
    for factor in factors(columns):
        (lines if np.shape(factor)[-1:] == (shape[-1],) else scales).append(factor)
    line, scale = reduce(np.multiply, lines or [np.ones(shape[-1])]), reduce(np.multiply, scales)
    line = line[(None,) * (len(shape) - line.ndim)]
    numbers = np.arange(line[..., 0].size).reshape(*line.shape[:-1], 1)
    return scale, line, np.broadcast_to(numbers, scale.shape)


@dataclass(frozen=True, eq=False)
class DensityGrid:
    edges: Sequence[Array]
    _kept: dict[tuple[Factors, int, int], _Slab] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        check_cells([len(edges) - 1 for edges in self.edges])

    @classmethod
    def over(cls, box: Array, cells: int) -> "DensityGrid":
        return cls(box_axes(box, cells + 1))

    @property
    def centres(self) -> list[Array]:
        return [centres_of(edges) for edges in self.edges]

    def _engine(self, factors: Factors) -> _core.DensityGrid:
        first_axis, *others = np.meshgrid(*self.centres, indexing="ij", sparse=True)
        layer = math.prod(axis.size for axis in others)
        small = first_axis.size * layer <= _KEPT_CELLS

        def slab(first: int, last: int) -> _Slab:
            found = self._kept.get((factors, first, last)) or _slab(
                factors, [first_axis[first:last], *others]
            )
            if small:
                self._kept[factors, first, last] = found
            return found

        if not small and others and len(slab(0, 2)[1]) == 1:
            layer //= others[
                -1
            ].size  # All layers share their lines, and each adds only its scales.
        # Several layers at once share the work that does not depend on the first variable.
        return _core.DensityGrid(
            self.edges, slab, max(_SLAB_CELLS // layer, 8 if layer < 300_000 else 1)
        )

    def total(self, factors: Factors) -> float:
        return self._engine(factors).level(0.5, None)[1]

    def level(self, factors: Factors, probability: float) -> tuple[float, float]:
        """The density below which so much probability lies, and the probability in the whole grid."""
        with progress("cells") as report:
            density, total = self._engine(factors).level(probability, report)
        if np.isnan(density):
            raise InputError(
                f"the grid holds a probability of only {total:.3g}. Check the density and the limits."
            )
        return density, total

    def refined(self, factors: Factors, level: float, cells: int) -> "DensityGrid":
        """A grid that is finest where the boundary runs along its rows."""
        return DensityGrid(
            [np.array(edges) for edges in self._engine(factors).refined(level, cells)]
        )

    def boundary(self, factors: Factors, level: float) -> Boundary:
        """The boundary of density >= level, closed along the grid's ends."""
        engine = self._engine(factors)
        with progress("cells") as report:
            inside = engine.inside(level, report)
        # Fine cells need few halvings before interpolation is as good as exact.
        halvings = 4 if inside.size < 4_000_000 else 1

        def density(points: Array) -> Array:
            return reduce(np.multiply, factors(list(points.T)))

        return trace_grid(inside, lambda a, b: engine.locate(density, level, a, b, halvings))


def check_cells(cells: Sequence[float]) -> None:
    if math.prod(cells) > MOST_CELLS:
        raise InputError(
            f"the grid would have {math.prod(cells):.3g} cells; the limit is {MOST_CELLS:.0e}."
            " Use larger cells."
        )
