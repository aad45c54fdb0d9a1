"""A density on a grid, visited slab by slab. Only a small one is held whole."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from .. import _core
from .._base.arguments import Array, box_axes, centres_of
from .._base.errors import InputError
from .._base.progress import progress
from .._geometry.isolines import node_points, trace_grid
from .._geometry.shape import Boundary

# Gives arrays whose product is the density, at states whose columns broadcast against each other.
Factors = Callable[[Sequence[Array]], list[Array]]

MOST_CELLS = 1_000_000_000
_SLAB_CELLS = 1 << 16
_KEPT_CELLS = 1 << 20


@dataclass(frozen=True, eq=False)
class _Slab:
    """The density on a run of the first axis, as scales * lines. Only lines vary along the last."""

    run: slice
    scales: Array
    lines: Array

    @classmethod
    def of(cls, factors: Factors, axes: Sequence[Array], run: slice) -> "_Slab":
        columns = [axes[0][run], *axes[1:]]
        shape = [column.size for column in columns]
        scales: list[Array] = [np.ones((*shape[:-1], 1))]
        lines: list[Array] = []
        for factor in factors(columns):
            (lines if np.shape(factor)[-1:] == (shape[-1],) else scales).append(factor)
        line = reduce(np.multiply, lines or [np.ones(shape[-1])])
        return cls(run, reduce(np.multiply, scales), line[(None,) * (len(shape) - line.ndim)])


@dataclass(frozen=True, eq=False)
class DensityGrid:
    edges: Sequence[Array]
    _kept: dict[Factors, list[_Slab]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        check_cells([len(edges) - 1 for edges in self.edges])

    @classmethod
    def over(cls, box: Array, cells: int) -> "DensityGrid":
        return cls(box_axes(box, cells + 1))

    @property
    def centres(self) -> list[Array]:
        return [centres_of(edges) for edges in self.edges]

    def _slabs(self, factors: Factors) -> Iterator[_Slab]:
        if factors in self._kept:
            yield from self._kept[factors]
            return
        axes = np.meshgrid(*self.centres, indexing="ij", sparse=True)
        length, *shape = (axis.size for axis in axes)
        layer = math.prod(shape)
        small, kept = length * layer <= _KEPT_CELLS, []
        if not small and len(_Slab.of(factors, axes, slice(2)).lines) == 1:
            layer //= shape[-1]  # All layers share their lines, and each adds only its scales.
        # Several layers at once share the work that does not depend on the first variable.
        step = max(_SLAB_CELLS // layer, 8 if layer < 300_000 else 1)
        with progress("cells") as report:
            for start in range(0, length, step):
                yield (slab := _Slab.of(factors, axes, slice(start, start + step)))
                kept += [slab] if small else []
                report(start, length)
        if small:
            self._kept[factors] = kept

    def levels(self, factors: Factors) -> _core.DensityLevels:
        levels = _core.DensityLevels()
        first, *rest = (np.diff(edges) for edges in self.edges)
        for slab in self._slabs(factors):
            *others, widths = [first[slab.run], *rest]
            sizes = reduce(np.multiply.outer, others, np.ones(1))
            numbers = np.arange(slab.lines[..., 0].size).reshape(*slab.lines.shape[:-1], 1)
            line_of_row = np.broadcast_to(numbers, slab.scales.shape)
            levels.add(slab.scales, slab.lines, line_of_row, sizes, widths)
        return levels

    def _inside(self, factors: Factors, level: float) -> Array:
        """The cells that reach the level, within a rim of cells that do not."""
        inside = np.zeros([len(edges) + 1 for edges in self.edges], bool)
        within = inside[(slice(1, -1),) * inside.ndim]
        for slab in self._slabs(factors):
            with np.errstate(divide="ignore", over="ignore"):
                np.greater_equal(slab.lines, level / slab.scales, out=within[slab.run])
        return inside

    def refined(self, factors: Factors, level: float, cells: int) -> "DensityGrid":
        """A grid that is finest where the boundary runs along its rows.

        A whole row of cells passes the level at once there, which is the main error of the sum.
        """
        inside = self._inside(factors, level)
        widths = [np.pad(np.diff(edges), 1) for edges in self.edges]
        refined = []
        for axis, edges in enumerate(self.edges):
            change = np.diff(inside, axis=axis)
            faces = np.unravel_index(np.flatnonzero(change), change.shape)
            sides = [
                w[index]
                for j, (w, index) in enumerate(zip(widths, faces, strict=True))
                if j != axis
            ]
            area = np.bincount(
                faces[axis], np.prod([np.ones(len(faces[0])), *sides], axis=0), len(edges)
            )
            area = area[:-1] + area[1:]
            need = np.cumsum(
                np.r_[0, area / max(area.sum(), 1e-300) + np.diff(edges) / np.ptp(edges)]
            )
            refined.append(np.interp(np.linspace(0, need[-1], cells + 1), need, edges))
        return DensityGrid(refined)

    def boundary(self, factors: Factors, level: float) -> Boundary:
        """The boundary of density >= level, closed along the grid's ends."""
        inside = self._inside(factors, level)
        axes = [np.r_[e[0], c, e[-1]] for e, c in zip(self.edges, self.centres, strict=True)]
        # Fine cells need few halvings before interpolation is as good as exact.
        halvings = 4 if inside.size < 4_000_000 else 1

        def height(points: Array) -> Array:
            with np.errstate(divide="ignore"):
                return np.log(reduce(np.multiply, factors(list(points.T))) / level)

        def locate(a_nodes: Array, b_nodes: Array) -> Array:
            a, b = node_points(axes, a_nodes), node_points(axes, b_nodes)
            at_a = at_b = np.full(len(a), np.nan)
            for _ in range(halvings):
                middle = (a + b) / 2
                at_middle = height(middle)
                reaches = at_middle >= 0
                a, at_a = np.where(reaches[:, None], middle, a), np.where(reaches, at_middle, at_a)
                b, at_b = np.where(reaches[:, None], b, middle), np.where(reaches, at_b, at_middle)
            for ends, heights in ((a, at_a), (b, at_b)):
                if len(unmoved := np.flatnonzero(np.isnan(heights))):
                    heights[unmoved] = height(ends.T[:, unmoved].T)
            with np.errstate(all="ignore"):
                share = np.where(at_b >= 0, 1, np.nan_to_num(at_a / (at_a - at_b)) * (at_a < 20))
            return a + np.clip(share, 0, 1)[:, None] * (b - a)

        return trace_grid(inside, locate)


def check_cells(cells: Sequence[float]) -> None:
    if math.prod(cells) > MOST_CELLS:
        raise InputError(
            f"the grid would have {math.prod(cells):.3g} cells; the limit is {MOST_CELLS:.0e}."
            " Use larger cells."
        )
