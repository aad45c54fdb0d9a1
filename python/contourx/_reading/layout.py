"""Working out, from its first lines, how a delimited text is laid out."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

import numpy as np

from .._base.errors import InputError
from .._base.quantities import is_unit
from . import cells, dates, preamble, providers
from .cells import SPACES, is_comment, split
from .header import header_of
from .providers import Provider
from .sheet import NothingHere

_SAMPLE_LINES = 400
_MOST_HEADER_LINES = 40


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


def is_value(cell: str) -> bool:
    tests = (
        cells.is_number,
        cells.is_missing,
        dates.is_date,
        dates.is_time_of_day,
        dates.is_elapsed,
    )
    return len(cell) < 60 and any(test(cell) for test in tests)


def first_lines(text: bytes) -> list[str]:
    """Enough whole lines to get past a long preamble."""
    size = 1 << 15
    while True:
        lines = text[:size].decode(errors="replace").split("\n")
        if size >= len(text):
            return lines
        rows = (line for line in lines if line and not is_comment(line))
        if size >= 1 << 22 or next(islice(rows, _SAMPLE_LINES, None), None):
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
            if first == number + 2 and len(stated := lines[number + 1].split()) == len(names):
                units = [
                    unit if is_unit(unit) and not providers.habit(provider.units, name) else ""
                    for name, unit in zip(names, stated, strict=True)
                ]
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

    def is_data(number: int) -> bool:
        row = split(lines[number], separator)
        if valued[:1] == [0] and row and not is_value(row[0] or "?") and "#" not in row[0]:
            above = (split(lines[i], separator) for i in used[:_MOST_HEADER_LINES] if i < number)
            has_header = any(
                len(other) == width and not any(map(is_value, other)) for other in above
            )
            # Such as a line of codes, or a header of frequencies or headings.
            if (len(row) > width and row[0] and any(row[width:])) or (
                not has_header and _are_labels(row)
            ):
                return False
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

    first = next((i for i in used if is_data(i)), None)
    if first is None:
        raise NothingHere("it has no rows of data, only a header or other text.")
    above = [split(lines[i], separator) for i in used if i < first]
    while above and _is_damaged_row(above[-1], above[:-1], width):
        above.pop()
        first = used[len(above)]
    if decimal is None:
        sample = [split(lines[i], separator) for i in used if i >= first][:100] + rows
        decimal = cells.decimal_mark(cell for row in sample for cell in row)
    data = split(lines[first], separator)
    header, names, units = header_of(lines[:first], separator, max(width, 1), data)
    named = bool(names)
    names += [""] * (width - len(names))
    names = [name or f"column {j}" for j, name in enumerate(names)]
    units += [""] * (len(names) - len(units))
    return Layout(
        separator, decimal, first, names, units[: len(names)], named, lines[:first], header
    )


def _is_damaged_row(row: list[str], above: list[list[str]], width: int) -> bool:
    """Whether a row under a header is of data, though words or an error have spoilt its numbers."""
    words = [cell for cell in row if not is_value(cell)]
    return (
        len(row) == width
        and 0 < len(words) < width
        and all(
            re.match(cells.SPREADSHEET_ERROR, cell) or re.search(r"\d[.,]\d", cell)
            for cell in words
        )
        and any(len(other) == width and not any(map(is_value, other)) for other in above)
    )


def _are_labels(row: list[str]) -> bool:
    """Whether words are followed by numbers that all differ."""
    numbers = list(itertools.dropwhile(lambda cell: not cells.is_number(cell), row))
    return all(map(cells.is_number, numbers)) and len(set(numbers)) == len(numbers) > 1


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
