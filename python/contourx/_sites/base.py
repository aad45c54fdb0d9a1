"""What a run needs of its sites, wherever they come from."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

Loader = Callable[[], pd.DataFrame]
Batch = Callable[[], list[Loader]]


class Sites(ABC):
    dims: tuple[str, ...]
    shape: tuple[int, ...]
    coords: dict[str, Any]
    fingerprint: str  # Changes with the data, so that a resumed run can refuse it.
    ranges: list[range]  # The flat site numbers of each batch.

    def preparation(self, scratch: Path) -> Iterator[Callable[[], None]]:
        """Tasks that must end before any batch starts."""
        return iter(())

    @abstractmethod
    def batch(self, sites: range, scratch: Path) -> Batch: ...


def fingerprint_of(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(
            part.tobytes()
            if isinstance(part, np.ndarray) and part.dtype.kind != "O"
            else str(part).encode()
        )
    return digest.hexdigest()
