"""Finding the names and the units among the lines above a table."""

import re

from .._base.quantities import is_unit, key, quantity, split_unit
from . import dates, providers
from .cells import SPACES, is_comment, split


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


def header_of(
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
        # And so are "20200101 6 00 00", under Date and Time.
        elif (
            2 <= count <= 3
            and [key(cell) for cell in row[:2]] == ["date", "time"]
            and all(map(str.isdigit, data[1 : count + 1]))
        ):
            row[1:2] = ["hour", "minute", "second"][:count]
        wide_enough = len(row) == width if separator == SPACES else len(row) >= min(filled, width)
        if separator == SPACES and len(row) > width and not is_comment(line):
            wide_enough = len(row) <= width + 2 and all(len(cell) < 12 for cell in row)
        return row if wide_enough and 2 * sum(map(bool, row)) >= min(filled, width) else None

    lines = [line for line in reversed(above) if re.search(r"[^\W_]|°", line)]
    lines.sort(key=is_comment)
    rows = [(line, row) for line in lines if (row := fitted(line))]
    if not rows:
        return "", [], []
    if (place := _row_of_names([row for _, row in rows], width)) > 1 or (
        place and len(rows[0][1]) > width
    ):
        skipped, (line, row) = [row for _, row in rows[:place]], rows[place]
        return _named(
            line, row, max((_units_in(other, width) for other in skipped), key=_count_units)
        )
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
    return _named(*rows[0], units)


def _named(line: str, row: list[str], units: list[str]) -> tuple[str, list[str], list[str]]:
    names, in_names = (list(part) for part in zip(*map(split_unit, row), strict=True))
    units = units + [""] * (len(names) - len(units))
    return line, names, [first or second for first, second in zip(in_names, units, strict=False)]


def _row_of_names(rows: list[list[str]], width: int) -> int:
    """Counted upwards from the data. Loggers put lines of units, statistics or codes under the names."""
    for place, row in enumerate(rows[:4]):
        names = [cell for cell in row if not is_unit(cell)]
        if any(quantity(name) or re.search("time|date", key(name)) for name in names):
            return place if len(row) == width else 0
    return 0


def _count_units(row: list[str]) -> int:
    return sum(map(is_unit, row))


def _units_in(row: list[str], width: int) -> list[str]:
    """A line of units, or MIKE's: three codes for each item, of which the second is its unit."""
    if len(row) == 3 * width - 2 and key(row[0]) == "unit":
        return ["", *(providers.EUM_UNITS.get(code, f"EUM unit {code}") for code in row[2::3])]
    return [cell.strip("()[] ") for cell in row] if len(row) == width and _count_units(row) else []
