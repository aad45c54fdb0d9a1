"""The cells of a line, and numbers as people write them."""

import csv
import re
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError

Where = Callable[[int], str]  # Says where a row is, as in "line 12".

SPACES = r"\s+"
_COMMENT_MARKS = ("#", "%", "!", "//", "```")
# What spreadsheets write, in any language, for a formula that failed or a column that is too narrow.
SPREADSHEET_ERROR = (
    r"#(?:N/A|NV|N/[BDH]|(?:¡|¿)?[A-Z][^\s,;!?#a-z]{2,12}[!?]|#{2,}(?=\"?[,;\t]\"?[-\d]))"
)

MISSING = ("", "nan", "NaN", "NAN", "-nan", "NA", "N/A", "n/a", "na", "#N/A", "#NV", "null", "NULL",
           "None", "none", "MM", "-", "--", "---", "–", "—", "missing", "NaT", "<NA>")  # fmt: skip
_MISSING_KEYS = {text.lower() for text in MISSING}
_NUMBER = re.compile(r"[-+]?(?:(?:\d+(?:[.,' ]\d{3})*(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+]?\d+)?|inf)")
_GROUPED = r"[-+]?[1-9]\d{0,2}(?:%s\d{3})+(?:%s\d*)?"
_TYPOGRAPHY = {
    **{0xFF01 + k: 0x21 + k for k in range(94)},  # The full-width forms of ASCII.
    **str.maketrans("−–’\xa0\u202f\u2009", "--'   ", "\u200b\u200e"),
}


def clean(cell: str) -> str:
    """A cell without typography, or the marks by which spreadsheets keep it as text."""
    return cell.translate(_TYPOGRAPHY).strip().removeprefix('="').strip("\"' ")


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        line, separator = re.sub(r"[ \t]+", " ", line.strip()), " "
    try:
        row = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        row = [line[:100]]
    return [clean(cell) for cell in row]


def is_comment(line: str) -> bool:
    bare = line.lstrip(' \t"')
    return bare.startswith(_COMMENT_MARKS) and not re.match(SPREADSHEET_ERROR, bare)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING_KEYS


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the numbers show, or None if they do not: 1,013 can be read both ways."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        mark = max(votes, key=cell.rfind)
        if mark in cell and is_number(cell):
            votes[mark] += not re.fullmatch(_GROUPED % (re.escape(mark), "x"), cell)
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def to_numbers(cells: pd.Series, decimal: str | None, name: str, where: Where) -> Array:
    """A column as doubles. Text that is neither a number nor a mark for missing is an error."""
    if cells.dtype.kind in "fiu":
        return cells.to_numpy(dtype=float)
    codes, distinct = pd.factorize(cells)
    texts = [clean(cell) if isinstance(cell, str) else cell for cell in distinct]
    mark = decimal or decimal_mark(text for text in texts if isinstance(text, str))
    values = np.full(len(texts) + 1, np.nan)
    for code, text in enumerate(texts):
        try:
            values[code] = _parse(text, mark) if isinstance(text, str) else _plain(text)
        except ValueError as error:
            row = int((codes == code).argmax())
            raise InputError(
                f"{where(row)}: {str(text)[:40]!r} in column {name!r} {error}"
            ) from None
    return values[codes]


def _plain(value: object) -> float:
    if isinstance(value, bool | np.bool_):
        raise ValueError("is not a number. Leave the column out.")
    return float(value)  # type: ignore[arg-type]


def _parse(text: str, mark: str | None) -> float:
    if is_missing(text):
        return np.nan
    if not is_number(text):
        raise ValueError("is not a number. Correct it, or empty the cell.")
    if mark is None and "," in text:
        raise ValueError("can be read in two ways. Give decimal=',' or decimal='.'.")
    mark = mark or "."
    group = "[ '.]" if mark == "," else "[ ',]"
    if re.search(group, text):
        if not re.fullmatch(_GROUPED % (group, re.escape(mark)), text):
            raise ValueError(
                f"does not use the decimal mark {mark!r} of the other numbers. Mend it."
            )
        text = re.sub(group, "", text)
    return float(re.sub("[dD]", "e", text).replace(",", "."))
