"""Opening NetCDF files, and refusing those that are not whole."""

import mmap
import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arguments import import_extra
from .._base.errors import InputError
from .sources import text_of

MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_LEAST_CACHE = 1 << 16


def is_netcdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4).startswith(MARKS)
    except OSError:
        return False


@contextmanager
def refusing_damage(what: str = "the NetCDF file") -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries and their codecs raise many kinds.
        raise InputError(f"{what} is truncated or damaged ({error}). Fetch it again.") from None


@contextmanager
def without_chunk_caches() -> Iterator[None]:
    """NetCDF files that open in here keep no chunks. Each would keep up to 64 MB of a variable."""
    library = import_extra("netCDF4", "netcdf", "reading NetCDF")
    usual = library.get_chunk_cache()[0]
    library.set_chunk_cache(_LEAST_CACHE)
    try:
        yield
    finally:
        if usual != _LEAST_CACHE:  # Or another thread is in here too, and restores it.
            library.set_chunk_cache(usual)


@without_chunk_caches()
def _handle(source: str | bytes, mode: str) -> Any:
    netcdf = import_extra("netCDF4", "netcdf", "reading NetCDF")
    if isinstance(source, bytes):
        handle = netcdf.Dataset("memory", mode, memory=source)
    elif text_of(source) == source:
        handle = netcdf.Dataset(source, mode)
    else:  # The library takes only names in UTF-8.
        with open(source, "rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        handle = netcdf.Dataset("memory", mode, memory=mapped)
    size = len(source) if isinstance(source, bytes) else os.path.getsize(source)
    # The classic formats read past the end of a short file as zeros.
    if handle.data_model.startswith("NETCDF3") and size < _least_size(handle):
        handle.close()
        raise OSError("it is shorter than its header says")
    return handle


def _least_size(handle: Any) -> int:
    """The bytes of a classic file's header and values, as the format's specification lays them."""

    def padded(size: int) -> int:
        return size + -size % 4

    def named(name: str) -> int:
        return count + padded(len(name.encode()))

    def attributes(owner: Any) -> int:
        values = {name: owner.getncattr(name, "latin-1") for name in owner.ncattrs()}
        sizes = (len(v) if isinstance(v, str) else np.asarray(v).nbytes for v in values.values())
        return 4 + count + sum(named(n) + 4 + count for n in values) + sum(map(padded, sizes))

    count = 8 if handle.data_model.endswith("DATA") else 4
    offset = 4 if handle.data_model.endswith("CLASSIC") else 8
    total = 12 + 3 * count + attributes(handle) + sum(named(d) + count for d in handle.dimensions)
    variables = list(handle.variables.values())
    growing = [v for v in variables if v.ndim and v.get_dims()[0].isunlimited()]
    for own in variables:
        total += named(own.name) + count * (2 + own.ndim) + attributes(own) + 4 + offset
        size = int(own.size) * own.dtype.itemsize
        records = len(own) if len(growing) > 1 and own in growing else 1
        total += records * padded(size // (records or 1))
    return total - 3  # The last padding need not be written.


def open_dataset(source: Path | bytes) -> Any:
    """Lazy, with times as numbers. One from a path can be sent to another process."""
    xarray = import_extra("xarray", "netcdf", "reading NetCDF")
    import_extra("netCDF4", "netcdf", "reading NetCDF")
    with refusing_damage():
        if isinstance(source, bytes):
            manager = _handle(source, "r")
        else:
            # HDF5 crashes if one thread closes a dropped file while another reads. All share this lock.
            lock = import_module("xarray.backends.netCDF4_").NETCDF4_PYTHON_LOCK
            manager = xarray.backends.CachingFileManager(
                _handle, str(source.resolve()), mode="r", lock=lock
            )
        named = isinstance(source, Path) and text_of(source) == str(source)
        # That module needs xarray, which is an extra.
        kind = (
            import_module(".large_chunks", __package__).SparingStore
            if named
            else xarray.backends.NetCDF4DataStore
        )
        store = kind(manager)
        # A period's unit is "seconds", which must not turn it into a duration.
        return xarray.open_dataset(store, decode_times=False, decode_timedelta=False, cache=False)
