"""Delimited text, parsed by pandas once its layout is known."""

import csv
import io
import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import DataWarning, InputError, warn
from . import cells, dates, providers
from .cells import SPACES, split
from .layout import Layout, detect, first_lines, is_value, of_provider
from .sheet import NothingHere, Options, Sheet, check_rows
from .table import Table
from .tabular import sheet_of
from .time_columns import side_by_side

_STARTS_WITH_YEAR = re.compile(r" *(19|20)\d\d[ \d]\d")
_SEPARATOR_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", SPACES: "space"}


def read_text(text: bytes, options: Options, row_word: str = "line") -> Sheet:
    check_rows(text.count(b"\n"))
    text = _with_cells_unbroken(text)
    lines = first_lines(text)
    if fields := _padded_stamp(lines):
        stamp = re.compile(rb"(?m)^( *\d{4})((?:[ \d]\d){%d})" % fields)
        text = stamp.sub(lambda found: found[1] + found[2].replace(b" ", b"0"), text)
        lines = first_lines(text)
    left_out: list[str] = []
    if sections := providers.recognise(lines[:2], ()).sections:
        text = _longest_section(text, sections, left_out)
        lines = first_lines(text)
    provider, layout = of_provider(lines) or (None, detect(lines, options.decimal))
    body, dropped = _body(text, layout)
    frame = _parse(body, layout, row_word)

    empty = np.ones(len(frame), bool)
    for _, column in frame.items():
        if empty.any():
            empty &= column.isna().to_numpy()
    line_of = np.flatnonzero(~empty)
    _check_widths(body, frame, layout, provider.optional if provider else (), row_word, dropped)

    def sheet_from(rows: Array) -> Sheet:
        form = f"{_SEPARATOR_NAMES[layout.separator]}-separated text"
        above = [line for line in layout.preamble if line != layout.header]
        tables = side_by_side(_table(frame, rows, layout, row_word), options)
        return sheet_of(tables, form, options, above, provider)

    sheet = sheet_from(line_of)
    if sheet.axes[0].times is None and len(line_of) < line_of[-1] - line_of[0] + 1:
        # Without times, a row of empty cells is the only trace of a gap.
        written = body.split(b"\n")
        rows = [i for i in range(line_of[0], line_of[-1] + 1) if written[i].strip(b" ")]
        sheet = sheet_from(np.array(rows))
    sheet.warnings += left_out + dropped
    return sheet


def plain_table(text: bytes) -> tuple[list[str], Array, str]:
    """The headers with their units, the numbers, and the lines above, of a table that is no record."""
    text = _with_cells_unbroken(text)
    layout = detect(first_lines(text), None)
    body, dropped = _body(text, layout)
    frame = _parse(body, layout, "line")
    _check_widths(body, frame, layout, (), "line", dropped)
    for doubt in dropped:
        warn(doubt, DataWarning)
    table = _table(frame, np.flatnonzero(frame.notna().any(axis=1)), layout, "line")
    # A row number that was saved with the table has no header.
    kept = [
        j
        for j, name in enumerate(table.names)
        if (name != f"column {j}" or not layout.named) and table.is_numeric(j)
    ]
    if not kept:
        raise InputError("it has no column of numbers.")
    headers = [
        f"{table.names[j]} ({table.units[j]})" if table.units[j] else table.names[j] for j in kept
    ]
    remarks = "\n".join(line for line in layout.preamble if line != layout.header)
    return headers, np.column_stack([table.numbers(j) for j in kept]), remarks


def _with_cells_unbroken(text: bytes) -> bytes:
    """The layout is found line by line, so a quoted cell near the top must not span lines."""

    def joined(found: re.Match[bytes]) -> bytes:
        return found[0].replace(b"\n", b" ")

    start = text[: 1 << 15]
    mended = re.sub(rb'(?m)(?:^|(?<=[,;\t]))"[^"\n]*\n[^"]{0,200}"(?=[,;\t]|$)', joined, start)
    return text if mended == start else mended + text[len(start) :]


def _padded_stamp(lines: list[str]) -> int:
    """How many fields of two characters follow the year, where they run together as in "2003 2 510 0"."""
    rows = list(filter(_STARTS_WITH_YEAR.match, lines[:400]))
    for fields in (5, 4, 3) if 2 * len(rows) > min(len(lines), 400) else ():
        stamp = re.compile(rf" *\d{{4}}[ 01]\d[ 0-3]\d[ 0-2]\d([ 0-5]\d){{{fields - 3}}}(?=\s)")
        if all(map(stamp.match, rows)):
            counts = {len(found[0].split()) for found in map(stamp.match, rows) if found}
            return fields if counts not in ({1}, {fields + 1}) else 0
    return 0


def _longest_section(text: bytes, header: str, warnings: list[str]) -> bytes:
    """Of tables that follow one another. The others' lines are emptied, so numbers hold."""
    preamble, *sections = re.split(f"(?m)^(?={header})".encode(), text)
    if len(sections) < 2:
        return text
    lengths = [section.count(b"\n") for section in sections]
    longest = int(np.argmax(lengths))
    warnings.append(f"it holds {len(sections)} tables, and only the longest is read.")
    return preamble + b"\n" * sum(lengths[:longest]) + sections[longest]


def _table(frame: pd.DataFrame, line_of: Array, layout: Layout, row_word: str) -> Table:
    if not len(line_of):
        raise NothingHere("it has no rows of data, only a header.")
    if len(line_of) < len(frame):
        frame = frame.iloc[line_of]
    columns = [column for _, column in frame.items()][: len(layout.names)]

    def where(row: int) -> str:
        return f"{row_word} {layout.first_row + line_of[row] + 1}"

    return Table(layout.names, layout.units, columns, where, layout.decimal, layout.named)


def _body(text: bytes, layout: Layout) -> tuple[bytes, list[str]]:
    """The lines from the first row on. Those that are not data are emptied, so numbers hold."""
    start = 0
    for _ in range(layout.first_row):
        start = text.index(b"\n", start) + 1
    body = text[start:]
    if layout.header and (header := layout.header.encode()) in body:
        for line in {header, *(line.encode() for line in layout.preamble if line.strip())}:
            body = body.replace(b"\n" + line + b"\n", b"\n\n")
    # One byte is found much faster than several.
    if any(mark[:1] in body and mark in body for mark in (b"#", b"%", b"!", b"//", b"```")):
        comment = rf'(?m)^[ \t"]*(?!{cells.SPREADSHEET_ERROR})(?:[#%!]|//|```).*$'
        body = re.sub(comment.encode(), b"", body)

    dropped = []
    end = len(body.rstrip())
    first = split(body[:4000].partition(b"\n")[0].decode(errors="replace"), layout.separator)
    for _ in range(20):
        begin = body.rfind(b"\n", 0, end) + 1
        last = body[begin:end].decode(errors="replace")
        row = split(last, layout.separator)
        if begin == 0 or len(layout.names) == 1 or not _is_footer(row, first):
            break
        if any(row):
            number = layout.first_row + body.count(b"\n", 0, begin) + 1
            dropped.append(f"line {number} is taken as a footer and left out: {last[:60]!r}.")
        body, end = body[:begin], len(body[:begin].rstrip())
    return body, dropped


def _is_footer(row: list[str], first: list[str]) -> bool:
    """A summary or a note. Where rows start with a word, one that has the first row's shape is data."""
    if not any(row):
        return True
    summary = r"(?i)(total|sum|mean|average|max|min)"
    lead = next((j for j, cell in enumerate(first) if cell and is_value(cell)), 0)
    if 0 < lead < len(row) and not cells.is_missing(row[lead]) and is_value(row[lead]):
        dated = dates.is_date(first[lead])
        if (
            dates.is_date(row[lead])
            if dated
            else row[0] == first[0] or not re.fullmatch(summary + r"(imum)?\W*", row[0])
        ):
            return False
    words = re.match(r"[^\W\d]{2}", row[0]) and not is_value(row[0])
    footnote = words and sum(map(cells.is_number, row)) <= (len(row) - 1) // 3
    return bool(footnote or re.match(summary, row[0]))


def _parse(body: bytes, layout: Layout, row_word: str) -> pd.DataFrame:
    """One row for each line. Spare columns catch trailing separators and rows that are too long."""
    first = split(
        body[: max(body.find(b"\n"), 0) or None].decode(errors="replace"), layout.separator
    )
    width = max(len(layout.names), len(first))
    # Before pandas 3.1, the fast converter can lose the last digit of a long number.
    lossy = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
    exact = (
        {"float_precision": "round_trip"} if lossy and re.search(rb"\d{15}", body[:4000]) else {}
    )
    for spare in (0, 1, 32):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                return pd.read_csv(
                    io.BytesIO(body),
                    sep=layout.separator,
                    header=None,
                    names=range(width + spare),
                    index_col=False,
                    decimal="," if layout.decimal == "," and layout.separator != "," else ".",
                    skip_blank_lines=False,
                    skipinitialspace=layout.separator not in (SPACES, "\t"),
                    keep_default_na=False,
                    na_values=cells.MISSING,
                    quoting=csv.QUOTE_MINIMAL,
                    low_memory=len(body) > 1 << 27,
                    encoding_errors="replace",
                    **exact,
                )
        except pd.errors.EmptyDataError:
            raise NothingHere("it has no rows of data, only a header.") from None
        except pd.errors.ParserError as error:
            failure = str(error)
    found = re.search(r"(line|row) (\d+)", failure)
    line = layout.first_row + (int(found[2]) + (found[1] == "row") if found else 1)
    cause = "a quotation mark is never closed" if "EOF" in failure else "there are too many cells"
    raise InputError(f"{row_word} {line}: {cause}. The file may be truncated or damaged.")


def _check_widths(
    body: bytes,
    frame: pd.DataFrame,
    layout: Layout,
    optional: Sequence[str],
    row_word: str,
    dropped: list[str],
) -> None:
    """A row with a cell too many or too few would put its values under the wrong names."""
    width = len(layout.names)
    if frame.shape[1] > width and (extra := frame.iloc[:, width:].notna().any(axis=1)).any():
        raise InputError(
            f"{row_word} {layout.first_row + int(extra.argmax()) + 1} has more than the {width}"
            " cells of the others. Mend it."
        )
    needed = width
    while (
        needed > 1
        and (layout.names[needed - 1] in (*optional, f"column {needed - 1}"))
        and layout.named
    ):
        needed -= 1
    suspects = np.flatnonzero(frame[needed - 1].isna().to_numpy())
    if not len(suspects):
        return
    lines = body.split(b"\n")

    def count(row: int) -> int:
        line = lines[row]
        if b'"' in line:
            return len(split(line.decode(errors="replace"), layout.separator))
        return len(line.split(None if layout.separator == SPACES else layout.separator.encode()))

    short = [row for row in suspects if lines[row].strip(b" \t,;") and count(int(row)) < needed]
    if not short:
        return
    first = f"{row_word} {layout.first_row + short[0] + 1}"
    at_end = not b"".join(lines[short[0] + 1 :]).strip()
    if at_end or layout.separator == SPACES:
        cause = (
            "The file is truncated: fetch it again" if at_end else "Write NaN for what is missing"
        )
        raise InputError(
            f"{first} has {count(int(short[0]))} of {needed} cells. {cause}, or delete the line."
        )
    dropped.append(
        f"{len(short):,} row(s), from {first}, end early. Their last cells count as missing."
    )
