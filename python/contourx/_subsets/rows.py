"""A subset's rows of the table: its peak, what it has seen, its interval and its doubts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.errors import doubt_of
from .._contour.contour import Contour, view_of
from .._contour.points import peak_state
from .._contour.review import cut_at
from .._data.doubts import Doubt, worded
from .._direct_iform.one_variable import Level, Marginal
from .._studies.analysis import Analysis
from .._studies.anchored import Anchored, anchored_contour, marginal_of
from .pooling import Division, Rated, capped, pooled, storm_rows

# Beyond the record's length, a subset may grow by this much more than the whole record does.
_MORE_GROWTH = 1.25
_FEWEST_YEARS_SEEN = 3
_CHECKS = {
    "storms_beyond": "exceeded too often",
    "farthest_storm": "far under one storm",
    "poor_fit": "poor fit",
}


def _top(contour: Contour) -> float:
    view = view_of(contour)
    return float(view.extent(view.own.main)[1])


def _peak(contour: Contour) -> dict[str, float]:
    view = view_of(contour)
    return dict(zip(contour.names, peak_state(view, view.own.main).tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Whole:
    """The whole record, which bounds its subsets."""

    division: Division
    anchored: Anchored
    contours: Mapping[float, Contour]
    heights: Division | None

    @property
    def main(self) -> str:
        variables = self.division.record.variables
        return variables.names[variables.main]

    @cached_property
    def levels(self) -> dict[float, Level]:
        marginal = self.anchored.marginals[self.main] if self.heights else None
        return {period: marginal.level(period) for period in self.contours} if marginal else {}

    def row(self, period: float) -> dict[str, Any]:
        record, level = (self.heights or self.division).whole, self.levels.get(period)
        observed, top = record.values[:, record.variables.main].max(), _top(self.contours[period])
        return {
            self.division.kind: self.division.whole_name,
            "share (%)": 100.0,
            "storms": len(storm_rows(record, np.ones(len(record), bool))),
            "return_period": period,
            **_peak(self.contours[period]),
            "note": "",
            **_evidence(top, observed, level, period >= record.years, {}),
        }


def columns_of(whole: Whole) -> tuple[list[str], dict[str, str]]:
    """The table's columns, and their units."""
    variables = whole.division.record.variables
    of_main = ["observed max", *(["lower (5%)", "upper (95%)"] if whole.heights else [])]
    first = [whole.division.kind, "share (%)", "storms", "return_period"]
    units = {
        name: unit for name, unit in zip(variables.names, variables.units, strict=True) if unit
    }
    units |= {"return_period": "years", "observed max": variables.unit(variables.main)}
    return [*first, *variables.names, "note", "doubts", *of_main, "flags"], units


def _evidence(
    top: float, observed: float, level: Level | None, rare: bool, doubts: Mapping[str, str]
) -> dict[str, Any]:
    """`doubts` gives a sentence for each short flag. `rare` is for a value that the record should not reach."""
    found = {}
    if rare and observed > top:
        found["under the observed maximum"] = (
            f"the value is {top:.3g}, but the record has reached {observed:.3g}."
        )
    if level and level.doubt:
        found["not determined"] = level.doubt.finding
    found |= doubts
    ends = (min(level.lower, top), max(level.upper, top)) if level else ()
    return {
        "observed max": observed,
        **dict(zip(("lower (5%)", "upper (95%)"), ends, strict=False)),
        "doubts": " ".join(found.values()),
        "flags": "; ".join(found),
    }


@dataclass(frozen=True, eq=False)
class Subset:
    whole: Whole
    label: int
    note: str
    rated: Mapping[float, Rated[Contour]] = field(default_factory=dict)
    levels: Mapping[float, Rated[Level]] = field(default_factory=dict)

    @classmethod
    def fitted(cls, whole: Whole, label: int, periods: Sequence[float]) -> "Subset":
        division, method, settings = (
            whole.division,
            whole.anchored.method,
            whole.anchored.analysis.settings,
        )
        marginals: dict[Analysis, Marginal] = {}

        def level(analysis: Analysis, period: float, asked: float) -> Level:
            if analysis not in marginals:
                replicates = whole.anchored.marginals[whole.main].replicates
                marginals[analysis] = marginal_of(
                    analysis.record, method, analysis.settings, replicates
                )
            return marginals[analysis].level(period)

        def contour(analysis: Analysis, period: float, asked: float) -> Contour:
            if not levels:
                return analysis.contours(method, [period])[0]
            tops = {division.record.variables.main: levels[asked].result.value}
            return anchored_contour(analysis, method, period, tops)

        levels = (
            pooled(whole.heights, label, method, settings, periods, level)[1]
            if whole.heights
            else {}
        )
        reach, rated = pooled(division, label, method, settings, periods, contour)
        lenders = f"{reach} {division.kind}{'s' if reach > 1 else ''} on each side"
        lenders = "the whole record" if reach == len(division.names) // 2 else lenders
        return cls(whole, label, f"borrows from {lenders}" if reach else "", rated, levels)

    @cached_property
    def _facts(self) -> dict[str, Any]:
        division = self.whole.heights or self.whole.division
        record, rows = division.record, division.labels == self.label
        return {
            division.kind: division.names[self.label],
            "share (%)": 100 * rows.mean(),
            "storms": len(storm_rows(record, rows)),
            "observed max": record.values[rows, record.variables.main].max()
            if rows.any()
            else np.nan,
        }

    def _ceiling(self, period: float) -> float:
        """Few storms leave a tail's shape open, and far out that alone would set the value."""
        record, contours = self.whole.division.whole, self.whole.contours
        if period <= record.years or record.core.least(record.variables.main) < 0:
            return np.inf
        known = max(_top(self.rated[record.years].result), self._facts["observed max"])
        return _MORE_GROWTH * known * _top(contours[period]) / _top(contours[record.years])

    def _doubts(self, asked: float) -> dict[str, str]:
        division, found = self.whole.division, {}
        if (seen := division.seen[self.label]) < min(_FEWEST_YEARS_SEEN, division.record.years / 2):
            found["seldom observed"] = (
                f"the record has only {seen:.2g} years of this {division.kind}."
            )
        for warning in self.rated[asked].doubts:
            doubt = doubt_of(warning)
            # The whole record has already been doubted for its length and its shape, and calms govern no design.
            if (
                isinstance(doubt, Doubt)
                and not doubt.calm
                and doubt.kind not in ("far_beyond", "hollow")
            ):
                text = doubt.finding if self.levels else doubt.text
                return found | {_CHECKS.get(doubt.kind, "failed a check"): text}
        return found

    def row(self, period: float, asked: float, cap: float) -> tuple[dict[str, Any], Contour | None]:
        """Rated at `asked`, and within the whole record's contour for `cap`."""
        row = {**self._facts, "return_period": period, "note": self.note, "doubts": "", "flags": ""}
        if not self.rated:
            return row, None
        notes, fitted = [self.note], self.rated[asked].result
        if (rated := (self.levels or self.rated)[asked].period) > asked:
            notes.append(f"so seldom met that it is rated at {rated:.2g} years")
        contour = capped(fitted, self.whole.contours[cap])
        if (top := _top(contour)) > (ceiling := self._ceiling(asked)):
            contour, top = cut_at(contour, {view_of(contour).own.main: ceiling}), ceiling
            notes.append("held by the growth of the whole record")
        elif top < _top(fitted) * (1 - 1e-6):
            notes.append(f"capped by the {cap:g}-year contour of the whole record")
        level = self._level(asked, cap, top) if self.levels else None
        rare = asked >= self.whole.division.seen[self.label]
        evidence = _evidence(top, row["observed max"], level, rare, self._doubts(asked))
        return {
            **row,
            **_peak(contour),
            "note": "; ".join(filter(None, notes)),
            **evidence,
        }, contour

    def _level(self, asked: float, cap: float, top: float) -> Level:
        """Its interval ends no higher than the whole record's."""
        level = self.levels[asked].result
        lower = min(level.lower, top)
        upper = max(min(level.upper, self.whole.levels[cap].upper), top)
        # A mild subset can lie under the record's median, so the width is set against the value.
        doubt = _core.undetermined(self.whole.main, asked, 0, top, lower, upper)
        return Level(top, level.best, lower, upper, worded(doubt) if doubt else None)
