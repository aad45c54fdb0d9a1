"""Excel workbooks. A sheet is laid out as freely as a text file, so it is read as one."""

import csv
import datetime
import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import import_extra
from .._base.errors import InputError
from .delimited import read_text
from .sheet import NothingHere, Options, Sheet, some_of

# A few cells beyond so many empty columns or rows are no part of the table.
_FAR_COLUMNS, _FAR_ROWS, _FEW = 30, 1000, 20
_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime):
        # Excel keeps times as fractions of a day, a little off the second.
        return (cell + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "nan" if cell in _ERRORS else " ".join(str(cell).split())


def read_excel(raw: bytes, options: Options) -> Sheet:
    modern = raw.startswith(b"PK")
    try:
        engine = import_extra("openpyxl" if modern else "xlrd", "excel", "reading Excel").__name__
        with pd.ExcelFile(io.BytesIO(raw), engine=engine) as book:
            return _first_with_data(book, options)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The engines raise many kinds for a damaged file.
        raise InputError(f"the workbook is truncated or damaged ({error}).") from None


def _rows(book: pd.ExcelFile, name: str) -> Iterator[tuple[Any, ...]]:
    if book.engine != "openpyxl":  # The old format is too small to need care.
        cells = pd.read_excel(book, name, header=None, dtype=object, na_filter=False)
        return cells.itertuples(index=False)
    sheet = book.book[name]
    sheet.reset_dimensions()  # Or every row is as long as the longest.
    return sheet.iter_rows(values_only=True)


def _near(places: Any, gap: int) -> Any:
    """Which cells lie in a run of rows or columns that holds more than a few."""
    used, which = np.unique(places, return_inverse=True)
    run = np.cumsum(np.diff(used, prepend=used[0]) > gap)[which]
    sizes = np.bincount(run)
    return (sizes[run] > _FEW) | (run == sizes.argmax())


def _as_text(book: pd.ExcelFile, name: str, warnings: list[str]) -> bytes:
    """The sheet with a line for each row. Only cells that hold something take memory."""
    rows, columns, texts = [], [], []
    for number, row in enumerate(_rows(book, name)):
        for column, cell in enumerate(row):
            if cell is not None and (text := _text(cell)):
                rows.append(number)
                columns.append(column)
                texts.append(text)
    if not texts:
        return b""
    kept = _near(rows, _FAR_ROWS) & _near(columns, _FAR_COLUMNS)
    if not kept.all():
        far = (f"row {rows[j] + 1}, column {columns[j] + 1}" for j in np.flatnonzero(~kept))
        warnings.append(f"cells far from the table are left out: {'; '.join(list(far)[:4])}.")
    lines, line_of = np.unique(np.array(rows)[kept], return_inverse=True)
    used, column_of = np.unique(np.array(columns)[kept], return_inverse=True)
    if len(lines) * len(used) > 100 * len(texts) + 1e6:
        raise InputError(f"the cells of sheet {name!r} are too scattered to be a table.")
    grid = np.full((len(lines), len(used)), "", object)
    grid[line_of, column_of] = np.array(texts, object)[kept]
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    for skipped, line in zip(np.diff(lines, prepend=-1) - 1, grid, strict=True):
        out.write(("\t\n" if len(used) > 1 else '""\n') * skipped)
        writer.writerow(line)
    return out.getvalue().encode()


def _first_with_data(book: pd.ExcelFile, options: Options) -> Sheet:
    names = [str(name) for name in book.sheet_names]
    wanted = options.sheet
    if wanted is not None and wanted not in (*names, *range(len(names))):
        raise InputError(f"there is no sheet {wanted!r}. Those present are {some_of(names, 20)}.")
    failures = []
    for name in names if wanted is None else [names[wanted] if isinstance(wanted, int) else wanted]:
        warnings: list[str] = []
        try:
            sheet = read_text(_as_text(book, name, warnings), options, f"sheet {name!r}, row")
        except InputError as error:
            if not (isinstance(error, NothingHere) or str(error) == "it is empty."):
                raise
            failures.append(error)
            continue
        timeless = sheet.axes[0].times is None and options.time_step is None
        if timeless and name != names[-1] and wanted is None:
            continue
        if wanted is None and len(names) > 1:
            warnings.append(
                f"only the sheet {name!r} of {some_of(names)} is read. For another, give sheet."
            )
        return replace(sheet, format="Excel", warnings=sheet.warnings + warnings)
    raise failures[0]
