"""Dates and times written as text."""

import re
from collections.abc import Iterator
from typing import Any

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
_CLOCK = r"(\d\d?)(?:[:.h -]?(\d\d)(?:[:. -]?(\d\d(?:[.,]\d+)?))?)?"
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
_SPACED = re.compile(r"[12]\d{3} +[01]?\d +[0-3]?\d( +\d\d?){0,3}|[12]\d{7} \d\d(\d\d){0,2}")
_ROWS_AT_ONCE = 1 << 16
_LONGEST = 64
_YEAR_FIRST, _DAY_FIRST, _MONTH_FIRST, _OPEN = range(4)
_ELAPSED = re.compile(r"-?\d+ days?,? *(\+?\d+:\d\d:\d\d(\.\d+)?)?")


def is_date(cell: str) -> bool:
    found = _STAMP.fullmatch(cell)
    plain = re.fullmatch(r"[\d., ]*", cell) and cell.count(".") < 2
    if found is None or (plain and not _SPACED.fullmatch(cell)):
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
    """UTC times, with NaT for text that is none."""
    date = np.full((3, len(cells)), np.nan, np.float32)
    seconds, order = np.zeros(len(cells)), np.zeros(len(cells), np.int8)
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        texts = cells.iloc[start : start + _ROWS_AT_ONCE].to_numpy(object, na_value="")
        for shape, rows, letters in _by_shape(texts):
            if found := _STAMP.fullmatch(shape):
                at = start + rows
                date[:, at], seconds[at], order[at] = _fields(found, letters)

    unsettled = order == _OPEN
    if unsettled.any():
        day_leads = _day_leads(date[0], date[1], unsettled, cells, dayfirst, where)
        order[unsettled] = _DAY_FIRST if day_leads else _MONTH_FIRST
        _check_unswapped(date, order, cells, where)
    times = np.empty(len(cells), "M8[ms]")
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        own = slice(start, start + _ROWS_AT_ONCE)
        a, b, c = date[:, own].astype(float)
        year, month, day = a, b, c
        if (order[own] != _YEAR_FIRST).any():
            year = np.where(order[own] == _YEAR_FIRST, a, full_years(c))
            month = np.where(order[own] == _MONTH_FIRST, a, b)
            day = np.choose(order[own], (c, a, b))
        times[own] = from_parts(year, month, day, seconds[own])
    return times


def _check_unswapped(date: Array, order: Array, cells: pd.Series, where: Where) -> None:
    """A spreadsheet in another locale swaps the days up to 12 with their months, and leaves the rest as text."""
    converted = (order == _YEAR_FIRST) & ~np.isnan(date[0])
    if not converted.any() or (date[2, converted] > 12).any():
        return
    day_leads = order == _DAY_FIRST
    years = np.where(converted, date[0], full_years(date[2]))
    left = np.where(day_leads, 31 * date[1] + date[0], 31 * date[0] + date[1])

    def travel(within_year: Array) -> float:
        return float(
            np.nansum(np.abs(np.diff(372.0 * years + np.where(converted, within_year, left))))
        )

    if travel(31 * date[2] + date[1]) < travel(31 * date[1] + date[2]):
        row = int((converted & (date[1] != date[2])).argmax())
        raise InputError(
            f"{where(row)}: {cells.iloc[row]!r} seems to have its day and month swapped. A spreadsheet"
            " made dates of the days up to 12 only, and left the others as text. Use the file from"
            " which it was made, or import that again with the right order of day and month."
        )


def _by_shape(texts: Array) -> Iterator[tuple[str, Array, Array]]:
    """Texts that differ only in their digits: their shape, their rows and their characters.

    A file has few shapes, so the pattern is matched once for each, and not for each row.
    """

    def characters(own: Any) -> Array:
        width = min(max(map(len, own)), _LONGEST) or 1
        return np.array(own, f"U{width}").view(np.uint32).reshape(len(own), width)

    if pd.api.types.infer_dtype(texts) != "string":
        texts = np.array([str(text) for text in texts], object)
    letters = characters(texts)
    if letters.max() > 127:
        letters = characters([clean(text) for text in texts])
    shapes = np.where(letters - ord("0") < 10, np.uint32(ord("0")), letters)
    labels = shapes.view(f"U{shapes.shape[1]}").ravel()
    if (shapes == shapes[0]).all():
        groups = {labels[0]: np.arange(len(labels))}
    else:
        groups = pd.Series(labels).groupby(labels.astype(object), sort=False).indices
    for label, rows in groups.items():
        shape = clean(str(label))
        own = letters if len(groups) == 1 else letters[rows]
        yield shape, rows, own[:, str(label).find(shape) :]


def _fields(found: re.Match[str], letters: Array) -> tuple[Array, Array, int]:
    """The date's three numbers as written, the seconds after midnight in UTC, and their order."""

    def value(group: int) -> Array:
        text, total = found[group] or "", np.zeros(len(letters))
        if text[:1].isalpha():
            return total + _MONTHS.get(text[:3].lower(), np.nan)
        whole = len(re.split("[.,]", text)[0])
        for place, mark in enumerate(text):
            if mark == "0":
                power = whole - place - (place < whole)
                total += (letters[:, found.start(group) + place] - ord("0")) * 10.0**power
        return total

    first = found[1] or ""
    if found[4] or (len(first) == 4 and first.isdigit()):
        order = _YEAR_FIRST
    else:
        order = _DAY_FIRST if found[2].isalpha() else _MONTH_FIRST if first.isalpha() else _OPEN
    hour = value(7)
    if found[10]:
        hour = np.where(hour > 12, np.nan, hour % 12 + 12 * (found[10].lower() == "p"))
    seconds = seconds_of_day(hour, value(8), value(9))
    if found[11]:
        seconds -= (-60 if found[11] == "-" else 60) * (60 * value(12) + value(13))
    return np.array([value(group + 3 * bool(found[4])) for group in (1, 2, 3)]), seconds, order


def _day_leads(
    a: Array, b: Array, rows: Array, cells: pd.Series, dayfirst: bool | None, where: Where
) -> bool:
    if dayfirst is not None:
        return dayfirst
    must, must_not = rows & (a > 12), rows & (b > 12)
    if must.any() and must_not.any():
        one, other = int(must.argmax()), int(must_not.argmax())
        raise InputError(
            f"{where(one)} has the day first ({cells.iloc[one]!r}), but {where(other)} has the month"
            f" first ({cells.iloc[other]!r}). Write the dates one way."
        )
    if not must.any() and not must_not.any() and (unsure := rows & (a != b)).any():
        row = int(unsure.argmax())
        raise InputError(
            f"{where(row)}: day and month are ambiguous in {cells.iloc[row]!r} and every other date."
            " Give dayfirst=True or dayfirst=False (--dayfirst or --monthfirst)."
        )
    return bool(must.any())
