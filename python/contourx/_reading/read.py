"""`contourx.read`: any supported files as one sorted record."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from .._base.arguments import Duration
from .._base.errors import InputError
from .._base.files import PathLike
from .assembly import columns_of, loaded, naming
from .delimited import read_text
from .excel import read_excel
from .matlab import read_matlab
from .netcdf import read_netcdf
from .netcdf_files import MARKS, is_netcdf
from .parquet import read_parquet
from .sheet import NothingHere, Options, Sheet, check_bytes, check_rows
from .sources import as_utf8, expand, members, open_zip, text_of, unpack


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
    station: str | int | None = None,
    time_unit: str | None = None,
    time_zone: str | None = None,
    keep_flagged: bool = False,
    bad_flags: Iterable[float] | float | None = None,
    drop_spikes: bool = False,
) -> pd.DataFrame:
    """Read files, folders or globs into one table with a sorted DatetimeIndex, in UTC.

    Missing values are NaN. `attrs` holds the "units", the "format", and "notes" on what was done.
    docs/input.md lists the formats.

    Args:
        paths: One or more files, folders, globs or zip archives.
        columns: Names in any case or spacing, common names such as "Hs", or positions counted from
            0 without the time. By default, every column of numbers.
        time: The time column, if it is not found by itself.
        time_step: For a file with no time. Its rows then count from 1970-01-01.
        dayfirst: Whether 01/02/2020 is in February, where no date in the file settles it.
        missing: Numbers that stand for a missing value, such as 99.
        decimal: "." or ",", where the numbers do not settle it.
        encoding: The code page, if it is neither Unicode nor Windows-1252.
        sheet: The sheet of an Excel workbook.
        point: (latitude, longitude), where there are several places. The nearest with data is read.
        station: The name or number by which the files call the place.
        time_unit: Of times that are numbers, such as "hours since 1900-01-01", "matlab" or "h".
        time_zone: Of local times, such as "UTC+10" or "Europe/Oslo", in place of what the file
            says.
        keep_flagged: Keep the values that a quality flag, a valid range or a usual fill value would
            turn into gaps.
        bad_flags: The codes of a quality flag that mark a value as bad, in place of the file's.
        drop_spikes: Turn lone spikes and impossibly steep seas into gaps, as `drop_spikes` does.

    Returns:
        A column for each variable, indexed by time.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
    """
    given = {name: value for name, value in locals().items() if name not in ("paths", "columns")}
    return read_files(paths, Options.checked(columns, given))


def read_labels(
    paths: PathLike | Iterable[PathLike], column: str | int, given: Mapping[str, Any]
) -> pd.Series:
    """A column of words or numbers, by time. `given` holds options of `read`."""
    words: list[str] = []
    options = replace(Options.checked(column, given), words=words, drop_spikes=False)
    values = read_files(paths, options).iloc[:, 0]
    return values.map(
        lambda value: words[int(value)] if words else f"{value:g}", na_action="ignore"
    )


def read_files(paths: PathLike | Iterable[PathLike], options: Options) -> pd.DataFrame:
    files, warnings = expand(paths)
    sheets: list[Sheet] = []
    empty: list[InputError] = []
    rows = 0
    for path in files:
        for source, content in _contents(path, warnings):
            try:
                with naming(source):
                    sheets.append(
                        replace(loaded(_open(source, content, options), options), source=source)
                    )
                    rows += sum(
                        len(a.times) for a in sheets[-1].axes.values() if a.times is not None
                    )
                    check_rows(rows)
            except NothingHere as error:
                empty.append(error)
    if not sheets:
        raise InputError(str(empty[0]) + " Nor has any other file." * (len(empty) > 1))
    return columns_of(
        sheets, options, warnings + [f"{error} It is left out." for error in empty]
    ).frame()


def _contents(path: Path, warnings: list[str]) -> Iterator[tuple[str, Path | bytes]]:
    """A file, or each file in an archive. NetCDF stays on disk, as little of it may be needed."""
    source = text_of(path)
    if is_netcdf(path):
        yield source, path
        return
    with naming(source):
        check_bytes(path.stat().st_size)
        raw = unpack(path.read_bytes())
        archive = open_zip(raw) if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")) else None
        if archive is None or any(name.startswith("xl/") for name in archive.namelist()):
            yield source, raw
            return
        skipped: list[str] = []
        for name, member in members(archive, skipped):
            yield f"{source}/{name}", unpack(member)
        warnings += [f"in {source}, {text}" for text in skipped]


def _open(source: str, content: Path | bytes, options: Options) -> Sheet:
    if isinstance(content, Path) or content.startswith(MARKS):
        return read_netcdf(content, options)
    if content.startswith(b"MATLAB ") or (source.endswith(".mat") and b"\0" in content[:20]):
        return read_matlab(content, options)
    if content.startswith(b"PK\x03\x04"):
        if not any(name.startswith("xl/") for name in open_zip(content).namelist()):
            raise InputError("it is an archive within an archive. Unpack the outer one first.")
        return read_excel(content, options)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return read_excel(content, options)
    if content.startswith(b"PAR1") and b"\0" in content[:200]:
        return read_parquet(content, options)
    notes: list[str] = []
    sheet = read_text(as_utf8(content, options.encoding, notes), options)
    sheet.notes += notes
    return sheet
