"""What a run needs of its sites, wherever they come from."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._data.record import TimedColumns

Loader = Callable[[], TimedColumns]
Batch = Callable[[], list[Loader]]


class Sites(ABC):
    dims: tuple[str, ...]
    shape: tuple[int, ...]
    coords: dict[str, Any]
    names: list[str]  # Of the variables in each site's table.
    ranges: list[range]  # The flat site numbers of each batch.
    paths: Sequence[Path] = ()
    span: Sequence[
        np.datetime64
    ] = ()  # The first and the last time, where they are known beforehand.
    grid_mapping: Mapping[str, Mapping[str, Any]] = {}  # CF's attributes, by their variable's name.

    @abstractmethod
    def fingerprint(self) -> str:
        """Changes with the data, so that a resumed run can refuse it."""

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        """Tasks that must end before any batch starts."""
        return iter(())

    @abstractmethod
    def batch(self, sites: range, scratch: Path) -> Batch: ...


def stamps_of(paths: Sequence[Path]) -> list[tuple[str, int, int, int]]:
    """Of each file, also within stores. A copying tool can restore one of the times, not both."""
    files = [
        own for path in paths for own in (sorted(path.rglob("*")) if path.is_dir() else [path])
    ]
    stats = ((path.name, path.stat()) for path in files if path.is_file())
    return [(name, own.st_size, own.st_mtime_ns, own.st_ctime_ns) for name, own in stats]


def fingerprint_of(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(
            part.tobytes()
            if isinstance(part, np.ndarray) and part.dtype.kind != "O"
            else str(part).encode()
        )
    return digest.hexdigest()
