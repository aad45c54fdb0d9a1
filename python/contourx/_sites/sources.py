"""Where sites come from: a folder of files, or a Dataset of a grid or stations."""

import functools
import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import Array, import_extra
from .._errors import InputError
from .._files import replacing
from .._quantities import find
from .._reading.netcdf import merge_versions, position_names, time_name, times_of
from .._reading.read import read
from .._reading.sheet import Sheet
from .._reading.sources import expand
from .._reading.wind import with_wind_speeds

Loader = Callable[[], pd.DataFrame]
Batch = Callable[[], list[Loader]]

_BATCH_SITES = 8
_SLAB_VALUES = 1 << 23


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(
            part.tobytes()
            if isinstance(part, np.ndarray) and part.dtype.kind != "O"
            else str(part).encode()
        )
    return digest.hexdigest()


def _stamps(paths: Sequence[Path]) -> list[tuple[str, int, int]]:
    return [(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in paths]


def _loaders(
    paths: Sequence[Path], columns: Sequence[str], options: dict[str, Any]
) -> list[Loader]:
    return [functools.partial(read, path, columns, **options) for path in paths]


class FileSites:
    """One site in each file."""

    dims = ("site",)

    def __init__(
        self, paths: Sequence[Path], columns: Sequence[str], options: dict[str, Any]
    ) -> None:
        self._paths, self._columns, self._options = [p.resolve() for p in paths], columns, options
        self.shape = (len(paths),)
        self.coords = {"site": [path.name for path in paths]}
        self.fingerprint = _digest(_stamps(paths), columns, options)
        self.ranges = [range(k, k + 1) for k in range(len(paths))]

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        return iter(())

    def batch(self, sites: range, scratch: Path) -> Batch:
        return functools.partial(
            _loaders, self._paths[sites.start : sites.stop], self._columns, self._options
        )


@dataclass(frozen=True)
class _Columns:
    """How a site's table is made from the Dataset's own variables."""

    wanted: tuple[str, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]

    def _sheet(self, column: Callable[[int], Array]) -> Sheet:
        return with_wind_speeds(Sheet("NetCDF", None, list(self.names), list(self.units), column))

    def needed(self) -> "_Columns":
        used: list[int] = []
        sheet = self._sheet(lambda j: used.append(j) or np.zeros(1))  # type: ignore[func-returns-value]
        for name in self.wanted:
            sheet.column(find(name, sheet.names))
        kept = sorted(set(used))
        return _Columns(
            self.wanted, *(tuple(own[j] for j in kept) for own in (self.names, self.units))
        )

    def table(self, times: Array, values: Array) -> pd.DataFrame:
        sheet = self._sheet(lambda j: values[j].astype(float))
        places = [find(name, sheet.names) for name in self.wanted]
        columns = {name: sheet.column(j) for name, j in zip(self.wanted, places, strict=True)}
        table = pd.DataFrame(columns, pd.DatetimeIndex(times), copy=False)
        table.attrs["units"] = {
            name: sheet.units[j] for name, j in zip(self.wanted, places, strict=True)
        }
        return table


def _site_major(piece: Any, time: str, dims: Sequence[str]) -> Array:
    """A lazy Dataset's values as (site, variable, time)."""
    own = merge_versions(piece.load(scheduler="synchronous") if piece.chunks else piece.compute())
    arrays = [own[name].variable.transpose(*dims, time).to_numpy() for name in own.data_vars]
    return np.stack([a.reshape(-1, own.sizes[time]) for a in arrays], axis=1)


def _write_slab(piece: Any, time: str, dims: Sequence[str], path: Path) -> None:
    with replacing(path) as scratch:
        np.save(scratch, _site_major(piece, time, dims))


def _tables(columns: _Columns, pieces: Sequence[Array], times: Array) -> list[Loader]:
    return [
        functools.partial(columns.table, times, site) for site in np.concatenate(pieces, axis=2)
    ]


def _from_slabs(columns: _Columns, scratch: Path, count: int, sites: range) -> list[Loader]:
    slabs = (np.load(scratch / f"slab{k}.npy", mmap_mode="r") for k in range(count))
    return _tables(
        columns,
        [np.array(s[sites.start : sites.stop]) for s in slabs],
        np.load(scratch / "times.npy"),
    )


def _from_pieces(
    columns: _Columns, pieces: Sequence[Any], time: str, dims: Sequence[str], times: Array
) -> list[Loader]:
    return _tables(columns, [_site_major(piece, time, dims) for piece in pieces], times)


class GridSites:
    """Datasets of the same places, one after another in time.

    Where a site's series cannot be read without its neighbours', as when files are chunked by
    time, the data is first copied once, in order of site, to scratch files.
    """

    def __init__(self, datasets: Sequence[Any], columns: Sequence[str], stamps: Any) -> None:
        first = datasets[0]
        stamp = time_name(first)
        self._time = str(first[stamp].dims[0])
        position = position_names(first) or ()
        names = [
            str(n) for n, v in first.data_vars.items() if self._time in v.dims and n not in position
        ]
        units = tuple(str(first[name].attrs.get("units", "")) for name in names)
        self._columns = _Columns(tuple(columns), tuple(names), units).needed()
        own = first[self._columns.names[0]]
        self.dims = tuple(str(d) for d in own.dims if d not in (self._time, "expver"))
        self.shape = tuple(own.sizes[d] for d in self.dims)
        if not self.dims:
            raise InputError(
                "the data holds a single site. Use contourx contour, or a method's fit."
            )
        placed = [
            n
            for n in {*first.coords, *position}
            if first[n].dims and set(first[n].dims) <= set(self.dims)
        ]
        self.coords = {
            n: (first[n].dims, first[n].to_numpy(), first[n].attrs) for n in sorted(placed)
        }

        self._pieces, times = [], []
        for dataset in datasets:
            stamp = time_name(dataset)
            if lacking := [
                n for n in (*self._columns.names, *placed) if n not in dataset.variables
            ]:
                raise InputError(f"{dataset.encoding.get('source', 'a Dataset')} lacks {lacking}.")
            piece = dataset[list(self._columns.names)].rename_dims(
                {} if self._time in dataset.dims else {dataset[stamp].dims[0]: self._time}
            )
            same = all(set(v.dims) - {"expver"} == {self._time, *self.dims} for v in piece.values())
            if not (same and all(np.array_equal(dataset[n], first[n]) for n in placed)):
                raise InputError(
                    "the variables or files are not all on the same places. Select or regrid them with xarray."
                )
            times.append(times_of(dataset, stamp))
            self._pieces.append(piece.drop_vars(list(piece.coords)))
        self._times = np.concatenate(times)
        if not len(self._times) or not math.prod(self.shape):
            raise InputError("the data has no times or no places.")
        ends = [
            _site_major(self._pieces[k].isel({self._time: [k]}), self._time, self.dims)
            for k in (0, -1)
        ]
        self.fingerprint = _digest(
            self._columns,
            self.shape,
            self._times,
            stamps,
            *ends,
            *(c[1] for c in self.coords.values()),
        )

        total, row = math.prod(self.shape), self.shape[-1]
        self.ranges = [
            range(k, min(k + _BATCH_SITES, start + row))
            for start in range(0, total, row)
            for k in range(start, start + row, _BATCH_SITES)
        ]
        chunks = own.encoding.get("preferred_chunks") or {
            d: c[0] for d, c in own.chunksizes.items()
        }
        if chunks:
            self._staged = math.prod(chunks.get(d, 1) for d in self.dims) > 2 * _BATCH_SITES
        else:
            self._staged = "source" in own.encoding and own.dims[-1] != self._time
        step = max(1, _SLAB_VALUES // (total * len(self._columns.names)))
        # A slab is whole chunks, so that none is unpacked twice, unless one is very long.
        length = chunks.get(self._time, 1)
        step = step // length * length or min(length, 4 * step)
        self._slabs = [
            (p, slice(t, t + step))
            for p in self._pieces
            for t in range(0, p.sizes[self._time], step)
        ]

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        if self._staged:
            with replacing(scratch / "times.npy") as path:
                np.save(path, self._times)
            for k, (piece, steps) in enumerate(self._slabs):
                if not (path := scratch / f"slab{k}.npy").exists():
                    yield functools.partial(
                        _write_slab, piece.isel({self._time: steps}), self._time, self.dims, path
                    )

    def batch(self, sites: range, scratch: Path) -> Batch:
        if self._staged:
            return functools.partial(_from_slabs, self._columns, scratch, len(self._slabs), sites)
        corner = np.unravel_index(sites.start, self.shape)
        box = {
            d: slice(k, k + (len(sites) if d == self.dims[-1] else 1))
            for d, k in zip(self.dims, corner, strict=True)
        }
        pieces = [piece.isel(box) for piece in self._pieces]
        return functools.partial(
            _from_pieces, self._columns, pieces, self._time, self.dims, self._times
        )


def open_sites(
    source: Any, columns: Sequence[str], options: dict[str, Any]
) -> FileSites | GridSites:
    if hasattr(source, "data_vars"):
        return GridSites([source], columns, None)
    xarray = import_extra("xarray", "netcdf", "mapping sites")
    given = [Path(p) for p in ([source] if isinstance(source, str | Path) else source)]
    stores = [p for p in given if any((p / mark).exists() for mark in ("zarr.json", ".zgroup"))]
    paths = stores or expand(given)[0]
    if not stores and not all(path.suffix.lower() in (".nc", ".nc4", ".cdf") for path in paths):
        return FileSites(paths, columns, options)
    import_extra(*(("zarr", "dask") if stores else ("netCDF4", "netcdf")), "reading this data")
    datasets = []
    for path in paths:
        try:
            engine = "zarr" if stores else "netcdf4"
            datasets.append(
                xarray.open_dataset(
                    path.resolve(), engine=engine, decode_timedelta=False, cache=False
                )
            )
        except (OSError, ValueError) as error:
            raise InputError(f"{path} is truncated or damaged ({error}).") from None
        sizes = datasets[0].sizes
        if (
            len(paths) > 1
            and max(v.size for v in datasets[0].values())
            == sizes[datasets[0][time_name(datasets[0])].dims[0]]
        ):
            return FileSites(paths, columns, options)
    return GridSites(datasets, columns, _stamps(paths))
