"""Each job prepares its input and returns the call to time. `size` multiplies the input."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import contourx as cx
import numpy as np
import pandas as pd

Call = Callable[[], Any]
DATA = Path(os.environ.get("CONTOURX_DATA", Path(__file__).parents[3] / "shared" / "data"))


def record(name: str, columns: list[str] | None = None, size: int = 1) -> pd.DataFrame:
    """A real record, or its complete rows repeated hourly to `size` times their number."""
    table = cx.read(DATA / name, columns)
    if size == 1:
        return table
    values = np.tile(table.dropna().to_numpy(), (size, 1))
    hours = np.datetime64("1800", "s") + np.arange(len(values)) * np.timedelta64(1, "h")
    return pd.DataFrame(np.asfortranarray(values), pd.DatetimeIndex(hours), table.columns)


def dataset_a(size: int = 1) -> pd.DataFrame:
    return record("benchmark/A.txt.gz", ["Hs", "Tz"], size)
