"""Where sites come from: a folder of files, or a Dataset of a grid or stations."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._base.arguments import import_extra
from .._base.errors import DataWarning, InputError, warn
from .._reading.assembly import naming
from .._reading.netcdf_files import is_netcdf, open_dataset, refusing_damage
from .._reading.sheet import Options
from .._reading.sources import expand, text_of
from .base import Sites, stamps_of
from .files import FileSites
from .grid import GridSites, contents_for_sites


def _opened(path: Path) -> tuple[str, Any]:
    with naming(text_of(path)):
        if not path.is_dir():
            return text_of(path), open_dataset(path)
        xarray = import_extra("xarray", "netcdf", "mapping sites")
        import_extra("zarr", "dask", "reading this data")
        with refusing_damage("the store"):
            options = {"decode_times": False, "decode_timedelta": False, "cache": False}
            return text_of(path), xarray.open_dataset(path.resolve(), engine="zarr", **options)


def _hold_a_grid(paths: Sequence[Path], options: Options) -> bool:
    """Whether the first whole NetCDF file has a series for each of several places."""
    failures = []
    for path in filter(is_netcdf, paths):
        try:
            source, dataset = _opened(path)
            with dataset, naming(source), refusing_damage():
                frames = contents_for_sites(dataset, options).frames
                shared = [f for f in frames if f.across and dataset[f.time].ndim == 1]
                sizes = [math.prod(dataset.sizes[d] for d in frame.across) for frame in shared]
                return max(sizes, default=0) > (len(paths) > 1)
        except InputError as error:
            failures.append(error)
    if len(failures) == len(paths):
        raise failures[0]
    return False


def open_sites(source: Any, options: Options) -> Sites:
    if hasattr(source, "data_vars"):
        return GridSites([("", source)], None, options)
    given = [Path(p) for p in ([source] if isinstance(source, str | Path) else source)]
    stores = [p for p in given if any((p / mark).exists() for mark in ("zarr.json", ".zgroup"))]
    paths, passed_over = (stores, []) if stores else expand(given)
    for text in passed_over:
        warn(text, DataWarning)
    sites: Sites
    if stores or _hold_a_grid(paths, options):
        sites = GridSites([_opened(path) for path in paths], stamps_of(paths), options)
    else:
        sites = FileSites(paths, options)
    sites.paths = paths
    return sites
