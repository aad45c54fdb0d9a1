"""Where sites come from: a folder of files, or a Dataset of a grid or stations."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._base.arguments import import_extra
from .._base.errors import InputError
from .._reading.netcdf import time_name
from .._reading.read import read
from .._reading.sources import expand
from .base import Batch, Loader, Sites, fingerprint_of
from .grid import GridSites, without_chunk_caches


def _stamps(paths: Sequence[Path]) -> list[tuple[str, int, int]]:
    return [(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in paths]


def _loaders(
    paths: Sequence[Path], columns: Sequence[str], options: dict[str, Any]
) -> list[Loader]:
    return [functools.partial(read, path, columns, **options) for path in paths]


class FileSites(Sites):
    """One site in each file."""

    dims = ("site",)

    def __init__(
        self, paths: Sequence[Path], columns: Sequence[str], options: dict[str, Any]
    ) -> None:
        self._paths, self._columns, self._options = [p.resolve() for p in paths], columns, options
        self.shape = (len(paths),)
        self.coords = {"site": [path.name for path in paths]}
        self.fingerprint = fingerprint_of(_stamps(paths), columns, options)
        self.ranges = [range(k, k + 1) for k in range(len(paths))]

    def batch(self, sites: range, scratch: Path) -> Batch:
        return functools.partial(
            _loaders, self._paths[sites.start : sites.stop], self._columns, self._options
        )


@without_chunk_caches()
def open_sites(source: Any, columns: Sequence[str], options: dict[str, Any]) -> Sites:
    if hasattr(source, "data_vars"):
        return GridSites([source], columns, None, options)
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
    return GridSites(datasets, columns, _stamps(paths), options)
