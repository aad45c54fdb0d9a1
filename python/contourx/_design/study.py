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
from .._studies.analysis import Analysis
from .._studies.settings import Settings


@dataclass(frozen=True, eq=False)
class Study:
    table: pd.DataFrame  # Every column that is used.
    variables: list[str]  # Those of the contours.
    direction: str | None
    wind: str | None
    periods: list[float]
    method: str
    settings: Settings
    time_step: Duration | None
    sectors: int
    convention: str | None
    responses: dict[str, Any]
    replicates: int
    splits: int

    @cached_property
    def columns(self) -> Variables:
        return Variables.named(self.table.columns, self.table.attrs.get("units"))

    def described(self, name: str) -> Description:
        return self.columns.descriptions[self.columns.names.index(name)]

    def record(self, *names: str | None) -> Record:
        return as_record(self.table[list(dict.fromkeys(n for n in names if n))], self.time_step)

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.record(*self.variables), self.settings)

    @cached_property
    def contours(self) -> list[Contour]:
        return self.analysis.contours(self.method, self.periods)

    @property
    def main(self) -> str:
        return self.variables[self.analysis.record.variables.main]

    def analysis_with(self, *names: str) -> Analysis:
        """Of other columns, for which Direct-IFORM needs no model to be chosen."""
        kept = ("separation", "exceedance", "shape_prior", "smoothing", "years", "seed", "threads")
        given = {name: value for name, value in self.settings.given.items() if name in kept}
        return Analysis(self.record(*names), Settings(given))

    @property
    def storm_method(self) -> str:
        """Direct-IFORM, with the paper's tail only where that was asked for."""
        paper = self.method == "direct-iform" and self.settings.given.get("tail") != "predictive"
        return "direct-iform" if paper else "direct-iform-predictive"
