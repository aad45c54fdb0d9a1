"""What a comparison found, and what its report needs besides."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._base.errors import ExtrapolationWarning, FitError, FitWarning, InputError, warn
from .._contour.contour import Contour
from .._contour.figures import plot_contours
from .._data.record import Record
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
        record, periods = self.analysis.record, sorted({1.0, self.return_period})
        try:
            return validated(record, methods, periods, self.splits, self.analysis.settings)
        except InputError as error:
            warn(str(error), ExtrapolationWarning)
            return None

    def plot(self, *, ax: Any = None) -> "Figure":
        contours = list(self.contours.values())
        return plot_contours(contours, self.data, ax=ax, labels=list(self.contours), surface=False)
