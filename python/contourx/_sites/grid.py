"""The sites of xarray Datasets: a grid, or a list of stations."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, import_extra
from .._base.errors import InputError, OptionWarning, warn
from .._base.files import replacing
from .._base.quantities import check_same_unit, find
from .._reading.netcdf import merge_versions, position_names, time_name, times_of
from .._reading.sheet import Sheet, fill_values, without_fills
from .._reading.wind import with_wind_speeds
from .base import Batch, Loader, Sites, fingerprint_of
from .slabs import Slabs

_BATCH_SITES = 8
_LEAST_CACHE = 1 << 16
_SLAB_VALUES = 1 << 23


@dataclass(frozen=True)
class _Columns:
    """How a site's table is made from the Dataset's own variables."""

    wanted: tuple[str, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]
    missing: Array

    def _sheet(self, column: Callable[[int], Array]) -> Sheet:
        return with_wind_speeds(Sheet("NetCDF", None, list(self.names), list(self.units), column))

    def needed(self) -> "_Columns":
        used: list[int] = []
        sheet = self._sheet(lambda j: used.append(j) or np.zeros(1))  # type: ignore[func-returns-value]
        for name in self.wanted:
            sheet.column(find(name, sheet.names))
        kept = sorted(set(used))
        names, units = (tuple(own[j] for j in kept) for own in (self.names, self.units))
        return _Columns(self.wanted, names, units, self.missing)

    def table(self, times: Array, values: Array) -> pd.DataFrame:
        sheet = self._sheet(lambda j: without_fills(values[j].astype(float), self.missing))
        places = [find(name, sheet.names) for name in self.wanted]
        columns = {name: sheet.column(j) for name, j in zip(self.wanted, places, strict=True)}
        table = pd.DataFrame(columns, pd.DatetimeIndex(times), copy=False)
        table.attrs["units"] = {
            name: sheet.units[j] for name, j in zip(self.wanted, places, strict=True)
        }
        return table


@contextmanager
def without_chunk_caches() -> Iterator[None]:
    """NetCDF files that open in here keep no chunks. Each would keep up to 64 MB of a variable."""
    library = import_extra("netCDF4", "netcdf", "mapping sites")
    usual = library.get_chunk_cache()[0]
    library.set_chunk_cache(_LEAST_CACHE)
    try:
        yield
    finally:
        if usual != _LEAST_CACHE:  # Or another thread is in here too, and restores it.
            library.set_chunk_cache(usual)


@without_chunk_caches()
def _site_major(piece: Any, time: str, dims: Sequence[str]) -> Array:
    """A lazy Dataset's values as (site, variable, time)."""
    own = merge_versions(piece.load(scheduler="synchronous") if piece.chunks else piece.compute())
    arrays = [own[name].variable.transpose(*dims, time).to_numpy() for name in own.data_vars]
    values = np.empty(
        (*arrays[0].shape[:-1], len(arrays), own.sizes[time]), np.result_type(*arrays)
    )
    return np.stack(arrays, axis=-2, out=values).reshape(-1, *values.shape[-2:])


def _copy(piece: Any, time: str, dims: Sequence[str], slabs: Slabs, slab: int) -> None:
    slabs.write(slab, _site_major(piece, time, dims))


def _from_slabs(columns: _Columns, slabs: Slabs, sites: range) -> list[Loader]:
    times = np.load(slabs.folder / "times.npy")
    return [functools.partial(columns.table, times, site) for site in slabs.read(sites)]


def _from_pieces(
    columns: _Columns, pieces: Sequence[Any], time: str, dims: Sequence[str], times: Array
) -> list[Loader]:
    series = np.concatenate([_site_major(piece, time, dims) for piece in pieces], axis=2)
    return [functools.partial(columns.table, times, site) for site in series]


class GridSites(Sites):
    """Datasets of the same places, one after another in time.

    Where a site's series cannot be read without its neighbours', as when files are chunked by
    time, the data is first copied once, in order of site, to scratch files.
    """

    def __init__(
        self, datasets: Sequence[Any], columns: Sequence[str], stamps: Any, options: dict[str, Any]
    ) -> None:
        for name, value in options.items():
            if name not in ("missing", "time_step") and value is not None:
                warn(f"{name} has no effect on a grid or a list of stations.", OptionWarning)
        first = datasets[0]
        self._time = str(first[time_name(first)].dims[0])
        position = position_names(first) or ()
        names = [
            str(n) for n, v in first.data_vars.items() if self._time in v.dims and n not in position
        ]
        units = tuple(str(first[name].attrs.get("units", "")) for name in names)
        missing = fill_values(options.get("missing", ()))
        self._columns = _Columns(tuple(columns), tuple(names), units, missing).needed()
        own = first[self._columns.names[0]]
        self.dims = tuple(str(d) for d in own.dims if d not in (self._time, "expver"))
        self.shape = tuple(own.sizes[d] for d in self.dims)
        if not self.dims:
            raise InputError(
                "the data holds a single site. Use contourx contour, or a method's fit."
            )
        self.coords = {
            n: (first[n].dims, first[n].to_numpy(), first[n].attrs)
            for n in sorted({*first.coords, *position})
            if first[n].dims and set(first[n].dims) <= set(self.dims)
        }

        self._pieces = [self._piece(dataset, first) for dataset in datasets]
        self._times = np.concatenate([times_of(own, time_name(own)) for own in datasets])
        total, row = math.prod(self.shape), self.shape[-1]
        if not len(self._times) or not total:
            raise InputError("the data has no times or no places.")
        ends = [
            _site_major(self._pieces[k].isel({self._time: [k]}), self._time, self.dims)
            for k in (0, -1)
        ]
        places = (values for _, values, _ in self.coords.values())
        self.fingerprint = fingerprint_of(
            self._columns, self.shape, self._times, stamps, *ends, *places
        )

        self._runs = self._runs_to_copy(own)
        # Each batch reads from every slab, so those of a large grid take more sites at once.
        size = (
            min(max(_BATCH_SITES, total // 250), 4 * _BATCH_SITES) if self._runs else _BATCH_SITES
        )
        row = total if self._runs else row
        self.ranges = [
            range(k, min(k + size, start + row))
            for start in range(0, total, row)
            for k in range(start, start + row, size)
        ]

    def _piece(self, dataset: Any, first: Any) -> Any:
        """A Dataset's needed variables, without coordinates."""
        names = list(self._columns.names)
        source = dataset.encoding.get("source", "a Dataset")
        if lacking := [n for n in (*names, *self.coords) if n not in dataset.variables]:
            raise InputError(f"{source} lacks {lacking}.")
        try:
            for name, unit in zip(names, self._columns.units, strict=True):
                check_same_unit(name, str(dataset[name].attrs.get("units", "")), unit)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
        piece = dataset[names].rename_dims(
            {} if self._time in dataset.dims else {dataset[time_name(dataset)].dims[0]: self._time}
        )
        same = all(set(v.dims) - {"expver"} == {self._time, *self.dims} for v in piece.values())
        if not (same and all(np.array_equal(dataset[n], first[n]) for n in self.coords)):
            raise InputError(
                "the variables or files are not all on the same places. Select or regrid them with xarray."
            )
        return piece.drop_vars(list(piece.coords))

    def _runs_to_copy(self, variable: Any) -> list[tuple[Any, range]]:
        """Each slab's piece and time steps. There are none if sites can be read in place."""
        chunks = variable.encoding.get("preferred_chunks") or {
            d: c[0] for d, c in variable.chunksizes.items()
        }
        step = max(1, _SLAB_VALUES // (math.prod(self.shape) * len(self._columns.names)))
        # A slab is whole chunks, so that none is unpacked twice, unless one is very long.
        length = chunks.get(self._time, 1)
        step = step // length * length or min(length, 4 * step)
        if chunks:
            # How often a chunk is unpacked by the batches that it holds, or else by the slabs.
            tile = math.prod(chunks.get(d, 1) for d in self.dims)
            row = chunks.get(self.dims[-1], 1)
            if tile <= 2 * _BATCH_SITES or tile / min(row, _BATCH_SITES) < length / step:
                return []
        elif "source" not in variable.encoding or variable.dims[-1] == self._time:
            return []
        return [
            (piece, range(start, min(start + step, piece.sizes[self._time])))
            for piece in self._pieces
            for start in range(0, piece.sizes[self._time], step)
        ]

    @functools.cached_property
    def _layout(self) -> tuple[int, int, list[int], Any]:
        dtypes = {v.dtype for piece in self._pieces for v in piece.values()}
        lengths = [len(run) for _, run in self._runs]
        return (
            math.prod(self.shape),
            len(self._columns.names),
            lengths,
            np.result_type("f4", *dtypes),
        )

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        if not self._runs:
            return
        with replacing(scratch / "times.npy") as path:
            np.save(path, self._times)
        slabs = Slabs(scratch, *self._layout)
        for k, (piece, run) in enumerate(self._runs):
            if not slabs.is_written(k):
                own = piece.isel({self._time: slice(run.start, run.stop)})
                yield functools.partial(_copy, own, self._time, self.dims, slabs, k)

    def batch(self, sites: range, scratch: Path) -> Batch:
        if self._runs:
            return functools.partial(
                _from_slabs, self._columns, Slabs(scratch, *self._layout), sites
            )
        corner = np.unravel_index(sites.start, self.shape)
        box = {
            d: slice(k, k + (len(sites) if d == self.dims[-1] else 1))
            for d, k in zip(self.dims, corner, strict=True)
        }
        pieces = [piece.isel(box) for piece in self._pieces]
        return functools.partial(
            _from_pieces, self._columns, pieces, self._time, self.dims, self._times
        )
