"""What each format's reader hands over, and the options that it may need."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arguments import Array, choice, hours, number, series
from .._base.conventions import Convention
from .._base.errors import InputError
from . import zones

MAX_BYTES = 2 * 1024**3
MAX_ROWS = 50_000_000


class NothingHere(InputError):
    """A file has nothing to give, which is no fault if others have."""


@dataclass(frozen=True)
class Options:
    wanted: tuple[str | int, ...] | None = None
    time: str | int | None = None
    time_unit: str | None = None
    time_zone: str | None = None
    time_step: float | None = None  # Hours.
    dayfirst: bool | None = None
    missing: tuple[float, ...] = ()
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    point: tuple[float, float] | None = None
    station: str | None = None
    keep_flagged: bool = False
    bad_flags: tuple[float, ...] | None = None
    drop_spikes: bool = False
    words: list[str] | None = (
        None  # Gathers the words of a column of labels, which then holds their places.
    )

    @classmethod
    def checked(cls, columns: Any, given: Mapping[str, Any]) -> "Options":
        """From the arguments of `read`."""
        own = {name: value for name, value in given.items() if value is not None}
        for name, value in own.items():
            if name in ("wanted", "words") or name not in cls.__dataclass_fields__:
                raise InputError(f"{name!r} is no option of read. Check its spelling.")
            if name in ("dayfirst", "keep_flagged", "drop_spikes") and value not in (True, False):
                raise InputError(f"{name} is {value!r}. Give True or False.")
        conversions: dict[str, Callable[[Any], Any]] = {
            "time_unit": str,
            "time_zone": _zone,
            "time_step": lambda value: hours(value, "time_step"),
            "missing": lambda value: _numbers(value, "missing"),
            "decimal": lambda value: choice(value, "decimal", (".", ",")),
            "point": _point,
            "station": str,
            "bad_flags": lambda value: _numbers(value, "bad_flags"),
        }
        own |= {name: convert(own[name]) for name, convert in conversions.items() if name in own}
        if columns is not None:
            own["wanted"] = tuple([columns] if isinstance(columns, str | int) else columns)
        return cls(**own)


def _numbers(values: Any, name: str) -> tuple[float, ...]:
    listed = list(values) if np.iterable(values) and not isinstance(values, str) else [values]
    return tuple(series(listed, name).tolist())


def _zone(given: Any) -> str:
    if not zones.is_known(zone := zones.zone_of_value(str(given))):
        raise InputError(f"time_zone is {given!r}. Give one such as 'UTC+10' or 'Europe/Oslo'.")
    return zone


def _point(point: Any) -> tuple[float, float]:
    if np.shape(point) != (2,):
        raise InputError(f"point is {point!r}. Give (latitude, longitude).")
    return number(point[0], "the latitude", -90.01, 90.01), number(point[1], "the longitude")


@dataclass(frozen=True)
class Codes:
    """What a flag column's numbers mean."""

    bad: tuple[tuple[float, int, str], ...] = ()  # The value, its bit mask or 0, and its meaning.
    known: bool = False
    guessed: bool = False  # From the column's name alone.
    unsure: tuple[int, ...] = ()  # The wave height is sound, but some other column is not.
    concerns: str = ".*"  # The names of the columns that it speaks of.


@dataclass(frozen=True)
class Field:
    """One column, and what the file says of it."""

    name: str
    unit: str = ""
    axis: int = 0  # Which of the sheet's axes it lies along.
    described: str = ""  # CF's standard name or long name.
    is_text: bool = False
    fills: tuple[float, ...] = ()
    valid: tuple[float, float] = (-math.inf, math.inf)
    rounding: float = 0  # Half the step of packed values.
    flags: tuple[int, ...] = ()  # The columns that judge it.
    codes: Codes | None = None  # If it is a flag.
    grid_relative: bool = False  # A vector's component along a model's grid, and not the compass.
    convention: Convention = ""  # Of a direction.
    implausible: bool = False  # Its values cannot be of the quantity that its name suggests.
    parts: tuple[int, ...] = ()  # The columns from which it is worked out.
    formula: Callable[[Sequence[Array]], Array] | None = None  # Of those, unless they are a wind's.


@dataclass(frozen=True)
class Place:
    latitude: float = math.nan
    longitude: float = math.nan
    name: str = ""
    chosen: bool = False  # From among several in its file.

    @property
    def point(self) -> tuple[float, float] | None:
        known = math.isfinite(self.latitude + self.longitude)
        return (self.latitude, self.longitude) if known else None

    def __str__(self) -> str:
        position = f"{self.latitude:g}° N, {self.longitude:g}° E"
        if not self.name:
            return position
        return repr(self.name) + (f" at {position}" if self.point else "")


@dataclass(frozen=True)
class Axis:
    """When and where some columns were observed."""

    times: Array | None  # datetime64 in UTC, or timedelta64 for elapsed time.
    place: Place | None = None


@dataclass
class Sheet:
    """One file's variables. A column is converted only if it is asked for."""

    format: str
    fields: list[Field]
    axes: Mapping[int, Axis]
    column: Callable[[int], Array]
    notes: list[str] = field(default_factory=list)  # Kept in the table's attrs.
    warnings: list[str] = field(default_factory=list)  # Raised as DataWarning too.
    source: str = ""

    @property
    def names(self) -> list[str]:
        return [own.name for own in self.fields]


def some_of(items: Any, most: int = 8) -> str:
    """A list short enough for a message."""
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" * (len(texts) > most))


def check_bytes(size: float) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"it holds more than the limit of {MAX_BYTES // 1024**3} GiB once unpacked. Split it."
        )


def check_rows(rows: float) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"{rows:,.0f} rows are more than the limit of {MAX_ROWS:,}. Thin them.")
