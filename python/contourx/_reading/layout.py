"""Working out, from its first lines, how a delimited text is laid out."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from .._base.errors import InputError
from .._base.quantities import is_unit, split_unit
from . import cells, dates

SPACES = r"\s+"
COMMENT_MARKS = ("#", "%", "!", "//", "```")
_SAMPLE_LINES = 400


@dataclass(frozen=True)
class Layout:
    separator: str
    decimal: str | None  # None where the first lines do not show it.
    first_row: int  # The number of lines before the data.
    names: list[str]
    units: list[str]
    named: bool
    preamble: list[str]
    header: str = ""


def split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        line, separator = re.sub(r"[ \t]+", " ", line.strip()), " "
    try:
        row = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        row = [line[:100]]
    return [cells.clean(cell) for cell in row]


def is_value(cell: str) -> bool:
    tests = (
        cells.is_number,
        cells.is_missing,
        dates.is_date,
        dates.is_time_of_day,
        dates.is_elapsed,
    )
    return len(cell) < 60 and any(test(cell) for test in tests)


def is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith(COMMENT_MARKS) and not line.startswith(("#N/A", "#NV"))


def first_lines(text: bytes) -> list[str]:
    """Enough whole lines to get past a long preamble."""
    size = 1 << 15
    while True:
        lines = text[:size].decode(errors="replace").split("\n")
        if size >= len(text):
            return lines
        if (
            size >= 1 << 22
            or sum(not is_comment(line) and bool(line) for line in lines) > _SAMPLE_LINES
        ):
            return lines[:-1]
        size *= 4


def detect(lines: list[str], decimal: str | None) -> Layout:
    used = [i for i, line in enumerate(lines) if line.strip(' \t,;"') and not is_comment(line)]
    if not any(line.strip() for line in lines):
        raise InputError("it is empty.")
    used = used[:_SAMPLE_LINES]
    late = [lines[i] for i in used[len(used) // 2 :][-40:]]
    separator = max(("\t", ";", "|", ",", SPACES), key=lambda s: _fitness(late, s))
    rows = [split(line, separator) for line in late]
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    full = [row for row in rows if len(row) == width]
    valued = [j for j in range(width) if 2 * sum(is_value(row[j]) for row in full) > len(full)]

    def is_data(line: str) -> bool:
        row = split(line, separator)
        filled = [row[j] for j in valued if j < len(row) and row[j]]
        if filled and len(row) >= width - 1 and len(row) > 1 and dates.is_date(filled[0]):
            return True
        known = [cell for cell in filled if is_value(cell) and re.search(r"\d|nan", cell.lower())]
        wordy = sum(not is_value(cell) for cell in filled)
        return (
            len(row) >= min(width, 2)
            and len(known) > wordy
            and (
                len(filled) > 1
                or len(valued) == 1
                or (len(row) == width and not any(row[j] and j not in valued for j in range(width)))
            )
        )

    first = next((i for i in used if is_data(lines[i])), None)
    if first is None:
        raise InputError("it has no rows of data, only a header or other text.")
    if decimal is None:
        sample = [split(lines[i], separator) for i in used if i >= first][:100] + rows
        decimal = cells.decimal_mark(cell for row in sample for cell in row)
    data = split(lines[first], separator)
    header, names, units = _header(lines[:first], separator, max(width, 1), data)
    named = bool(names)
    names += [""] * (width - len(names))
    names = [name or f"column {j}" for j, name in enumerate(names)]
    units += [""] * (len(names) - len(units))
    return Layout(
        separator, decimal, first, names, units[: len(names)], named, lines[:first], header
    )


def _fitness(lines: list[str], separator: str) -> float:
    """The share of the cells that are values. Spaces also occur inside cells, so they rank last."""
    rows = [split(line, separator) for line in lines]
    if separator != SPACES and 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return -1
    filled = [cell for row in rows for cell in row if cell]
    return sum(map(is_value, filled)) / max(len(filled), 1) + 0.3 * (separator != SPACES)


def _header_cells(line: str, separator: str, width: int) -> list[str]:
    bare = re.sub(r"^\s*(?:[#%!]+|//) *", "", line)
    row = split(bare, separator)
    if separator == SPACES and len(row) != width:
        # Names with spaces in them: parted by wider gaps, or followed by a unit.
        apart = [cell.strip('"') for cell in re.split(r"\s{2,}|\t", bare.strip())]
        joined = re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", bare)
        row = min((row, apart, joined), key=lambda option: abs(len(option) - width + 0.4))
    while len(row) > width and not row[-1]:
        row.pop()
    return row


def _header(
    preamble: list[str], separator: str, width: int, data: list[str]
) -> tuple[str, list[str], list[str]]:
    """The header's line, names and units; nothing if no line above the data fits."""
    # With spaces between cells, "2020-01-01 06:00" is two of them under one name.
    clock = [j for j in range(1, len(data)) if dates.is_time_of_day(data[j])][:1]
    filled = max(j for j, cell in enumerate(data) if cell) + 1

    def fitted(line: str) -> list[str] | None:
        row = _header_cells(line, separator, width)
        if separator == SPACES and clock and len(row) == width - 1:
            row.insert(clock[0], "")
        wide_enough = len(row) == width if separator == SPACES else len(row) >= min(filled, width)
        if separator == SPACES and len(row) > width and not is_comment(line):
            wide_enough = len(row) <= width + 2 and all(len(cell) < 12 for cell in row)
        return row if wide_enough and 2 * sum(map(bool, row)) >= min(filled, width) else None

    lines = [line for line in reversed(preamble) if re.search(r"[^\W_]|°", line)]
    lines.sort(key=is_comment)
    rows = [(line, row) for line in lines if (row := fitted(line))]
    if not rows:
        return "", [], []
    units: list[str] = []
    for place, (_, row) in enumerate(rows[:-1][:2]):
        if all(is_unit(cell) or not cell for cell in row[1:]) and any(row[1:] or row):
            units = [cell.strip("()[] ") for cell in rows.pop(place)[1]]
            break
    else:
        # A units row is mostly empty where few columns have one.
        for line in lines[: lines.index(rows[0][0])]:
            row = _header_cells(line, separator, width)
            if separator == SPACES and len(row) < width:
                row = [""] * (width - len(row)) + row if clock or dates.is_date(data[0]) else []
            if any(row) and all(is_unit(cell) or not cell for cell in row):
                units = [cell.strip("()[] ") for cell in row]
    line, row = rows[0]
    names, own_units = (list(part) for part in zip(*map(split_unit, row), strict=True))
    units += [""] * (len(names) - len(units))
    return line, names, [own or other for own, other in zip(own_units, units, strict=False)]
