"""What a comparison found, and what its report needs besides."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._base.errors import ExtrapolationWarning, FitError, FitWarning, InputError, warn
from .._base.files import PathLike
from .._base.versions import versions
from .._base.workbook import facts_table, write_workbook
from .._contour.contour import Contour
from .._contour.figures import plot_contours
from .._contour.points import labelled
from .._data.record import Record
from .._drawing.style import method_title
from .analysis import Analysis
from .methods import METHODS
from .validation import Validation, validated

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    table: pd.DataFrame
    contours: dict[str, Contour]
    return_period: float
    response_based: float | None
    warnings: tuple[str, ...]
    analysis: Analysis
    data: pd.DataFrame
    holdout: Record | None
    replicates: int
    splits: int
    response: Any
    by_period: dict[float, dict[str, Contour]]

    @property
    def labelled_table(self) -> pd.DataFrame:
        variables = self.analysis.record.variables
        names = {
            f"largest {n}": f"largest {text}"
            for n, text in zip(variables.names, variables.labels, strict=True)
        }
        area = f"area ({' × '.join(variables.units)})" if all(variables.units) else "area"
        return self.table.rename(columns={**names, "area": area, "seconds": "time taken (s)"})

    @property
    def largest_by_period(self) -> pd.DataFrame:
        rows: dict[str, dict[str, float]] = {}
        for period, contours in self.by_period.items():
            for name, contour in contours.items():
                largest = labelled(contour.extent()).loc["max"].add_prefix(f"{period:g}-year ")
                rows.setdefault(name, {}).update(largest)
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("method").reset_index()

    def write_workbook(self, path: PathLike) -> None:
        points = [
            (f"{name}, {period:g}-year", labelled(contour.points()))
            for period, own in self.by_period.items()
            for name, contour in own.items()
        ]
        about = {
            "return period (years)": self.return_period,
            "state duration (h)": self.analysis.record.step,
            **self.analysis.settings.given,
            **versions(),
        }
        tables = {
            "Comparison": self.labelled_table.reset_index(),
            "Largest values": self.largest_by_period,
            "Warnings": pd.DataFrame({"warning": list(self.warnings)}),
            "About": facts_table(about),
        }
        write_workbook(
            {**{name: [("", table)] for name, table in tables.items()}, "Points": points}, path
        )

    @cached_property
    def bands(self) -> dict[str, tuple[Contour, Contour]]:
        found = {}
        for method in self.contours if self.replicates else ():
            if method in METHODS:
                try:
                    (found[method],) = self.analysis.bands(
                        method, [self.return_period], self.replicates, 0.9
                    )
                except (InputError, FitError) as error:
                    warn(f"{method} has no confidence band: {error}", FitWarning)
        return found

    @cached_property
    def validation(self) -> Validation | None:
        methods = [name for name in self.contours if name in METHODS]
        if not (self.splits and methods):
            return None
        record, periods = self.analysis.record, sorted({1.0, *self.by_period})
        try:
            return validated(record, methods, periods, self.splits, self.analysis.settings)
        except InputError as error:
            warn(str(error), ExtrapolationWarning)
            return None

    def plot(self, *, ax: Any = None) -> "Figure":
        contours = list(self.contours.values())
        labels = [method_title(name) if name in METHODS else name for name in self.contours]
        return plot_contours(contours, self.data, ax=ax, labels=labels, surface=False)
