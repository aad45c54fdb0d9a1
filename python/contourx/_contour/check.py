"""One line of a contour's review."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from .._base.errors import FarBeyondWarning, FitWarning, UnphysicalWarning

RETURN_PERIOD, PHYSICAL = "return period", "physical range"


@dataclass(frozen=True)
class Check:
    name: str
    variable: str
    found: float
    limit: float
    meaning: str  # Of the figure that was found.
    doubt: str = ""  # Why it failed, and what helps.

    def __post_init__(self) -> None:
        for name in ("found", "limit"):
            object.__setattr__(self, name, float(getattr(self, name)))

    @property
    def category(self) -> type[FitWarning]:
        kinds = {RETURN_PERIOD: FarBeyondWarning, PHYSICAL: UnphysicalWarning}
        return kinds.get(self.name, FitWarning)


def table_of(checks: Sequence[Check]) -> pd.DataFrame:
    rows = [
        (
            c.name,
            c.variable,
            c.found,
            c.limit,
            "failed" if c.doubt else "passed",
            c.doubt or c.meaning,
        )
        for c in checks
    ]
    return pd.DataFrame(rows, columns=["check", "variable", "found", "limit", "verdict", "note"])
