"""Excel workbooks. A sheet is laid out as freely as a text file, so it is read as one."""

import csv
import datetime
import io
import zipfile
from dataclasses import replace
from typing import Any

import pandas as pd

from .._base.arguments import import_extra
from .._base.errors import InputError
from .delimited import read_text
from .sheet import Options, Sheet, check_bytes


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime):
        # Excel keeps times as fractions of a day, a little off the second.
        return (cell + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return " ".join(str(cell).split())


def read_excel(raw: bytes, options: Options) -> Sheet:
    modern = raw.startswith(b"PK")
    try:
        if modern:
            members = zipfile.ZipFile(io.BytesIO(raw)).infolist()
            check_bytes(sum(member.file_size for member in members))
            if not any(member.filename.startswith("xl/") for member in members):
                raise InputError("it is a zip archive and no Excel workbook. Unpack it first.")
        engine = import_extra("openpyxl" if modern else "xlrd", "excel", "reading Excel").__name__
        with pd.ExcelFile(io.BytesIO(raw), engine=engine) as book:
            return _first_with_data(book, options)
    except InputError:
        raise
    except Exception as error:  # The engines raise many kinds for a damaged file.
        raise InputError(f"the workbook is truncated or damaged ({error}).") from None


def _first_with_data(book: pd.ExcelFile, options: Options) -> Sheet:
    names = [str(name) for name in book.sheet_names]
    wanted = options.sheet
    if wanted is not None and wanted not in (*names, *range(len(names))):
        raise InputError(f"there is no sheet {wanted!r}. Those present are {', '.join(names)}.")
    failures = []
    for name in names if wanted is None else [names[wanted] if isinstance(wanted, int) else wanted]:
        text = io.StringIO()
        cells = pd.read_excel(book, name, header=None, dtype=object, na_filter=False)
        rows = cells.itertuples(index=False)
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_text, r) for r in rows)
        try:
            sheet = read_text(text.getvalue().encode(), options, f"sheet {name!r}, row")
        except InputError as error:
            if not str(error).startswith(("it is empty", "it has no rows")):
                raise
            failures.append(error)
            continue
        if (
            sheet.times is None
            and options.time_step is None
            and name != names[-1]
            and wanted is None
        ):
            continue
        if wanted is None and len(names) > 1:
            sheet.warnings.append(
                f"only the sheet {name!r} of {', '.join(names)} is read. For another, give sheet."
            )
        return replace(sheet, format="Excel")
    raise failures[0]
