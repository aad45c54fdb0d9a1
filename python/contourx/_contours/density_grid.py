"""A density on a grid, visited slab by slab. Only a small one is held whole."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from .. import _core
from .._arguments import Array, box_axes
from .._errors import InputError
from .._geometry.isolines import node_points, trace_grid
from .._geometry.shape import Boundary
from .._progress import progress

Field = Callable[[Sequence[Array]], Array]

MOST_CELLS = 1_000_000_000
_SLAB_CELLS = 1 << 16
_KEPT_CELLS = 1 << 20


@dataclass(frozen=True, eq=False)
class DensityGrid:
    edges: Sequence[Array]
    _kept: dict[Field, Array] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        check_cells([len(edges) - 1 for edges in self.edges])

    @classmethod
    def over(cls, box: Array, cells: int) -> "DensityGrid":
        return cls(box_axes(box, cells + 1))

    @property
    def centres(self) -> list[Array]:
        return [(edges[:-1] + edges[1:]) / 2 for edges in self.edges]

    def slabs(self, field: Field) -> Iterator[tuple[slice, Array]]:
        """The field on runs of the first axis."""
        first, *rest = np.meshgrid(*self.centres, indexing="ij", sparse=True)
        shape = [axis.size for axis in rest]
        if field in self._kept:
            yield slice(None), self._kept[field]
            return
        size = len(first) * math.prod(shape)
        whole = np.empty((len(first), *shape)) if size <= _KEPT_CELLS else None
        # Several slabs at once share the work that does not depend on the first variable.
        step = max(_SLAB_CELLS // math.prod(shape), 8 if math.prod(shape) < 300_000 else 1)
        with progress("cells") as report:
            for start in range(0, len(first), step):
                own = first[start : start + step]
                values = np.broadcast_to(field([own, *rest]), (len(own), *shape))
                yield slice(start, start + step), values
                if whole is not None:
                    whole[start : start + step] = values
                report(start, len(first))
        if whole is not None:
            self._kept[field] = whole

    def levels(self, field: Field) -> _core.DensityLevels:
        levels = _core.DensityLevels()
        widths = [np.diff(edges) for edges in self.edges]
        for rows, values in self.slabs(field):
            *others, last = [widths[0][rows], *widths[1:]]
            levels.add(values, np.ravel(reduce(np.multiply.outer, others, np.ones(1))), last)
        return levels

    def _inside(self, field: Field, level: float) -> Array:
        """The cells that reach the level, within a rim of cells that do not."""
        inside = np.zeros([len(edges) + 1 for edges in self.edges], bool)
        within = inside[(slice(1, -1),) * inside.ndim]
        for rows, values in self.slabs(field):
            np.greater_equal(values, level, out=within[rows])
        return inside

    def refined(self, field: Field, level: float, cells: int) -> "DensityGrid":
        """A grid that is finest where the boundary runs along its rows.

        A whole row of cells passes the level at once there, which is the main error of the sum.
        """
        inside = self._inside(field, level)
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

    def boundary(self, field: Field, level: float) -> Boundary:
        """The boundary of field >= level, closed along the grid's ends."""
        inside = self._inside(field, level)
        axes = [np.r_[e[0], c, e[-1]] for e, c in zip(self.edges, self.centres, strict=True)]
        # Fine cells need few halvings before interpolation is as good as exact.
        halvings = 4 if inside.size < 4_000_000 else 1

        def height(points: Array) -> Array:
            with np.errstate(divide="ignore"):
                return np.log(field(list(points.T)) / level)

        def locate(a_nodes: Array, b_nodes: Array) -> Array:
            a, b = node_points(axes, a_nodes), node_points(axes, b_nodes)
            at_a, at_b = np.split(height(np.vstack([a, b])), 2)
            for _ in range(halvings):
                middle = (a + b) / 2
                at_middle = height(middle)
                reaches = at_middle >= 0
                a, at_a = np.where(reaches[:, None], middle, a), np.where(reaches, at_middle, at_a)
                b, at_b = np.where(reaches[:, None], b, middle), np.where(reaches, at_b, at_middle)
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
