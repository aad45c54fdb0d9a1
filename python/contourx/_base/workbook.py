"""Tables as an Excel workbook. Numbers stay numbers, and text stays text."""

import math
import re
from collections.abc import Mapping, Sequence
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
    return text[:_LONGEST_TEXT]


def _number_format(column: pd.Series) -> str:
    sizes = np.abs(pd.to_numeric(column, errors="coerce").to_numpy(float))
    sizes = sizes[np.isfinite(sizes)]
    if column.dtype.kind != "f" or not len(sizes) or not (sizes % 1).any():
        return "General"
    return "0.000E+00" if not 0.01 <= sizes.max() < 1e6 else "0.000" if sizes.max() < 2 else "0.00"


def write_workbook(sheets: Mapping[str, Sheet], path: PathLike) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter

    book, bold, rule = Workbook(), Font(bold=True), Border(bottom=Side("thin"))
    book.remove(book.active)
    for name, tables in sheets.items():
        if sum(len(table) for _, table in tables) > _MOST_ROWS:
            raise InputError(
                f"the sheet {name!r} would have over {_MOST_ROWS:,} rows. Save it as .csv."
            )
        sheet, row, widths = book.create_sheet(name), 1, dict[int, int]()

        def put(row: int, column: int, value: Any, sheet: Any = sheet) -> Any:
            cell = sheet.cell(row, column, value := _value(value))
            if isinstance(value, str):
                cell.data_type = "s"  # Never a formula.
            return cell

        for title, table in tables:
            if title:
                put(row, 1, title).font = Font(bold=True, size=12)
                row += 1
            for j, (header, column) in enumerate(table.items(), 1):
                head, digits = put(row, j, str(header)), _number_format(column)
                head.font, head.border = bold, rule
                side = "left" if column.dtype.kind in "Ob" else "right"
                head.alignment = Alignment(horizontal=side, vertical="bottom", wrap_text=True)
                width = max(10, min(len(str(header)), 16))
                for i, value in enumerate(column, row + 1):
                    cell = put(i, j, value)
                    cell.number_format = digits
                    if isinstance(cell.value, str):
                        width = max(width, min(len(cell.value), 90))
                        cell.alignment = Alignment(wrap_text=len(cell.value) > 90, vertical="top")
                widths[j] = max(widths.get(j, 0), width + 2)
            row += len(table) + 2
        for j, width in widths.items():
            sheet.column_dimensions[get_column_letter(j)].width = width
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    with replacing(path) as scratch:
        book.save(scratch)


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
