"""Any method by its name, on one record. Methods that use the same model share its fit."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._base.arguments import choice
from .._contour.bands import Bands
from .._contour.contour import Contour
from .._data.record import Record
from .._method.declaration import Fitting
from .._method.options import SEED, THREADS
from .methods import METHODS
from .settings import Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Analysis:
    def __init__(self, record: Record, settings: Settings) -> None:
        self.record, self.settings = record, settings
        self.seconds: dict[Fitting, float] = {}  # Of each fit.
        self._models: dict[Fitting, Any] = {}
        self._bootstraps: dict[tuple[Fitting, int], Bands] = {}

    def model(self, method: str) -> Any:
        fitting = METHODS[choice(method, "method", METHODS)].fitting
        if fitting not in self._models:
            started = time.perf_counter()
            options = self.settings.arguments(fitting.options)
            self._models[fitting] = fitting.fit(self.record, **options)
            self.seconds[fitting] = time.perf_counter() - started
        return self._models[fitting]

    def plot(self, method: str) -> "Figure":
        """The main diagnostic of the method's fit."""
        return self.model(method).plot()

    def contours(self, method: str, return_periods: Sequence[float]) -> list[Contour]:
        model, how = self.model(method), METHODS[method]
        options = self.settings.arguments(how.options)
        found = how.contours(model, return_periods, **how.selects, **options)
        return [replace(contour, method=method) for contour in found]

    def bootstrap(self, method: str, replicates: int) -> Any:
        fitting = METHODS[method].fitting
        if (fitting, replicates) not in self._bootstraps:
            options = self.settings.arguments([SEED, THREADS])
            self._bootstraps[fitting, replicates] = fitting.bootstrap(
                self.model(method), replicates, **options
            )
        return self._bootstraps[fitting, replicates]

    def bands(
        self, method: str, return_periods: Sequence[float], replicates: int, level: float
    ) -> list[tuple[Contour, Contour]]:
        """The inner and outer confidence contour for each return period."""
        again, how = self.bootstrap(method, replicates), METHODS[method]
        options = {**how.selects, **self.settings.arguments(how.options)}
        bands = (again.band(period, level=level, **options) for period in return_periods)
        return [(replace(a, method=method), replace(b, method=method)) for a, b in bands]
