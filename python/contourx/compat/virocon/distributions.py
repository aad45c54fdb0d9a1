"""Distributions that are fitted in place."""

import copy
from abc import ABC
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ... import distributions as own
from ..._base.arguments import Array, Values
from ..._distributions.family import family_of
from ..._distributions.from_scipy import as_family, generator_of
from ..._distributions.normal import normal_by_moments
from .own_family import OwnFamily

__all__ = [
    "ExponentiatedWeibullDistribution", "GeneralizedGammaDistribution", "LogNormalDistribution",
    "NormalDistribution", "ScipyDistribution", "VonMisesDistribution", "WeibullDistribution",
]  # fmt: skip

_METHODS = {"mle": "mle", "mom": "moments", "lsq": "wls", "wlsq": "wls"}


class Distribution(ABC):
    """Each method takes the parameters after x, in order or by name, in place of its own.

    A subclass may also be written from scratch, with `parameters`, `cdf`, `pdf`, `icdf`,
    `draw_sample`, `_fit_mle` and `_fit_lsq`.
    """

    _renamed: ClassVar[dict[str, str]] = {}  # Where the native parameter has another name.
    _always_fixed: ClassVar[dict[str, float]] = {}
    _names: Any

    @cached_property
    def _family(self) -> Any:
        return OwnFamily(self)

    @staticmethod
    def _get_rvs_size(n: int, pars: Any) -> Any:
        shape = np.broadcast_shapes(*map(np.shape, pars))
        return (n, *shape) if shape else n

    def _set(self, given: dict[str, Any]) -> None:
        self._names = [name for name in given if f"f_{name}" in given]
        for name in self._names:
            fixed = given[f"f_{name}"]
            setattr(self, name, given[name] if fixed is None else fixed)
            setattr(self, f"f_{name}", fixed)

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._names}

    @property
    def _fixed(self) -> dict[str, Any]:
        return {
            n: value
            for n in self.parameters
            if (value := getattr(self, f"f_{n}", None)) is not None
        }

    def __repr__(self) -> str:
        listed = (
            f"{'f_' * (name in self._fixed)}{name}={value}"
            for name, value in self.parameters.items()
        )
        return f"{type(self).__name__}({', '.join(listed)})"

    def _for_native(self, values: dict[str, Any]) -> dict[str, Any]:
        return {
            **self._always_fixed,
            **{self._renamed.get(name, name): v for name, v in values.items()},
        }

    def _with(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        if len(args) > len(self._names) or set(kwargs) - set(self._names):
            raise TypeError(
                f"the parameters of {type(self).__name__} are {', '.join(self._names)}."
            )
        given = {**dict(zip(self._names, args, strict=False)), **kwargs}
        values = self._for_native(
            {**self.parameters, **{k: v for k, v in given.items() if v is not None}}
        )
        family, arrays = (
            family_of(as_family(self._family)),
            {k: np.asarray(v, float) for k, v in values.items()},
        )
        return family.make(
            **{k: np.where(family.valid(k, v), v, np.nan) for k, v in arrays.items()}
        )

    @property
    def native(self) -> own.Distribution:
        return as_family(self._family)(**self._for_native(self.parameters))

    def cdf(self, x: Any, *args: Any, **kwargs: Any) -> Array:
        return self._with(args, kwargs).cdf(x)

    def pdf(self, x: Any, *args: Any, **kwargs: Any) -> Array:
        return self._with(args, kwargs).pdf(x)

    def icdf(self, prob: Any, *args: Any, **kwargs: Any) -> Array:
        return self._with(args, kwargs).ppf(prob)

    def draw_sample(self, n: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        made = self._with(args, kwargs)
        shape = np.broadcast_shapes(*(np.shape(value) for value in made.parameters.values()))
        return made.rvs((n, *shape), seed=seed_of(random_state))

    def fit(self, data: Any, method: str = "mle", weights: Any = None) -> None:
        """By "mle", "mom", "lsq" or "wlsq". `weights` is "linear", "quadratic", "cubic" or an array."""
        if (how := _METHODS.get(str(method).lower())) is None:
            raise ValueError(f"method is {method!r}. Choose from: {', '.join(_METHODS)}.")
        if (fit_mle := getattr(self, "_fit_mle", None)) and how == "mle":
            fit_mle(data)
            return
        if (fit_lsq := getattr(self, "_fit_lsq", None)) and how == "wls":
            fit_lsq(data, weights)
            return
        if (fit_mom := getattr(self, "_fit_mom", None)) and how == "moments":
            fit_mom(data)
            return
        if isinstance(family := as_family(self._family), OwnFamily):
            raise NotImplementedError(f"{type(self).__name__} has no fit by {method!r}.")
        if family is own.LogNormal and (zeros := np.count_nonzero(np.asarray(data) == 0)):
            raise ValueError(
                f"{zeros:,} values are 0, which a log-normal distribution never is. Leave those states out."
            )
        if how == "wls" and how not in getattr(family, "_methods", ()):
            raise NotImplementedError(f"{type(self).__name__} has no least-squares fit.")
        options = (
            {"weights": weights.lower() if isinstance(weights, str) else weights}
            if how == "wls"
            else {}
        )
        found = family.fit(data, method=how, **options, **self._for_native(self._fixed)).parameters
        for name in self._names:
            setattr(self, name, found[self._renamed.get(name, name)])


def seed_of(random_state: Any) -> Any:
    return (
        random_state.randint(2**31)
        if isinstance(random_state, np.random.RandomState)
        else random_state
    )


class WeibullDistribution(Distribution):
    _family = own.TranslatedWeibull

    def __init__(
        self,
        alpha: Any = 1,
        beta: Any = 1,
        gamma: Any = 0,
        f_alpha: Any = None,
        f_beta: Any = None,
        f_gamma: Any = None,
    ) -> None:
        self._set(locals())


class LogNormalDistribution(Distribution):
    _family: Any = own.LogNormal

    def __init__(self, mu: Any = 0, sigma: Any = 1, f_mu: Any = None, f_sigma: Any = None) -> None:
        self._set(locals())


class NormalDistribution(Distribution):
    _family = own.Normal

    def __init__(self, mu: Any = 0, sigma: Any = 1, f_mu: Any = None, f_sigma: Any = None) -> None:
        self._set(locals())


class LogNormalNormFitDistribution(LogNormalDistribution):
    """The log-normal distribution by its own mean and standard deviation."""

    _family = own.LogNormalByMoments
    _renamed: ClassVar[dict[str, str]] = {"mu_norm": "mean", "sigma_norm": "std"}

    def __init__(
        self, mu_norm: Any = 0, sigma_norm: Any = 1, f_mu_norm: Any = None, f_sigma_norm: Any = None
    ) -> None:
        self._set(locals())

    @staticmethod
    def calculate_mu(mu_norm: Any, sigma_norm: Any) -> Values:
        return normal_by_moments(mu_norm, sigma_norm).mu

    @staticmethod
    def calculate_sigma(mu_norm: Any, sigma_norm: Any) -> Values:
        return normal_by_moments(mu_norm, sigma_norm).sigma

    @property
    def mu(self) -> Values:
        return self.calculate_mu(**self.parameters)

    @property
    def sigma(self) -> Values:
        return self.calculate_sigma(**self.parameters)


class ExponentiatedWeibullDistribution(Distribution):
    _family = own.ExponentiatedWeibull

    def __init__(
        self,
        alpha: Any = 1,
        beta: Any = 1,
        delta: Any = 1,
        f_alpha: Any = None,
        f_beta: Any = None,
        f_delta: Any = None,
    ) -> None:
        self._set(locals())


class GeneralizedGammaDistribution(Distribution):
    _family = own.GeneralizedGamma

    def __init__(
        self,
        m: Any = 1,
        c: Any = 1,
        lambda_: Any = 1,
        f_m: Any = None,
        f_c: Any = None,
        f_lambda_: Any = None,
    ) -> None:
        self._set(locals())


class VonMisesDistribution(Distribution):
    """In radians."""

    _family = "vonmises"
    _renamed: ClassVar[dict[str, str]] = {"mu": "loc"}
    _always_fixed: ClassVar[dict[str, float]] = {"scale": 1.0}

    def __init__(self, kappa: Any = 1, mu: Any = 0, f_kappa: Any = None, f_mu: Any = None) -> None:
        self._set(locals())


class ScipyDistribution(Distribution):
    """Subclass this, and set `scipy_dist` or `scipy_dist_name`."""

    scipy_dist: Any = None
    scipy_dist_name: Any = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        if self.scipy_dist is None and self.scipy_dist_name is None:
            raise TypeError("subclass ScipyDistribution, and set scipy_dist or scipy_dist_name.")
        family = own.ScipyFamily(self.scipy_dist or self.scipy_dist_name)
        vars(self).update(
            _family=family, scipy_dist=generator_of(family), scipy_dist_name=family.__name__
        )
        names = family_of(family).parameters
        usual = {**dict.fromkeys(names, 1), "loc": 0, **{f"f_{name}": None for name in names}}
        if len(args) > len(names) or set(kwargs) - set(usual):
            raise TypeError(f"the arguments of {type(self).__name__} are {', '.join(usual)}.")
        self._set({**usual, **dict(zip(names, args, strict=False)), **kwargs})


class ConditionalDistribution:
    """A distribution whose parameters are fixed in it, or are functions of a given value."""

    def __init__(self, distribution: Distribution, parameters: dict[str, Any]) -> None:
        self.distribution, self.distribution_class = distribution, type(distribution)
        self.param_names = list(distribution.parameters)
        self.fixed_parameters = distribution._fixed  # noqa: SLF001
        if sorted([*parameters, *self.fixed_parameters]) != sorted(self.param_names):
            raise ValueError(
                f"each of {self.param_names} must be fixed or have a function, but not both; fixed are"
                f" {list(self.fixed_parameters)}, and with a function {list(parameters)}."
            )
        self.conditional_parameters = {
            n: parameters[n] for n in self.param_names if n in parameters
        }
        self.conditioning_values: Any = None

    def __repr__(self) -> str:
        values = {
            **{f"f_{k}": v for k, v in self.fixed_parameters.items()},
            **self.conditional_parameters,
        }
        return f"Conditional{self.distribution_class.__name__}({', '.join(f'{k}={v}' for k, v in values.items())})"

    def _at(self, given: Any) -> dict[str, Any]:
        given = np.asarray(given, float)
        return {name: function(given) for name, function in self.conditional_parameters.items()}

    def pdf(self, x: Any, given: Any) -> Array:
        return self.distribution.pdf(x, **self._at(given))

    def cdf(self, x: Any, given: Any) -> Array:
        return self.distribution.cdf(x, **self._at(given))

    def icdf(self, prob: Any, given: Any) -> Array:
        return self.distribution.icdf(prob, **self._at(given))

    def draw_sample(self, n: int, given: Any, *, random_state: Any = None) -> Array:
        return self.distribution.draw_sample(n, **self._at(given), random_state=random_state)

    def fit(
        self,
        data: Any,
        conditioning_values: Any,
        conditioning_interval_boundaries: Any,
        method: str | None = None,
        weights: Any = None,
    ) -> None:
        """Fit the distribution to each interval's data, and then the functions to those fits."""
        self.data_intervals, self.conditioning_values = data, np.array(conditioning_values)
        self.conditioning_interval_boundaries = conditioning_interval_boundaries
        self.distributions_per_interval = [copy.copy(self.distribution) for _ in data]
        for distribution, values in zip(self.distributions_per_interval, data, strict=True):
            distribution.fit(values, method or "mle", weights)
        self.parameters_per_interval = [fit.parameters for fit in self.distributions_per_interval]
        for name, function in self.conditional_parameters.items():
            function.fit(
                self.conditioning_values, [fit[name] for fit in self.parameters_per_interval]
            )
