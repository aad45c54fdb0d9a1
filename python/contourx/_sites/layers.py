"""Variables that share their places, through any number of files, read a few sites at a time."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.files import replacing
from .._reading.cf import values_of
from .._reading.netcdf_files import refusing_damage, without_chunk_caches
from .slabs import Slabs

BATCH_SITES = 8
_SLAB_VALUES = 1 << 23
_RUN = 512


@dataclass(frozen=True)
class Part:
    """Lazy variables of one file, each along `time` and `dims`."""

    source: str
    variables: tuple[Any, ...]
    time: str
    dims: tuple[str, ...]

    @property
    def length(self) -> int:
        return self.variables[0].sizes[self.time]

    def cut(self, box: dict[str, Any]) -> "Part":
        variables = tuple(own.isel(box) for own in self.variables)
        return Part(self.source, variables, self.time, self.dims)

    def site_major(self, cells: Array | None = None) -> Array:
        """The values as (site, variable, time), of all cells or of these. Cell -1 has none."""
        with without_chunk_caches(), refusing_damage(self.source or "the data"):
            arrays = [values_of(own, {}, (*self.dims, self.time)) for own in self.variables]
        values = np.empty(
            (*arrays[0].shape[:-1], len(arrays), self.length), np.result_type("f4", *arrays)
        )
        # Turned round in short runs of time, the values stay in the processor's caches.
        for start in range(0, self.length, _RUN):
            run = np.s_[..., start : start + _RUN]
            np.stack([own[run] for own in arrays], axis=-2, out=values[run])
        values = values.reshape(-1, *values.shape[-2:])
        if cells is None or np.array_equal(cells, np.arange(len(values))):
            return values
        values = values[cells]
        values[cells < 0] = np.nan
        return values


def _copy(part: Part, cells: Array, slabs: Slabs, slab: int) -> None:
    slabs.write(slab, part.site_major(cells))


def _from_slabs(slabs: Slabs, sites: range) -> tuple[Array, Array]:
    return np.load(slabs.folder / "times.npy"), slabs.read(sites)


def _from_parts(parts: Sequence[Part], cells: Array, times: Array) -> tuple[Array, Array]:
    return times, np.concatenate([part.site_major(cells) for part in parts], axis=2)


class Layer:
    """Parts that follow one another in time, and the cell of theirs that each site takes.

    Where a site's series cannot be read without its neighbours', as when files are chunked by
    time, the data is first copied once, in order of site, to scratch files.
    """

    def __init__(self, parts: Sequence[Part], times: Array, cells: Array, name: str) -> None:
        self._parts, self._times, self._cells, self._name = parts, times, cells, name
        first = parts[0]
        self._shape = tuple(first.variables[0].sizes[d] for d in first.dims)
        self._step = max(1, _SLAB_VALUES // (math.prod(self._shape) * len(first.variables)))
        self.is_copied = self._choose_copying(first)

    def _choose_copying(self, part: Part) -> bool:
        variable = part.variables[0]
        chunks = variable.encoding.get("preferred_chunks") or {
            d: c[0] for d, c in variable.chunksizes.items()
        }
        # A slab is whole chunks, so that none is unpacked twice, unless one is very long.
        length = chunks.get(part.time, 1)
        self._step = self._step // length * length or min(length, 4 * self._step)
        if not chunks:
            return "source" in variable.encoding and variable.dims[-1] != part.time
        # How often a chunk is unpacked by the batches that it holds, or else by the slabs.
        tile = math.prod(chunks.get(d, 1) for d in part.dims)
        row = chunks.get(part.dims[-1], 1)
        return tile > 2 * BATCH_SITES and tile / min(row, BATCH_SITES) >= length / self._step

    def pieces(self) -> Iterator[Part]:
        """All the data, in runs of time steps that fit in memory."""
        for part in self._parts:
            for start in range(0, part.length, self._step):
                yield part.cut({part.time: slice(start, start + self._step)})

    @functools.cached_property
    def _layout(self) -> tuple[int, int, list[int], Any]:
        lengths = [
            min(self._step, part.length - start)
            for part in self._parts
            for start in range(0, part.length, self._step)
        ]
        dtypes = {own.dtype for part in self._parts for own in part.variables}
        variables = len(self._parts[0].variables)
        return len(self._cells), variables, lengths, np.result_type("f4", *dtypes)

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        if not self.is_copied:
            return
        slabs = Slabs(scratch / self._name, *self._layout)
        with replacing(slabs.folder / "times.npy") as path:
            np.save(path, self._times)
        for k, piece in enumerate(self.pieces()):
            if not slabs.is_written(k):
                yield functools.partial(_copy, piece, self._cells, slabs, k)

    def reader(self, sites: range, scratch: Path) -> Callable[[], tuple[Array, Array]]:
        """What a worker calls for the times, and for these sites' values."""
        if self.is_copied:
            return functools.partial(_from_slabs, Slabs(scratch / self._name, *self._layout), sites)
        cells = self._cells[sites.start : sites.stop]
        indices = np.unravel_index(np.where(cells < 0, max(cells.max(), 0), cells), self._shape)
        used, within = zip(*(np.unique(own, return_inverse=True) for own in indices), strict=True)
        box = {
            dim: slice(own[0], own[-1] + 1) if own[-1] - own[0] < len(own) else own
            for dim, own in zip(self._parts[0].dims, used, strict=True)
        }
        cells = np.where(cells < 0, -1, np.ravel_multi_index(within, [len(own) for own in used]))
        parts = [part.cut(box) for part in self._parts]
        return functools.partial(_from_parts, parts, cells, self._times)
