"""A scratch copy of a grid's values, from which a few sites' whole series are quickly read."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.files import replacing


@dataclass(frozen=True)
class Slabs:
    """A file for each run of time steps, of bare values in the order (site, variable, time)."""

    folder: Path
    sites: int
    variables: int
    lengths: Sequence[int]
    dtype: Any

    def _path(self, slab: int) -> Path:
        return self.folder / f"slab{slab}"

    def _site_bytes(self, slab: int) -> int:
        return self.variables * self.lengths[slab] * self.dtype.itemsize

    def is_written(self, slab: int) -> bool:
        path = self._path(slab)
        return path.exists() and path.stat().st_size == self.sites * self._site_bytes(slab)

    def write(self, slab: int, values: Array) -> None:
        with replacing(self._path(slab)) as scratch:
            scratch.write_bytes(np.ascontiguousarray(values, self.dtype).data)

    def read(self, sites: range) -> Array:
        series = np.empty((len(sites), self.variables, sum(self.lengths)), self.dtype)
        start = 0
        # A large grid has thousands of slabs, so each read must cost next to nothing.
        for slab, length in enumerate(self.lengths):
            with self._path(slab).open("rb") as file:
                file.seek(sites.start * self._site_bytes(slab))
                values = np.frombuffer(file.read(len(sites) * self._site_bytes(slab)), self.dtype)
            series[:, :, start : start + length] = values.reshape(*series.shape[:2], length)
            start += length
        return series
