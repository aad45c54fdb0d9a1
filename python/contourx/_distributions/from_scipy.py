"""Any continuous distribution of scipy.stats."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, choice
from .._base.errors import FitError, InputError
from .._base.saving import Saveable
from . import fitting
from .base import Distribution


@dataclass(frozen=True)
class ScipyFamily:
    """A scipy family, by name or as the object, for use wherever a built-in class is.

    Call it with its parameters, or `fit` it: `ScipyFamily("gamma").fit(x, loc=0)`.
    """

    family: Any

    def __post_init__(self) -> None:
        from scipy import stats

        if not isinstance(self._generator, stats.rv_continuous):
            raise InputError(f"{self.family!r} is no continuous distribution of scipy.stats.")
        if getattr(stats, self._generator.name, None) is self._generator:
            object.__setattr__(self, "family", self._generator.name)

    @property
    def _generator(self) -> Any:
        from scipy import stats

        return getattr(stats, self.family, None) if isinstance(self.family, str) else self.family

    @property
    def __name__(self) -> str:
        return str(self._generator.name)

    def _names(self) -> tuple[str, ...]:
        return (*(self._generator.shapes or "").replace(",", " ").split(), "loc", "scale")

    def _valid(self, name: str, values: Array) -> Array:
        return np.isfinite(values) & ((values > 0) | (name != "scale"))

    def _unchecked(self, **parameters: Any) -> "ScipyDistribution":
        return ScipyDistribution(self, {"loc": 0.0, "scale": 1.0, **parameters})

    def __call__(self, **parameters: Any) -> "ScipyDistribution":
        made = self._unchecked(**parameters)
        if set(made.parameters) != set(self._names()) or np.isnan(made.ppf(0.5)).any():
            raise InputError(f"{self.__name__} needs valid values of {', '.join(self._names())}.")
        return made

    def fit(self, x: Any, *, method: str = "mle", **fixed: float) -> "ScipyDistribution":
        """scipy's own fit, by "mle" or "moments". A parameter given by name is held at that value."""
        how = {"mle": "MLE", "moments": "MM"}[choice(method, "method", ["mle", "moments"])]
        values, names = fitting.sample(x), self._names()
        held = {f"f{choice(name, 'a fixed parameter', names)}": v for name, v in fixed.items()}
        if len(held) == len(names):
            return self(**fixed)
        try:
            found = self._generator.fit(values, method=how, **held)
        except (ValueError, RuntimeError) as error:
            raise FitError(f"scipy could not fit {self.__name__}: {error}") from None
        return self(**dict(zip(names, map(float, found), strict=True)))


@dataclass(frozen=True)
class ScipyDistribution(Distribution, Saveable):
    family: ScipyFamily
    parameters: dict[str, Any]

    @classmethod
    def of(cls, frozen: Any) -> "ScipyDistribution":
        """From one of scipy's frozen distributions, such as scipy.stats.gamma(2)."""
        from scipy import stats

        known = getattr(stats, frozen.dist.name, None)
        family = ScipyFamily(known if type(known) is type(frozen.dist) else frozen.dist)
        return family(**dict(zip(family._names(), frozen.args, strict=False)), **frozen.kwds)

    def _logpdf(self, x: Array) -> Array:
        return self.family._generator.logpdf(x, **self.parameters)

    def _cdf(self, x: Array) -> Array:
        return self.family._generator.cdf(x, **self.parameters)

    def _sf(self, x: Array) -> Array:
        return self.family._generator.sf(x, **self.parameters)

    def _ppf(self, p: Array) -> Array:
        return self.family._generator.ppf(p, **self.parameters)

    def _isf(self, q: Array) -> Array:
        return self.family._generator.isf(q, **self.parameters)
