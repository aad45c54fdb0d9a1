"""A column without its fill values, and those that are flagged as bad or out of range."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._base.arguments import Array
from .._base.quantities import NOT_NEGATIVE, key, quantity
from . import providers
from .sheet import Codes, Field, Options, Sheet, some_of


def without_fills(values: Array, fills: Sequence[float], rounding: float = 0) -> Array:
    """Compares in single precision, in which a file may hold its fill value."""
    for fill in fills:
        if (found := _equal(values, fill, rounding)).any():
            values = np.where(found, np.nan, values)
    return values


def _equal(values: Array, fill: float, rounding: float = 0) -> Array:
    slack = max(rounding, 1e-7 * abs(fill))
    return values == fill if np.isinf(fill) else (values >= fill - slack) & (values <= fill + slack)


def _extent(values: Array) -> tuple[float, float]:
    return np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)


class Screen:
    """Screens the columns of many sheets, and says once what went."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._dropped: dict[str, Counter[str]] = {}
        self._doubts: list[str] = []
        self._screened: dict[tuple[int, int], Array] = {}

    def column(self, sheet: Sheet, place: int) -> Array:
        """A column may serve several others, and what it loses is counted once."""
        if (known := (id(sheet), place)) not in self._screened:
            self._screened[known] = self._column(sheet, place)
        return self._screened[known]

    def _column(self, sheet: Sheet, place: int) -> Array:
        own = sheet.fields[place]
        values = without_fills(sheet.column(place), self._options.missing)
        values = without_fills(values, own.fills, own.rounding)
        if self._options.keep_flagged or own.codes:
            return values
        values = self._within_range(self._without_usual_fills(values, own), own)
        understood = any((sheet.fields[j].codes or Codes()).known for j in own.flags)
        for j in own.flags:
            values = self._unflagged(values, own, sheet.fields[j], sheet.column(j), understood)
        return values

    def warnings(self) -> list[str]:
        dropped = [
            f"these values are taken as gaps, because {reason}: "
            + some_of(f"{count:,} of {name!r}" for name, count in counts.items())
            + ". To keep them, give keep_flagged=True (--keep-flagged)."
            for reason, counts in self._dropped.items()
        ]
        return dropped + list(dict.fromkeys(self._doubts))

    def _drop(self, values: Array, rows: Array, own: Field, reason: str) -> Array:
        if count := int((rows & ~np.isnan(values)).sum()):
            self._dropped.setdefault(reason, Counter())[own.name] += count
            return np.where(rows, np.nan, values)
        return values

    def _without_usual_fills(self, values: Array, own: Field) -> Array:
        """A real value has others near it, so a fill is one that stands far from all the rest."""
        low, high = _extent(values)
        if max(-low, high) > providers.HUGE and low <= high:
            huge = np.abs(values) > providers.HUGE
            values = self._drop(values, huge, own, f"{values[huge][0]:g} is a usual fill value")
            low, high = _extent(values)
        if low < 1e-30:
            for fill in np.intersect1d(values[np.abs(values) < 2e-30], providers.TINY_FILLS):
                values = self._drop(values, values == fill, own, f"{fill:g} is a usual fill value")
        if providers.is_like(providers.LONGITUDE, key(own.name)):
            return values
        if low <= max(providers.LOW_FILLS):
            floor = 0 if quantity(own.name) in NOT_NEGATIVE else None
            values = self._without_far(values, own, providers.LOW_FILLS, floor)
        if any(
            _equal(np.array(high), fill, own.rounding) for fill in providers.HIGH_FILLS if high > 99
        ):
            values = self._without_far(values, own, providers.HIGH_FILLS, None)
        return values

    def _without_far(
        self, values: Array, own: Field, fills: Sequence[float], reach: float | None
    ) -> Array:
        """`reach` is how far real values go towards the fills, if that is known."""
        sign = np.sign(fills[0])
        far = values[sign * values > 98]
        found = [fill for fill in fills if _equal(far, fill, own.rounding).any()]
        if reach is None:
            others = sign * without_fills(values, found, own.rounding)
            if sign > 0 and np.isnan(others).all() and not quantity(own.name):
                return values
            reach = np.nanmax(others, initial=0)
        for fill in found:
            if reach < abs(fill) / 2:
                rows = _equal(values, fill, own.rounding)
                values = self._drop(values, rows, own, f"{fill:.10g} is a usual fill value")
        return values

    def _within_range(self, values: Array, own: Field) -> Array:
        low, high = own.valid
        if np.isinf(own.valid).all():
            return values
        outside = values < low - max(own.rounding, 1e-6 * abs(low))
        outside |= values > high + max(own.rounding, 1e-6 * abs(high))
        return self._drop(values, outside, own, "they lie outside the file's valid range")

    def _unflagged(
        self, values: Array, own: Field, flag: Field, marks: Array, understood: bool
    ) -> Array:
        codes = flag.codes or Codes()
        if self._options.bad_flags is not None and not flag.is_text:
            codes = Codes(tuple((code, 0, "bad") for code in self._options.bad_flags), True)
        marks = without_fills(marks, flag.fills)
        seen = np.unique(marks[~np.isnan(marks)]) if codes.guessed or not codes.known else marks[:0]
        # On the common scale 0 is unchecked and 1 is good, but many write 0 for good and 1 for bad.
        other_scale = codes.guessed and not np.isin(seen, range(10)).all()
        two_ways = codes.guessed and {0, 1} <= set(seen)
        two_ways = two_ways and (len(seen) == 2 or (marks == 0).sum() > (marks == 1).sum())
        if other_scale or two_ways or not (codes.known or understood):
            listed = "" if flag.is_text else f" ({some_of(f'{code:g}' for code in seen)})"
            self._doubts.append(
                f"{flag.name!r} looks like a quality flag, but nothing says what its codes{listed}"
                " mean, so bad values may be in the record. Look them up, and give those to drop"
                " as bad_flags (--bad-flags)."
            )
        for value, mask, meaning in () if other_scale else codes.bad:
            rows = (np.nan_to_num(marks).astype(np.int64) & mask if mask else marks) == value
            code = "" if flag.is_text else f" ({value:g})"
            values = self._drop(values, rows, own, f"{flag.name!r} marks them as {meaning}{code}")
        if quantity(own.name) != "hs" and np.isin(marks[~np.isnan(values)], codes.unsure).any():
            self._doubts.append(
                f"rows in which {flag.name!r} is one of {some_of(codes.unsure)} are kept. Their wave"
                " heights are sound, but another column may not be. To drop them, give all the"
                " codes to drop as bad_flags (--bad-flags)."
            )
        return values
