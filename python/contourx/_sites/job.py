"""The analysis of one site."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._base.arguments import Duration, thread_limit
from .._base.errors import collected_warnings
from .._data.record import as_record
from .._studies.analysis import Analysis
from .._studies.settings import Settings

STATUSES = ("ok", "warning", "no_data", "failed")


@dataclass(frozen=True)
class Job:
    method: str
    return_periods: tuple[float, ...]
    settings: Settings
    time_step: Duration | None
    upper: str | None
    at: Mapping[str, tuple[float, ...]]

    def run(self, load: Callable[[], pd.DataFrame]) -> dict[str, Any]:
        """A site's result as plain values. Whatever goes wrong there stays there."""
        # The cluster already has a task on every CPU.
        with thread_limit(1), collected_warnings() as doubts:
            try:
                table = load()
                if table.isna().all().any():
                    return {"status": "no_data", "reason": "land, ice or no data"}
                result = self._analyse(table)
            except Exception as error:
                return {"status": "failed", "reason": f"{type(error).__name__}: {error}"}
        reason = " ".join(dict.fromkeys(map(str, doubts)))
        return {"status": "warning" if reason else "ok", "reason": reason, **result}

    def _analyse(self, table: pd.DataFrame) -> dict[str, Any]:
        record = as_record(table, self.time_step)
        contours = Analysis(record, self.settings).contours(self.method, self.return_periods)
        result = {
            "years": record.years,
            "units": record.variables.units,
            "largest": [contour.extent().loc["max"].tolist() for contour in contours],
        }
        if self.upper is not None:
            tables = (contour.design_conditions(self.upper, at=self.at) for contour in contours)
            result["design"] = [own.iloc[:, -1].tolist() for own in tables]
        return result
