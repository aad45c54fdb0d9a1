"""What a design basis is asked for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from .._base.arguments import Duration
from .._base.quantities import Description
from .._contour.contour import Contour
from .._data.record import Record, as_record
from .._data.variables import Variables
from .._direct_iform.one_variable import Marginal
from .._responses.waves import PERIOD_KINDS, period_kind
from .._responses.worst_heading import WorstHeading
from .._studies.advice import in_flags
from .._studies.analysis import Analysis
from .._studies.anchored import Anchored, marginal_of
from .._studies.settings import Settings

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Study:
    table: pd.DataFrame  # Every column that is used, as it was prepared.
    variables: list[str]  # Those of the contours.
    direction: str | None
    wind: str | None
    periods: list[float]
    method: str
    settings: Settings
    time_step: Duration | None
    sectors: int
    convention: str | None
    asked_responses: dict[str, Any]
    replicates: int
    splits: int
    limits: dict[
        str, Any
    ]  # The user's, by name. Those of the settings are for the variables alone.
    anchored: bool  # Whether contours end at each variable's own return value.
    populations: pd.Series | None = None  # A label for each row of the table.
    wind_direction: str | None = None
    wind_height: float | None = None  # Metres, where the wind's name does not say.
    depth: float | None = None
    period: str | None = None  # The kind of the period, where its name does not say.
    # The tables fill it in turn, so that a letter means one thing throughout the report.
    remark_letters: dict[str, str] = field(default_factory=dict)
    _kept: dict[Any, Any] = field(default_factory=dict)

    def kept(self, work: Callable[["Study"], Result]) -> Result:
        """What several sections need is worked out once."""
        if work not in self._kept:
            self._kept[work] = work(self)
        return self._kept[work]

    @cached_property
    def columns(self) -> Variables:
        return Variables.named(self.table.columns, self.table.attrs.get("units"))

    def described(self, name: str) -> Description:
        return self.columns.descriptions[self.columns.names.index(name)]

    def record(self, *names: str) -> Record:
        """The rows that have these columns, whatever gaps the others have."""
        if (columns := tuple(dict.fromkeys(names))) not in self._kept:
            table = self.table[list(columns)]
            self._kept[columns] = as_record(table, self.time_step, populations=self.populations)
        return self._kept[columns]

    @property
    def waves(self) -> tuple[str, str] | None:
        """Hs and its period, if the contours have both. Tp goes before other periods."""
        variables = self.analysis.record.variables
        heights, periods = variables.of("hs"), variables.of("tp") or variables.periods
        return (
            (self.variables[heights[0]], self.variables[periods[0]])
            if heights and periods
            else None
        )

    @property
    def direction_pair(self) -> tuple[int, int] | None:
        """The columns of the wind's direction and the waves', where both are known."""
        if not (self.direction and self.wind_direction) or self.direction == self.wind_direction:
            return None
        return self.columns.index(self.wind_direction), self.columns.index(self.direction)

    @property
    def period_kind(self) -> str | None:
        if self.waves is None:
            return None
        known = self.described(self.waves[1]).quantity in PERIOD_KINDS
        asked = known or self.period or self.depth
        return period_kind(self.waves[1], self.period) if asked else None

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.record(*self.variables), self.settings)

    @property
    def main(self) -> str:
        return self.variables[self.analysis.record.variables.main]

    @cached_property
    def marginals(self) -> dict[str, Marginal]:
        names = dict.fromkeys([*self.variables, *filter(None, [self.wind])])
        return {
            name: marginal_of(self.record(name), self.method, self.settings, self.replicates)
            for name in names
            if not self.described(name).is_direction
        }

    def contours_of(self, analysis: Analysis) -> Anchored:
        return Anchored(analysis, self.method, self.marginals if self.anchored else {})

    @cached_property
    def contours(self) -> list[Contour]:
        if not self.anchored:
            return self.analysis.contours(self.method, self.periods)
        return list(map(self.contours_of(self.analysis).contour, self.periods))

    def contour(self, period: float) -> Contour:
        if period in self.periods:
            return self.contours[self.periods.index(period)]
        return self.contours_of(self.analysis).contour(period)

    @cached_property
    def responses(self) -> dict[str, Any]:
        found = {}
        for name, response in self.asked_responses.items():
            if isinstance(response, WorstHeading):
                response = response.on(self.contours[-1])
                name = f"{name} at {response.heading:g}°"
            found[name] = response
        return found

    def worded(self, text: str) -> str:
        """Advice in a command's own terms, if a command asked."""
        return in_flags(text) if self.table.attrs.get("command") else text
