"""The analysis of one site."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Duration, thread_limit
from .._base.errors import collected_warnings, doubt_of
from .._contour.contour import Contour
from .._data.record import TimedColumns, as_record
from .._design.findings import digest
from .._design.request import USUAL_REPLICATES, study_of
from .._studies.analysis import Analysis
from .._studies.settings import Settings
from .base import Loader
from .values import contour_values, design_values

STATUSES = ("ok", "warning", "no_data", "failed")


@dataclass(frozen=True)
class Design:
    """What the design basis is asked for at each site."""

    include: tuple[str, ...]
    direction: str | None
    wind: str | None
    sectors: int


@dataclass(frozen=True)
class Job:
    variables: list[str]  # The first of a site's columns.
    method: str
    return_periods: tuple[float, ...]
    settings: Settings
    time_step: Duration | None
    upper: str | None
    at: Mapping[str, tuple[float, ...]]
    design: Design | None

    def run(self, load: Loader) -> dict[str, Any]:
        """A site's result as plain values. Whatever goes wrong there stays there."""
        # The cluster already has a task on every CPU.
        with thread_limit(1), collected_warnings() as caught:
            try:
                columns = load()
                if any(
                    np.isnan(x[0]) and np.isnan(x).all()
                    for x in columns.values[: len(self.variables)]
                ):
                    return {"status": "no_data", "reason": "land, ice or no data"}
                result = (
                    self._design(columns, self.design) if self.design else self._analyse(columns)
                )
            except Exception as error:
                return {"status": "failed", "reason": f"{type(error).__name__}: {error}"}
        doubts = digest(caught, True) if self.design else caught
        reason = " ".join(dict.fromkeys(map(str, doubts)))
        kinds = sorted({getattr(doubt_of(warning), "kind", "other") for warning in doubts})
        return {
            "status": "warning" if reason else "ok",
            "reason": reason,
            "doubts": kinds,
            **result,
        }

    def _analyse(self, columns: TimedColumns) -> dict[str, Any]:
        record = as_record(columns, self.time_step)
        contours = Analysis(record, self.settings).contours(self.method, self.return_periods)
        values = contour_values(contours)
        values["observed_max"] = {
            name: float(np.fmax.reduce(x))
            for name, x in zip(columns.names, columns.values, strict=True)
        }
        return {
            "years": record.years,
            "units": record.variables.units,
            "values": values,
            **self._conditions(contours),
        }

    def _design(self, columns: TimedColumns, design: Design) -> dict[str, Any]:
        study, _ = study_of(
            columns.frame(),
            self.method,
            self.settings,
            variables=self.variables,
            periods=list(self.return_periods),
            direction=design.direction,
            wind=design.wind,
            sectors=design.sectors,
            replicates=USUAL_REPLICATES if "intervals" in design.include else 0,
            time_step=self.time_step,
        )
        values = design_values(study, design.include)
        values["observed_max"] = {
            name: float(study.table[name].max())
            for name in values["tail_shape"] | values["return_value"]
        }
        units = [columns.attrs["units"].get(name, "") for name in columns.names]
        return {
            "years": study.record(study.main).years,
            "units": units,
            "values": values,
            **self._conditions(study.contours),
        }

    def _conditions(self, contours: list[Contour]) -> dict[str, Any]:
        if self.upper is None:
            return {}
        tables = (contour.design_conditions(self.upper, at=self.at) for contour in contours)
        return {"conditions": [table.iloc[:, -1].tolist() for table in tables]}
