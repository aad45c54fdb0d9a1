"""Dates and times written as text."""

import re

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .cells import Where, clean

_MONTHS = {
    name: number
    for number, names in enumerate(
        ["jan", "feb", "mar mär mrz", "apr", "may mai", "jun", "jul", "aug", "sep", "oct okt",
         "nov", "dec dez des"], 1
    )
    for name in names.split()
}  # fmt: skip
_PART = r"(\d{1,4}|[^\W\d]{3,9})(?:st|nd|rd|th)?"
_CLOCK = r"(\d\d?)(?:[:.h-]?(\d\d)(?:[:.-]?(\d\d(?:[.,]\d+)?))?)?"
_STAMP = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
    rf"(?:{_PART}[-/., ]+{_PART}[-/., ]+(\d{{1,4}})|(\d{{4}})(\d\d)(\d\d))\.?"
    rf"(?:(?:[-T_ ,]+|(?<=\d{{8}})){_CLOCK})? *(?:([ap])\.?m\.?)?"
    rf" *(?:Z|UTC|GMT)? *(?:([+-])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(
    r"\d+:\d\d(:\d\d([.,]\d+)?)? *([ap]\.?m\.?|z|utc|[+-][\d:]+)?", re.IGNORECASE
)
_ELAPSED = re.compile(r"-?\d+ days?,? *(\+?\d+:\d\d:\d\d(\.\d+)?)?")


def is_date(cell: str) -> bool:
    found = _STAMP.fullmatch(cell)
    if found is None or (re.fullmatch(r"[\d., ]*", cell) and cell.count(".") < 2):
        return False
    return all(part.isdigit() or part[:3].lower() in _MONTHS for part in found.groups("0")[:2])


def is_time_of_day(cell: str) -> bool:
    return _TIME_OF_DAY.fullmatch(cell) is not None


def is_elapsed(cell: str) -> bool:
    return _ELAPSED.fullmatch(cell) is not None


def full_years(years: Array) -> Array:
    """Two-digit years run from 1940, where reanalyses begin."""
    return np.where(years < 100, years + np.where(years < 40, 2000, 1900), years)


def from_parts(year: Array, month: Array, day: Array, seconds: Array) -> Array:
    """Times to the millisecond, with NaT where the parts name no moment."""
    valid = (year >= 1) & (year <= 99_999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    valid &= (year % 1 == 0) & (month % 1 == 0) & (day % 1 == 0) & np.isfinite(seconds)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).view("M8[M]")
    days = months.astype("M8[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    late = np.flatnonzero(day > 28)
    valid[late] &= days[late].astype("M8[M]") == months[late]
    times = days.astype("M8[ms]") + np.round(np.where(valid, seconds, 0) * 1000).astype(np.int64)
    times[~valid] = np.datetime64("NaT")
    return times


def seconds_of_day(hour: Array, minute: Array | float, second: Array | float) -> Array:
    total = hour * 3600 + minute * 60 + second
    valid = (hour >= 0) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 61)
    return np.where(valid & (total <= 86400), total, np.nan)


def parse_dates(cells: pd.Series, dayfirst: bool | None, where: Where) -> Array:
    """UTC times, with NaT for text that is none. The two commonest forms go straight to pandas."""
    first = str(cells.dropna().iloc[0])
    form = None
    if re.fullmatch(r"\d{4}-\d\d-\d\d-\d\d", first):
        cells, form = cells.str.slice_replace(10, 11, "T"), "%Y-%m-%dT%H"
    elif re.fullmatch(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?", first):
        form = f"%Y-%m-%d{first[10]}%H:%M" + ":%S" * (len(first) > 16)
    times = np.full(len(cells), np.datetime64("NaT"), "M8[ms]")
    if form:
        times[:] = pd.to_datetime(cells, format=form, errors="coerce", cache=False).to_numpy()
    rest = np.flatnonzero(np.isnat(times) & cells.notna().to_numpy())
    if len(rest):
        texts = [clean(str(cell)) for cell in cells.iloc[rest]]
        times[rest] = _parse_any(texts, dayfirst, lambda row: where(rest[row]))
    return times


def _parse_any(texts: list[str], dayfirst: bool | None, where: Where) -> Array:
    blank = ("",) * _STAMP.groups
    fields = [found.groups("") if (found := _STAMP.fullmatch(t)) else blank for t in texts]
    columns = [pd.factorize(np.array(column, dtype=object)) for column in zip(*fields, strict=True)]

    def read(group: int, convert: object) -> Array:
        codes, distinct = columns[group]
        return np.array([convert(text) for text in distinct])[codes]  # type: ignore[operator]

    def value(text: str) -> float:
        if text[:1].isalpha():
            return _MONTHS.get(text[:3].lower(), np.nan)
        return float(text.replace(",", ".") or 0)

    a, b, c = (read(group, value) + read(group + 3, value) for group in range(3))
    year_first = read(0, lambda text: len(text) == 4 and text.isdigit()) | read(3, bool)
    month_first, month_second = read(0, str.isalpha), read(1, str.isalpha)
    open_order = ~(year_first | month_first | month_second) & read(0, bool)
    day_leads = month_second | (open_order & _day_leads(a, b, open_order, texts, dayfirst, where))
    year = np.where(year_first, a, full_years(c))
    month = np.where(year_first | day_leads, b, a)
    day = np.where(year_first, c, np.where(day_leads, a, b))

    hour, half = read(6, value), read(9, str.lower)
    hour = np.where(half == "", hour, np.where(hour > 12, np.nan, hour % 12 + 12 * (half == "p")))
    offset = np.where(read(10, str) == "-", -60, 60) * (60 * read(11, value) + read(12, value))
    return from_parts(
        year, month, day, seconds_of_day(hour, read(7, value), read(8, value)) - offset
    )


def _day_leads(
    a: Array, b: Array, rows: Array, texts: list[str], dayfirst: bool | None, where: Where
) -> bool:
    if dayfirst is not None:
        return dayfirst
    must, must_not = rows & (a > 12), rows & (b > 12)
    if must.any() and must_not.any():
        one, other = int(must.argmax()), int(must_not.argmax())
        raise InputError(
            f"{where(one)} has the day first ({texts[one]!r}), but {where(other)} has the month"
            f" first ({texts[other]!r}). Write the dates one way."
        )
    if not must.any() and not must_not.any() and (unsure := rows & (a != b)).any():
        row = int(unsure.argmax())
        raise InputError(
            f"{where(row)}: day and month are ambiguous in {texts[row]!r} and every other date."
            " Give dayfirst=True or dayfirst=False (--dayfirst or --monthfirst)."
        )
    return bool(must.any())
