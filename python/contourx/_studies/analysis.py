"""Any method by its name, on one record. Methods that use the same model share its fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .._arguments import Duration, choice
from .._contours.contour import Contour
from .._errors import InputError
from .._models.direct_iform import DirectIFORM
from .._table.record import Record

# The model that each method draws from.
METHODS = {"direct-iform": "direct_iform"}


@dataclass(frozen=True)
class Settings:
    """The options of all methods. None leaves a method's own default."""

    separation: Duration | None = None
    exceedance: float | None = None
    resolution: int | None = None
    shape_bounds: tuple[float, float] | None = None
    space: Any = None
    years: float | None = None
    limits: Mapping[Any, Any] | None = None
    seed: int = 0
    threads: int | None = None

    def given(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


@dataclass(frozen=True)
class Analysis:
    record: Record
    settings: Settings = field(default_factory=Settings)

    @cached_property
    def direct_iform(self) -> DirectIFORM:
        names = (
            "separation",
            "exceedance",
            "resolution",
            "shape_bounds",
            "space",
            "years",
            "threads",
        )
        return DirectIFORM.fit(self.record, **self.settings.given(*names))

    def model(self, method: str) -> Any:
        return getattr(self, METHODS[choice(method, "method", METHODS)])

    def contours(self, method: str, return_periods: Sequence[float]) -> list[Contour]:
        return self.model(method).contours(return_periods, limits=self.settings.limits)

    def bands(
        self, method: str, return_periods: Sequence[float], replicates: int, level: float
    ) -> list[tuple[Contour, Contour]]:
        """The inner and outer confidence contour for each return period."""
        if not hasattr(self.model(method), "bootstrap"):
            raise InputError(f"the method {method!r} has no bootstrap.")
        again = self.model(method).bootstrap(replicates, **self.settings.given("seed", "threads"))
        options = self.settings.given("limits")
        return [again.band(period, level=level, **options) for period in return_periods]
