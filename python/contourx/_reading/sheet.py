"""What each format's reader hands over, and the options that it may need."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arguments import Array, series
from .._base.errors import InputError

MAX_BYTES = 2 * 1024**3
MAX_ROWS = 50_000_000


@dataclass(frozen=True)
class Options:
    wanted: tuple[str | int, ...] | None = None
    time: str | int | None = None
    time_step: float | None = None  # Hours.
    dayfirst: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    point: tuple[float, float] | None = None


@dataclass
class Sheet:
    """One file's variables. A column is converted only if it is asked for."""

    format: str
    times: Array | None  # datetime64 in UTC, or timedelta64 for elapsed time.
    names: list[str]
    units: list[str]
    column: Callable[[int], Array]
    text_columns: frozenset[int] = frozenset()
    notes: list[str] = field(default_factory=list)  # Kept in the table's attrs.
    warnings: list[str] = field(default_factory=list)  # Raised as DataWarning too.
    location: tuple[float, float] | None = None


def check_bytes(size: float) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"it holds more than the limit of {MAX_BYTES // 1024**3} GiB once unpacked. Split it."
        )


def check_rows(rows: float) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{rows:,.0f} rows are more than the limit of {MAX_ROWS:,}. Thin them.")


def fill_values(missing: Any) -> Array:
    return series(list(np.atleast_1d(missing)), "missing")


def without_fills(values: Array, missing: Array) -> Array:
    """Compares in single precision, in which a file may hold its fill value."""
    if not len(missing):
        return values
    return np.where(np.isin(values.astype(np.float32), missing.astype(np.float32)), np.nan, values)
