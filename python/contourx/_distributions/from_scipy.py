"""Any continuous distribution of scipy.stats."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, choice
from .._base.errors import FitError, InputError
from .._base.saving import Saveable
from .._base.types import Numbers
from . import fitting
from .base import Distribution
from .family import Family, family_of


@dataclass(frozen=True)
class ScipyFamily:
    """A scipy family, by name or as the object, for use wherever a built-in class is.

    Call it with its parameters, or `fit` it: `ScipyFamily("gamma").fit(x, loc=0)`.

    Args:
        family: A continuous distribution of scipy.stats, or its name.
    """

    family: Any

    def __post_init__(self) -> None:
        from scipy import stats

        if not isinstance(generator_of(self), stats.rv_continuous):
            raise InputError(f"{self.family!r} is no continuous distribution of scipy.stats.")
        if getattr(stats, generator_of(self).name, None) is generator_of(self):
            object.__setattr__(self, "family", generator_of(self).name)

    @property
    def __name__(self) -> str:
        return str(generator_of(self).name)

    def _described(self) -> Family:
        shapes = (generator_of(self).shapes or "").replace(",", " ").split()
        return Family(self.__name__, (*shapes, "loc", "scale"), ("scale",), False, self._unchecked)

    def _unchecked(self, **parameters: Any) -> "ScipyDistribution":
        return ScipyDistribution(self, {"loc": 0.0, "scale": 1.0, **parameters})

    def __call__(self, **parameters: Any) -> "ScipyDistribution":
        made = self._unchecked(**parameters)
        if (
            set(made.parameters) != set(self._described().parameters)
            or np.isnan(made.ppf(0.5)).any()
        ):
            raise InputError(
                f"{self.__name__} needs valid values of {', '.join(self._described().parameters)}."
            )
        return made

    def fit(self, x: Numbers, *, method: str = "mle", **fixed: float) -> "ScipyDistribution":
        """scipy's own fit, by "mle" or "moments". A parameter given by name is held at that value.

        Args:
            x: The sample.
            method: "mle" or "moments".
            fixed: Parameters to hold, by name.

        Returns:
            The distribution.
        """
        how = {"mle": "MLE", "moments": "MM"}[choice(method, "method", ["mle", "moments"])]
        values, names = fitting.sample(x), self._described().parameters
        held = {f"f{choice(name, 'a fixed parameter', names)}": v for name, v in fixed.items()}
        if len(held) == len(names):
            return self(**fixed)
        try:
            found = generator_of(self).fit(values, method=how, **held)
        except (ValueError, RuntimeError) as error:
            raise FitError(f"scipy could not fit {self.__name__}: {error}") from None
        return self(**dict(zip(names, map(float, found), strict=True)))


def generator_of(family: ScipyFamily) -> Any:
    """scipy's own object."""
    from scipy import stats

    return getattr(stats, family.family, None) if isinstance(family.family, str) else family.family


def as_family(distribution: Any) -> Any:
    """A built-in class or a ScipyFamily, from either of them or from one of scipy's own."""
    return distribution if hasattr(distribution, "_described") else ScipyFamily(distribution)


@dataclass(frozen=True)
class ScipyDistribution(Distribution, Saveable):
    """One of scipy's distributions, with its parameters.

    Args:
        family: The family.
        parameters: By scipy's names.
    """

    family: ScipyFamily
    parameters: dict[str, Any]

    @classmethod
    def of(cls, frozen: Any) -> "ScipyDistribution":
        """From one of scipy's frozen distributions, such as scipy.stats.gamma(2).

        Args:
            frozen: The scipy distribution.

        Returns:
            The same distribution, with this package's methods.
        """
        from scipy import stats

        known = getattr(stats, frozen.dist.name, None)
        family = ScipyFamily(known if type(known) is type(frozen.dist) else frozen.dist)
        return family(
            **dict(zip(family_of(family).parameters, frozen.args, strict=False)), **frozen.kwds
        )

    def _logpdf(self, x: Array) -> Array:
        return generator_of(self.family).logpdf(x, **self.parameters)

    def _cdf(self, x: Array) -> Array:
        return generator_of(self.family).cdf(x, **self.parameters)

    def _sf(self, x: Array) -> Array:
        return generator_of(self.family).sf(x, **self.parameters)

    def _ppf(self, p: Array) -> Array:
        return generator_of(self.family).ppf(p, **self.parameters)

    def _isf(self, q: Array) -> Array:
        return generator_of(self.family).isf(q, **self.parameters)
