"""Any method by its name, on one record. Methods that use the same model share its fit."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from .._arguments import Duration, choice
from .._contours.contour import Contour
from .._contours.density import constant_density, highest_density
from .._contours.direct_sampling import direct_sampling
from .._contours.joint_exceedance import and_contour, or_contour
from .._contours.normal_space import iform, inverse_directional_simulation, isorm
from .._errors import InputError
from .._models.direct_iform.fit import DirectIFORM
from .._models.joint.hierarchical import HierarchicalModel
from .._models.resampling.fit import BlockResampler
from .._models.spar.fit import SPAR
from .._table.record import Record


@dataclass(frozen=True)
class Method:
    model: str  # The attribute of Analysis that holds its fitted model.
    exceedance: str  # What happens once in the return period.
    draw: Callable[..., Contour] | None = None  # None where the model draws its own contours.
    options: tuple[str, ...] = ()


_SAMPLED = ("space", "limits", "resolution", "seed", "threads")
METHODS = {
    "direct-iform": Method("direct_iform", "storms beyond each plane"),
    "iform": Method("hierarchical", "states beyond each plane", iform),
    "isorm": Method("hierarchical", "states outside", isorm),
    "inverse-directional-simulation": Method(
        "hierarchical", "states outside", inverse_directional_simulation, ("sector",)
    ),
    "direct-sampling": Method(
        "hierarchical", "states beyond each plane", direct_sampling, _SAMPLED
    ),
    "highest-density": Method("hierarchical", "states outside", highest_density, ("mild",)),
    "spar": Method("spar", "states outside", SPAR.contour),
    "block-resampling": Method("resampler", "states beyond each plane"),
    "constant-density": Method("hierarchical", "states beyond one value", constant_density),
    "and": Method("hierarchical", "states beyond both values", and_contour, ("seed",)),
    "or": Method("hierarchical", "states beyond either value", or_contour, ("seed",)),
}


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
    model: Any = None
    state_duration: Duration | None = None
    sector: tuple[float, float] | None = None
    mild: Any = None
    peak_model: str | None = None
    neighbours: int | None = None
    simulated_years: int | None = None
    seed: int = 0
    threads: int | None = None

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Settings":
        known = [own.name for own in fields(cls)]
        return cls(**{choice(name, "a setting", known): value for name, value in settings.items()})

    def given(self, *names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


@dataclass(frozen=True)
class Analysis:
    record: Record
    settings: Settings = field(default_factory=Settings)
    seconds: dict[str, float] = field(default_factory=dict, init=False)  # Of each model's fit.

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

    @cached_property
    def hierarchical(self) -> HierarchicalModel:
        return HierarchicalModel.fit(self.record, structure=self.settings.model)

    @cached_property
    def spar(self) -> SPAR:
        return SPAR.fit(self.record, **self.settings.given("exceedance"))

    @cached_property
    def resampler(self) -> BlockResampler:
        names = ("peak_model", "separation", "neighbours", "exceedance", "shape_bounds", "threads")
        return BlockResampler.fit(self.record, **self.settings.given(*names))

    def model(self, method: str) -> Any:
        name, started = METHODS[choice(method, "method", METHODS)].model, time.perf_counter()
        fitted = getattr(self, name)
        self.seconds.setdefault(name, time.perf_counter() - started)
        return fitted

    def plot(self, method: str) -> Any:
        """The main diagnostic of the method's fit."""
        model = self.model(method)
        if isinstance(model, HierarchicalModel):
            return model.plot(self.record.variables.frame(self.record.values))
        return model.plot()

    def contours(self, method: str, return_periods: Sequence[float]) -> list[Contour]:
        model, how = self.model(method), METHODS[method]
        if isinstance(model, BlockResampler):
            options = self.settings.given("seed", "threads")
            return model.contours(return_periods, years=self.settings.simulated_years, **options)
        if how.draw is None:
            return model.contours(return_periods, limits=self.settings.limits)
        options = self.settings.given("state_duration", *how.options)
        return [how.draw(model, period, **options) for period in return_periods]

    def bands(
        self, method: str, return_periods: Sequence[float], replicates: int, level: float
    ) -> list[tuple[Contour, Contour]]:
        """The inner and outer confidence contour for each return period."""
        if not hasattr(self.model(method), "bootstrap"):
            raise InputError(f"the method {method!r} has no bootstrap.")
        again = self.model(method).bootstrap(replicates, **self.settings.given("seed", "threads"))
        options = self.settings.given("limits" if method == "direct-iform" else "state_duration")
        return [again.band(period, level=level, **options) for period in return_periods]
