"""`contourx.read`: any supported files as one sorted record."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, choice, hours, number
from .._base.errors import DataWarning, InputError, warn
from .._base.files import PathLike
from .._base.quantities import check_same_unit, find, key, matches
from .delimited import read_text
from .excel import read_excel
from .matlab import read_matlab
from .netcdf import read_netcdf
from .sheet import Options, Sheet, check_rows, fill_values, without_fills
from .sources import as_utf8, expand, unpack

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


@dataclass
class _Piece:
    path: Path
    times: Array
    columns: dict[str, Array]


def read(
    paths: PathLike | Iterable[PathLike],
    columns: Sequence[str | int] | str | int | None = None,
    *,
    time: str | int | None = None,
    time_step: Duration | None = None,
    dayfirst: bool | None = None,
    missing: Iterable[float] | float = (),
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    point: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """Read files, folders or globs into one table with a sorted DatetimeIndex, in UTC.

    Missing values are NaN. `attrs` holds the "units", the "format", and "notes" on what was done.
    docs/input.md lists the formats.

    Args:
        columns: Names in any case or spacing, common names such as "Hs", or positions counted
            from 0 without the time. By default, every column of numbers.
        time: The time column, if it is not found by itself.
        time_step: For a file with no time. Its rows then count from 1970-01-01.
        dayfirst: Whether 01/02/2020 is in February, where no date in the file settles it.
        missing: Numbers that stand for a missing value, such as -999.
        decimal: "." or ",", where the numbers do not settle it.
        encoding: The code page, if it is neither Unicode nor Windows-1252.
        sheet: The sheet of an Excel workbook.
        point: (latitude, longitude) in a NetCDF grid. The nearest cell with data is read.
    """
    if dayfirst not in (None, True, False):
        raise InputError(f"dayfirst is {dayfirst!r}. Give True or False.")
    if point is not None:
        if np.shape(point) != (2,):
            raise InputError(f"point is {point!r}. Give (latitude, longitude).")
        point = (number(point[0], "the latitude", -90.01, 90.01), number(point[1], "the longitude"))
    options = Options(
        None
        if columns is None
        else tuple([columns] if isinstance(columns, str | int) else columns),
        time,
        None if time_step is None else hours(time_step, "time_step"),
        dayfirst,
        None if decimal is None else choice(decimal, "decimal", (".", ",")),
        encoding,
        sheet,
        point,
    )
    files, skipped = expand(paths)
    reader = _Reader(options, fill_values(missing), len(files) > 1)
    reader.warnings += skipped
    for path in files:
        try:
            reader.add(path)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        except OSError as error:
            raise InputError(f"{path}: {error.strerror or error}.") from None
    table = reader.merged()
    for text in reader.warnings:
        warn(text, DataWarning)
    return table


def _open(path: Path, options: Options) -> Sheet:
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith(_NETCDF_MARKS):
        return read_netcdf(path, None, options)
    raw = unpack(path, start)
    if raw.startswith(_NETCDF_MARKS):
        return read_netcdf(path, raw, options)
    if raw.startswith(b"MATLAB ") or (path.suffix == ".mat" and b"\0" in raw[:20]):
        return read_matlab(raw, options)
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_excel(raw, options)
    notes: list[str] = []
    sheet = read_text(as_utf8(raw, options.encoding, notes), options)
    sheet.notes += notes
    return sheet


class _Reader:
    """Gathers the wanted columns of each file, and merges them."""

    def __init__(self, options: Options, missing: Array, several: bool) -> None:
        self.options, self.missing, self.several = options, missing, several
        self.pieces: list[_Piece] = []
        self.units: dict[str, str] = {}
        self.formats: list[str] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.absent: dict[str | int, list[tuple[Path, InputError]]] = {}
        self.location: tuple[float, float] | None = None
        self.rows = 0

    def add(self, path: Path) -> None:
        try:
            sheet = _open(path, self.options)
        except InputError as error:
            if not (self.several and str(error).startswith("it has no rows")):
                raise
            self.warnings.append(f"{path}: {error} It is left out.")
            return
        if (
            self.location
            and sheet.location
            and not np.allclose(self.location, sheet.location, atol=0.01)
        ):
            raise InputError(
                f"its nearest cell with data is at {sheet.location}, but the earlier files' is at"
                f" {self.location}. Give a point that all files cover."
            )
        self.location = self.location or sheet.location
        columns = {}
        for name, place in self._chosen(sheet, path).items():
            columns[name] = without_fills(sheet.column(place), self.missing)
            unit, known = sheet.units[place], self.units.get(name)
            check_same_unit(name, unit, known)
            self.units[name] = known or unit
        self.pieces.append(_Piece(path, self._times(sheet), columns))
        self.rows += len(self.pieces[-1].times)
        check_rows(self.rows)
        self.formats.append(sheet.format)
        self.notes += sheet.notes
        self.warnings += [f"{path}: {text}" for text in sheet.warnings]

    def _chosen(self, sheet: Sheet, path: Path) -> dict[str, int]:
        if not sheet.names:
            raise InputError("it has no columns but the time.")
        if self.options.wanted is None:
            return self._all_numeric(sheet, path)
        chosen: dict[str, int] = {}
        for order, wanted in enumerate(self.options.wanted):
            try:
                place = find(wanted, sheet.names)
            except InputError as error:
                if not self.several or not isinstance(wanted, str) or matches(wanted, sheet.names):
                    raise
                self.absent.setdefault(wanted, []).append((path, error))
                continue
            name = wanted if isinstance(wanted, str) else sheet.names[place]
            if not isinstance(wanted, str) and self.pieces and not self.absent:
                name = list(self.units)[order]
            if place in chosen.values():
                raise InputError(f"the column {sheet.names[place]!r} is asked for twice.")
            if key(name) != key(sheet.names[place]):
                sheet.notes.append(f"{name!r} is the column {sheet.names[place]!r}.")
            chosen[name if name not in chosen else f"{name} {place}"] = place
        return chosen

    def _all_numeric(self, sheet: Sheet, path: Path) -> dict[str, int]:
        if texts := [sheet.names[j] for j in sorted(sheet.text_columns)]:
            if len(texts) == len(sheet.names):
                sheet.column(0)
            self.warnings.append(f"{path}: these columns hold text and are left out: {texts}.")
        repeats = Counter(sheet.names)
        known = {key(name): name for name in self.units if name not in sheet.names}
        return {
            known.get(key(name), name) if repeats[name] == 1 else f"{name} {j}": j
            for j, name in enumerate(sheet.names)
            if j not in sheet.text_columns
        }

    def _times(self, sheet: Sheet) -> Array:
        if sheet.times is not None:
            return sheet.times
        if self.options.time_step is None:
            raise InputError(
                f"no time column was found among {', '.join(sheet.names)}. Name it with time=, or"
                " give time_step (--time-step), such as '1h'."
            )
        numeric = next(j for j in range(len(sheet.names)) if j not in sheet.text_columns)
        steps = self.rows + np.arange(len(sheet.column(numeric)))
        return np.round(steps * self.options.time_step * 3.6e6).astype("m8[ms]")

    def merged(self) -> pd.DataFrame:
        if not self.pieces:
            raise InputError(f"none of the files has rows of data. {self.warnings[-1]}")
        for wanted, failures in self.absent.items():
            if len(failures) == len(self.pieces):
                raise InputError("{}: {}".format(*failures[0]))
            self.warnings.append(
                f"{wanted!r} is not in {len(failures)} file(s), such as {failures[0][0]}."
            )
        kinds = {piece.times.dtype.kind for piece in self.pieces}
        if len(kinds) > 1:
            raise InputError("some files have dates and some only elapsed time. Read them apart.")
        stamps = [p.times.astype(f"{p.times.dtype.kind}8[ms]").view(np.int64) for p in self.pieces]
        ticks = np.concatenate(stamps)
        in_order = bool((np.diff(ticks) > 0).all())
        times = ticks
        if not in_order:
            # The stamps are nearly in order, so a merging sort is far faster than np.unique.
            times = np.sort(ticks, kind="stable")
            times = times[np.diff(times, prepend=times[:1] - 1) > 0]

        wanted_order = [str(w) for w in self.options.wanted or () if w in self.units]
        names = (
            list(self.units)
            if not self.absent
            else [*wanted_order, *(n for n in self.units if n not in wanted_order)]
        )
        values = np.full((len(names), len(times)), np.nan)
        repeated, differing = self._fill(values, names, times, stamps, in_order)
        if repeated:
            self.warnings.append(
                f"{repeated:,} rows repeat a time, up to {differing:,} of them with other values."
                " The first row of each time is kept."
            )
        table = pd.DataFrame(values.T, index=_index(times), columns=names, copy=False)
        attrs: dict[str, Any] = {
            "units": {name: unit for name, unit in self.units.items() if unit},
            "format": ", ".join(dict.fromkeys(self.formats)),
            "files": len(self.pieces),
            "sources": [piece.path.name for piece in self.pieces[:40]],
            "calendar": kinds == {"M"},
            "notes": list(dict.fromkeys(self.notes + self.warnings))[:50],
        }
        table.attrs = attrs | ({"point": self.location} if self.location else {})
        return table

    def _fill(
        self, values: Array, names: list[Any], times: Array, stamps: list[Array], in_order: bool
    ) -> tuple[int, int]:
        """Each column takes a time's first row among the files that have that column."""
        repeated = differing = 0
        places: dict[tuple[int, ...], tuple[Array, Array, Array]] = {}
        for row, name in zip(values, names, strict=True):
            have = tuple(i for i, piece in enumerate(self.pieces) if name in piece.columns)
            joined = np.concatenate([self.pieces[i].columns[name] for i in have])
            if in_order and len(joined) == len(times):
                row[:] = joined
                continue
            if have not in places:
                slots = np.searchsorted(times, np.concatenate([stamps[i] for i in have]))
                places[have] = (slots, *np.unique(slots, return_index=True))
            slots, distinct, first = places[have]
            row[distinct] = joined[first]
            repeated = max(repeated, len(slots) - len(distinct))
            differing = max(differing, int(((row[slots] != joined) & ~np.isnan(joined)).sum()))
        return repeated, differing


def _index(milliseconds: Array) -> pd.DatetimeIndex:
    """Nanoseconds, which every library expects, unless the years do not fit in them."""
    times = milliseconds.view("M8[ms]")
    fits = np.abs(milliseconds).max() < 9e12
    return pd.DatetimeIndex(times.astype("M8[ns]") if fits else times, name="time")
