"""Reusing memory from one site to the next, in a Dask worker."""

import ctypes
import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # The options of glibc's mallopt.
_USUAL_MMAP, _KEPT_BYTES = 1 << 17, 1 << 25


@contextmanager
def reusing_memory() -> Iterator[None]:
    """Dask has glibc give back each array at once, and fetching the next takes a third of a site's time."""
    trim = os.environ.get("MALLOC_TRIM_THRESHOLD_", "")
    mmap = os.environ.get("MALLOC_MMAP_THRESHOLD_", str(_USUAL_MMAP))
    if not (trim.isdigit() and mmap.isdigit() and platform.libc_ver()[0] == "glibc"):
        yield
        return
    libc = ctypes.CDLL(None)
    libc.mallopt(_TRIM_THRESHOLD, max(int(trim), 2 * _KEPT_BYTES))
    libc.mallopt(_MMAP_THRESHOLD, _KEPT_BYTES)
    try:
        yield
    finally:
        libc.mallopt(_TRIM_THRESHOLD, int(trim))
        libc.mallopt(_MMAP_THRESHOLD, int(mmap))
        libc.malloc_trim(0)
