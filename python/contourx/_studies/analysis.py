"""Any method by its name, on one record. Methods that use the same model share its fit."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from typing import Any

from .._base.arguments import Duration, choice, hours, number, pair, periods_of, whole
from .._base.errors import InputError, OptionWarning, warn
from .._contour.contour import Contour
from .._data.doubts import warn_if_far_beyond
from .._data.record import Record
from .._direct_iform.fit import DirectIFORM
from .._hierarchical.model import HierarchicalModel
from .._model_contours.density import constant_density, highest_density
from .._model_contours.direct_sampling import direct_sampling
from .._model_contours.joint_exceedance import and_contour, or_contour
from .._model_contours.normal_space import iform, inverse_directional_simulation, isorm
from .._resampling.fit import BlockResampler
from .._spar.fit import SPAR


@dataclass(frozen=True)
class Method:
    model: str  # The attribute of Analysis that holds its fitted model.
    exceedance: str  # What happens once in the return period.
    options: tuple[str, ...]  # The settings of its contours, beyond those of its model's fit.
    draw: Callable[..., Contour] | None = None  # None where the model draws its own contours.


_FIT_OPTIONS = {
    "direct_iform": ("separation", "exceedance", "resolution", "shape_bounds", "space", "years", "threads"),
    "hierarchical": ("model",),
    "spar": ("exceedance",),
    "resampler": ("peak_model", "separation", "neighbours", "exceedance", "shape_bounds", "threads"),
}  # fmt: skip


def _of_joint_model(exceedance: str, draw: Callable[..., Contour], *options: str) -> Method:
    return Method("hierarchical", exceedance, ("state_duration", *options), draw)


_SAMPLED = ("space", "limits", "resolution", "seed", "threads")
METHODS = {
    "direct-iform": Method("direct_iform", "storms beyond each plane", ("limits",)),
    "iform": _of_joint_model("states beyond each plane", iform),
    "isorm": _of_joint_model("states outside", isorm),
    "inverse-directional-simulation": _of_joint_model(
        "states outside", inverse_directional_simulation, "sector"
    ),
    "direct-sampling": _of_joint_model("states beyond each plane", direct_sampling, *_SAMPLED),
    "highest-density": _of_joint_model("states outside", highest_density, "mild"),
    "spar": Method("spar", "states outside", ("state_duration",)),
    "block-resampling": Method(
        "resampler", "states beyond each plane", ("simulated_years", "seed", "threads")
    ),
    "constant-density": _of_joint_model("states beyond one value", constant_density),
    "and": _of_joint_model("states beyond both values", and_contour, "seed"),
    "or": _of_joint_model("states beyond either value", or_contour, "seed"),
}


_CHECKS: dict[str, Callable[[Any, str], Any]] = {
    "separation": partial(hours, allow_zero=True),
    "state_duration": hours,
    "exceedance": partial(number, low=0, high=1),
    "years": partial(number, low=0),
    **dict.fromkeys(("shape_bounds", "sector"), pair),
    **dict.fromkeys(("resolution", "neighbours", "simulated_years"), whole),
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

    def __post_init__(self) -> None:
        # Many sites would otherwise each find the same mistake.
        for name, check in _CHECKS.items():
            if (value := getattr(self, name)) is not None:
                check(value, name)

    def warn_of_unused(self, methods: Sequence[str]) -> None:
        used = {"seed", "threads"}
        for how in map(METHODS.__getitem__, methods):
            used.update(_FIT_OPTIONS[how.model], how.options)
        for name in self.given(*(own.name for own in fields(self) if own.name not in used)):
            takers = [
                m for m, how in METHODS.items() if name in (*_FIT_OPTIONS[how.model], *how.options)
            ]
            warn(
                f"{name} has no effect on {', '.join(methods)}. It is for {', '.join(takers)}.",
                OptionWarning,
            )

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

    def _fit_options(self, model: str) -> dict[str, Any]:
        return self.settings.given(*_FIT_OPTIONS[model])

    @cached_property
    def direct_iform(self) -> DirectIFORM:
        return DirectIFORM.fit(self.record, **self._fit_options("direct_iform"))

    @cached_property
    def hierarchical(self) -> HierarchicalModel:
        return HierarchicalModel.fit(self.record, structure=self.settings.model)

    @cached_property
    def spar(self) -> SPAR:
        return SPAR.fit(self.record, **self._fit_options("spar"))

    @cached_property
    def resampler(self) -> BlockResampler:
        return BlockResampler.fit(self.record, **self._fit_options("resampler"))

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
        options = self.settings.given(*how.options)
        if "simulated_years" in options:
            options["years"] = options.pop("simulated_years")
        if how.draw is None:
            return model.contours(return_periods, **options)
        warn_if_far_beyond(max(periods_of(return_periods)), self.record.years)
        return [how.draw(model, period, **options) for period in return_periods]

    def bands(
        self, method: str, return_periods: Sequence[float], replicates: int, level: float
    ) -> list[tuple[Contour, Contour]]:
        """The inner and outer confidence contour for each return period."""
        if not hasattr(self.model(method), "bootstrap"):
            raise InputError(f"the method {method!r} has no bootstrap.")
        again = self.model(method).bootstrap(replicates, **self.settings.given("seed", "threads"))
        options = self.settings.given(*METHODS[method].options)
        return [again.band(period, level=level, **options) for period in return_periods]
