"""Tables as an Excel workbook. Numbers stay numbers, and text stays text."""

import functools
import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .errors import InputError
from .files import PathLike, replacing

Sheet = Sequence[tuple[str, pd.DataFrame]]  # Tables one under another, each with its title.
_MOST_ROWS, _LONGEST_TEXT = 1_000_000, 32_000


def _value(cell: Any) -> Any:
    if isinstance(cell, np.generic):
        cell = cell.item()
    if cell is None or cell is pd.NaT or (isinstance(cell, float) and math.isnan(cell)):
        return None
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int) or (isinstance(cell, float) and math.isfinite(cell)):
        return cell
    text = re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(cell))
    # The writer takes text within these tags as its own markup.
    return ("\u200b" + text if text.startswith("<r>") else text)[:_LONGEST_TEXT]


def _number_format(column: pd.Series) -> str:
    sizes = np.abs(pd.to_numeric(column, errors="coerce").to_numpy(float))
    sizes = sizes[np.isfinite(sizes)]
    if column.dtype.kind != "f" or not len(sizes) or not (sizes % 1).any():
        return "General"
    return "0.000E+00" if not 0.01 <= sizes.max() < 1e6 else "0.000" if sizes.max() < 2 else "0.00"


def _write_sheet(sheet: Any, tables: Sheet, style: Callable[..., Any]) -> None:
    row, widths = 0, dict[int, int]()
    for title, table in tables:
        if title:
            sheet.write_string(row, 0, _value(title), style(bold=True, font_size=12))
            row += 1
        for j, (header, column) in enumerate(table.items()):
            side = "left" if column.dtype.kind in "Ob" else "right"
            sheet.write_string(
                row, j, _value(str(header)), style(bold=True, bottom=1, align=side, text_wrap=True)
            )
            digits, width = (
                style(num_format=_number_format(column)),
                max(10, min(len(str(header)), 16)),
            )
            for i, value in enumerate(map(_value, column), row + 1):
                if isinstance(value, str) and value:  # Never a formula or a link.
                    sheet.write_string(i, j, value, style(text_wrap=len(value) > 90, valign="top"))
                    width = max(width, min(len(value), 90))
                elif value not in (None, ""):
                    sheet.write_number(i, j, value, digits)
            widths[j] = max(widths.get(j, 0), width + 2)
        row += len(table) + 2
    for j, width in widths.items():
        sheet.set_column(j, j, width)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def write_workbook(sheets: Mapping[str, Sheet], path: PathLike) -> None:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    book = Workbook(content, {"in_memory": True})
    style = functools.cache(lambda **properties: book.add_format(properties))
    for name, tables in sheets.items():
        if sum(len(table) for _, table in tables) > _MOST_ROWS:
            raise InputError(
                f"the sheet {name!r} would have over {_MOST_ROWS:,} rows. Save it as .csv."
            )
        _write_sheet(book.add_worksheet(name), tables, style)
    book.close()
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def facts_table(facts: Mapping[str, Any]) -> pd.DataFrame:
    def shown(value: Any, inner: bool = False) -> Any:
        if isinstance(value, Mapping):
            return "; ".join(f"{name} = {shown(item, True)}" for name, item in value.items())
        if isinstance(value, list | tuple | np.ndarray):
            return ", ".join(str(shown(item, True)) for item in value)
        return f"{value:.4g}" if inner and isinstance(value, float) else value

    return pd.DataFrame(
        {"item": list(facts), "value": pd.Series([shown(v) for v in facts.values()], dtype=object)}
    )
