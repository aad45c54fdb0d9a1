"""Working out, from its first lines, how a delimited text is laid out."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from .._base.errors import InputError
from .._base.quantities import is_unit, key, quantity, split_unit
from . import cells, dates, preamble, providers
from .providers import Provider
from .sheet import NothingHere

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


def of_provider(lines: list[str]) -> tuple[Provider, Layout] | None:
    """The layout of a provider that is known by its header."""
    for number, line in enumerate(lines[:12]):
        if provider := providers.by_header(line):
            names = [provider.renamed.get(name, name) for name in line.lstrip("#").split()]
            start, suffixes = provider.groups
            if suffixes:
                groups = np.clip(np.cumsum([n == start for n in names]) - 1, 0, len(suffixes) - 1)
                names = [name + suffixes[k] for name, k in zip(names, groups, strict=True)]
            rows = (i for i in range(number + 1, len(lines)) if re.match(r"\s*\d", lines[i]))
            first, units = next(rows, len(lines) - 1), [""] * len(names)
            return provider, Layout(SPACES, ".", first, names, units, True, lines[:first], line)
    return None


def detect(lines: list[str], decimal: str | None) -> Layout:
    used = [i for i, line in enumerate(lines) if line.strip(' \t,;"') and not is_comment(line)]
    if not any(line.strip() for line in lines):
        raise InputError("it is empty.")
    used = used[:_SAMPLE_LINES]
    used = used[_leading_table([lines[i] for i in used]) :]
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
        raise NothingHere("it has no rows of data, only a header or other text.")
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


def _leading_table(lines: list[str]) -> int:
    """How many lines belong to a table about the sites, which some providers put first."""
    if not (sites := preamble.site_table(lines[:300])):
        return 0
    start = next(i for i, line in enumerate(lines) if re.search("lat", line, re.IGNORECASE))
    end = start + len(sites) + 1
    follows = re.split(r"[,;\t]", lines[end]) if end < len(lines) - 1 else []
    is_header = len(follows) > 1 and not any(is_value(cell) for cell in follows if cell)
    return end if is_header and lines[end] not in lines[:end] else 0


def _fitness(lines: list[str], separator: str) -> float:
    """The share of the cells that are values. Spaces also occur inside cells, so they rank last."""
    rows = [split(line, separator) for line in lines]
    if separator != SPACES and 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return -1
    filled = [cell for row in rows for cell in row if cell]
    return sum(map(is_value, filled)) / max(len(filled), 1) + 0.3 * (separator != SPACES)


def _with_brackets_closed(row: list[str], separator: str) -> list[str]:
    """A separator within brackets, as in "Dir (deg, TN)", parts no columns."""

    def depth(cell: str) -> int:
        return sum(map(cell.count, "([")) - sum(map(cell.count, ")]"))

    joined: list[str] = []
    for j, cell in enumerate(row):
        if joined and depth(joined[-1]) > 0 and any(depth(own) < 0 for own in row[j : j + 4]):
            joined[-1] += f"{separator} {cell}"
        else:
            joined.append(cell)
    return joined


def _header_cells(line: str, separator: str, width: int) -> list[str]:
    bare = re.sub(r"^\s*(?:[#%!]+|//) *", "", line)
    row = split(bare, separator)
    if separator != SPACES:
        row = _with_brackets_closed(row, separator)
    elif len(row) != width:
        # Names with spaces in them: parted by wider gaps, or followed by a unit.
        apart = [cell.strip('"') for cell in re.split(r"\s{2,}|\t", bare.strip())]
        joined = re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", bare)
        bracketed = re.findall(r"[(\[][^)\]]*[)\]]|\S+", bare)
        row = min(
            (row, apart, joined, bracketed), key=lambda option: abs(len(option) - width + 0.4)
        )
    while len(row) > width and not row[-1]:
        row.pop()
    return row


def _is_units_row(row: list[str], above: list[str]) -> bool:
    """No list holds every unit, so most will do where the line above is plainly of names."""
    known = [is_unit(cell) or not cell.strip("()[] ") for cell in row]
    if all(known[1:]) and any(row[1:] or row):
        return True
    named = 2 * sum(not is_unit(cell) for cell in above if cell) > len(above)
    stated = any(is_unit(cell) for cell in row if len(cell) > 1)
    names = any(
        quantity(cell) or key(cell) in ("time", "date") for cell in row if not is_unit(cell)
    )
    return named and stated and not names


def _header(
    above: list[str], separator: str, width: int, data: list[str]
) -> tuple[str, list[str], list[str]]:
    """The header's line, names and units; nothing if no line above the data fits."""
    # With spaces between cells, "2020-01-01 06:00" is two of them under one name.
    clock = [j for j in range(1, len(data)) if dates.is_time_of_day(data[j])][:1]
    filled = max(j for j, cell in enumerate(data) if cell) + 1

    def fitted(line: str) -> list[str] | None:
        row = _header_cells(line, separator, width)
        if separator == SPACES and clock and len(row) == width - 1:
            row.insert(clock[0], "")
        # And "2020 01 01 06" is four.
        count = width - len(row) + 1 if separator == SPACES and row and not is_unit(row[-1]) else 0
        if 3 <= count <= 6 and dates.is_date(" ".join(data[:count])):
            row[:1] = ["year", "month", "day", "hour", "minute", "second"][:count]
        wide_enough = len(row) == width if separator == SPACES else len(row) >= min(filled, width)
        if separator == SPACES and len(row) > width and not is_comment(line):
            wide_enough = len(row) <= width + 2 and all(len(cell) < 12 for cell in row)
        return row if wide_enough and 2 * sum(map(bool, row)) >= min(filled, width) else None

    lines = [line for line in reversed(above) if re.search(r"[^\W_]|°", line)]
    lines.sort(key=is_comment)
    rows = [(line, row) for line in lines if (row := fitted(line))]
    if not rows:
        return "", [], []
    units: list[str] = []
    for place, (_, row) in enumerate(rows[:-1][:2]):
        if _is_units_row(row, rows[place + 1][1]):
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
