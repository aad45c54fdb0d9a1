"""What a design basis is asked for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from .._base.arguments import Duration
from .._base.quantities import Description
from .._contour.contour import Contour
from .._data.record import Record, as_record
from .._data.variables import Variables
from .._direct_iform.one_variable import Marginal
from .._responses.worst_heading import WorstHeading
from .._studies.advice import in_flags
from .._studies.analysis import Analysis
from .._studies.anchored import Anchored, marginal_of
from .._studies.settings import Settings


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

    @cached_property
    def columns(self) -> Variables:
        return Variables.named(self.table.columns, self.table.attrs.get("units"))

    def described(self, name: str) -> Description:
        return self.columns.descriptions[self.columns.names.index(name)]

    def record(self, *names: str) -> Record:
        """The rows that have these columns, whatever gaps the others have."""
        return as_record(self.table[list(dict.fromkeys(names))], self.time_step)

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
