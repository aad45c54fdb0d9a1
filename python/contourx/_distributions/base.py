"""What every distribution offers."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial, wraps
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np
import pandas as pd

from .._base.arguments import (
    HOURS_PER_YEAR,
    Array,
    Duration,
    Seed,
    choice,
    floats,
    generator,
    hours,
)
from .._base.errors import InputError, OptionWarning, warn
from .._base.saving import Saveable
from .._base.types import Numbers
from . import fitting
from .family import Family, unchecked
from .plots import plot_distribution

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Own = TypeVar("Own", bound="Parametric")


def elementwise(method: Callable[[Any, Array], Array]) -> Callable[[Any, Any], Array]:
    """Take anything array-like, and let the formulas reach 0 and infinity in silence."""

    @wraps(method)
    def call(self: Any, x: Any) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(method(self, floats(x, "x")))[()]

    return call


def _probabilities(p: Array) -> Array:
    return np.where((p >= 0) & (p <= 1), p, np.nan)


class Distribution(ABC):
    """Both tails keep their digits: use `sf` and `isf`, not 1 - cdf, for rare events."""

    @abstractmethod
    def _logpdf(self, x: Array) -> Array: ...
    @abstractmethod
    def _cdf(self, x: Array) -> Array: ...
    @abstractmethod
    def _sf(self, x: Array) -> Array: ...
    @abstractmethod
    def _ppf(self, p: Array) -> Array: ...
    @abstractmethod
    def _isf(self, q: Array) -> Array: ...

    def _on_turn(self, x: Array) -> Array:
        """For a direction, the same one within the turn that the formulas cover."""
        return x

    def _density(self, x: Array) -> Array:
        logs = self._logpdf(x)
        # Underflow is many times slower than the function itself.
        return np.exp(logs, out=np.zeros_like(logs), where=~(logs < -700))

    def _to_normal(self, x: Array) -> Array:
        from scipy.special import ndtri

        below, above = self._cdf(x), self._sf(x)
        return np.copysign(ndtri(np.minimum(below, above)), below - above)

    def _from_normal(self, u: Array) -> Array:
        from scipy.special import ndtr

        tail = ndtr(-np.abs(u))
        return np.where(u < 0, self._ppf(tail), self._isf(tail))

    @elementwise
    def logpdf(self, x: Array) -> Array:
        """The natural logarithm of the probability density.

        Args:
            x: Values of the variable, in its own unit.

        Returns:
            The logarithm at each value.
        """
        return self._logpdf(self._on_turn(x))

    @elementwise
    def pdf(self, x: Array) -> Array:
        """The probability density.

        Args:
            x: Values of the variable, in its own unit.

        Returns:
            The density at each value, per unit of the variable.
        """
        return self._density(self._on_turn(x))

    @elementwise
    def cdf(self, x: Array) -> Array:
        """The probability of not exceeding x.

        Args:
            x: Values of the variable, in its own unit.

        Returns:
            A probability for each value.
        """
        return self._cdf(self._on_turn(x))

    @elementwise
    def sf(self, x: Array) -> Array:
        """The probability of exceeding x.

        Args:
            x: Values of the variable, in its own unit.

        Returns:
            A probability for each value.
        """
        return self._sf(self._on_turn(x))

    @elementwise
    def ppf(self, p: Array) -> Array:
        """The quantile function, which is the inverse of `cdf`.

        Args:
            p: Probabilities of not exceeding.

        Returns:
            A value for each probability.
        """
        return self._ppf(_probabilities(p))

    @elementwise
    def isf(self, q: Array) -> Array:
        """The value that is exceeded with a probability, which is the inverse of `sf`.

        Args:
            q: Exceedance probabilities.

        Returns:
            A value for each probability.
        """
        return self._isf(_probabilities(q))

    def rvs(self, size: int | tuple[int, ...] = 1, *, seed: Seed = 0) -> Array:
        """Draw independent values.

        Args:
            size: How many, or the shape of the array.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            The values.
        """
        with np.errstate(all="ignore"):
            return self._from_normal(generator(seed).standard_normal(size))

    def tail_errors(self, x: Numbers, *, state_duration: Duration = "1h") -> pd.Series:
        """How far the quantiles are from a sample's (Haselsteiner, 2022, section 3.3.3).

        Gives the mean absolute error of all values, of those above probability 0.99 and above
        0.999, and the ratio of the predicted to the observed 1-year value.

        Args:
            x: The sample.
            state_duration: Of one value, such as "1h".

        Returns:
            The three errors, in the variable's unit, and the ratio.
        """
        observed = np.sort(fitting.sample(x))
        beyond = (np.arange(len(observed), 0, -1) - 0.5) / len(observed)
        predicted = self.isf(beyond)
        errors = np.abs(predicted - observed)
        shares = {"mae": 1, "mae_0.99": 0.01, "mae_0.999": 0.001}
        measures = {
            k: errors[beyond < s].mean() if beyond[-1] < s else np.nan for k, s in shares.items()
        }
        rare = np.flatnonzero(beyond < hours(state_duration, "state_duration") / HOURS_PER_YEAR)
        ratio = predicted[rare[0]] / observed[rare[0]] if len(rare) else np.nan
        return pd.Series({**measures, "one_year_ratio": ratio})

    def plot(self, x: Numbers, *, kind: str = "qq", ax: "Axes | None" = None) -> "Figure":
        """The distribution against a sample: kind "qq", "weibull" (paper) or "density".

        Args:
            x: The sample.
            kind: "qq", "weibull" or "density".
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        return plot_distribution(
            self.isf, self.pdf, x, choice(kind, "kind", ("qq", "weibull", "density")), ax
        )


class ByNormalScore(Distribution):
    """A distribution that is known by its map to a standard normal variable."""

    @abstractmethod
    def _to_normal(self, x: Array) -> Array: ...
    @abstractmethod
    def _from_normal(self, u: Array) -> Array: ...

    def _cdf(self, x: Array) -> Array:
        from scipy.special import ndtr

        return ndtr(self._to_normal(x))

    def _sf(self, x: Array) -> Array:
        from scipy.special import ndtr

        return ndtr(-self._to_normal(x))

    def _ppf(self, p: Array) -> Array:
        from scipy.special import ndtri

        return self._from_normal(ndtri(p))

    def _isf(self, q: Array) -> Array:
        from scipy.special import ndtri

        return self._from_normal(-ndtri(q))


@dataclasses.dataclass(frozen=True, eq=False)
class InOtherUnit(Distribution):
    """The distribution of x, where `base` is that of size · x."""

    base: Distribution
    size: float

    def _on_turn(self, x: Array) -> Array:
        return self.base._on_turn(x * self.size) / self.size  # noqa: SLF001

    def _logpdf(self, x: Array) -> Array:
        return self.base._logpdf(x * self.size) + np.log(self.size)  # noqa: SLF001

    def _cdf(self, x: Array) -> Array:
        return self.base._cdf(x * self.size)  # noqa: SLF001

    def _sf(self, x: Array) -> Array:
        return self.base._sf(x * self.size)  # noqa: SLF001

    def _ppf(self, p: Array) -> Array:
        return self.base.ppf(p) / self.size

    def _isf(self, q: Array) -> Array:
        return self.base.isf(q) / self.size

    def _to_normal(self, x: Array) -> Array:
        return to_normal(self.base, x * self.size)

    def _from_normal(self, u: Array) -> Array:
        return from_normal(self.base, u) / self.size


def density(distribution: Distribution, x: Array) -> Array:
    """The pdf, which for a direction is zero beyond one turn, so that it integrates to 1."""
    with np.errstate(all="ignore"):
        return distribution._density(np.asarray(x, float))  # noqa: SLF001


def to_normal(distribution: Distribution, x: Array) -> Array:
    """The standard normal values that have the same probabilities."""
    return distribution._to_normal(x)  # noqa: SLF001


def from_normal(distribution: Distribution, u: Array) -> Array:
    return distribution._from_normal(u)  # noqa: SLF001


class Parametric(Distribution, Saveable):
    """A frozen dataclass of parameters. They may be arrays, which broadcast against x."""

    _positive: ClassVar[tuple[str, ...]] = ()
    _above_zero: ClassVar[bool] = False  # Whether values must be positive.
    _methods: ClassVar[tuple[str, ...]] = ("mle", "moments")

    def __post_init__(self) -> None:
        family = self._described()
        for name, value in self.parameters.items():
            values = floats(value, name)
            if not (valid := family.valid(name, values)).all():
                wanted = "positive" if name in self._positive else "finite"
                raise InputError(f"{name} is {values[~valid].flat[0]:g}; it must be {wanted}.")
            object.__setattr__(self, name, values if values.ndim else float(values))

    @classmethod
    def _described(cls) -> Family:
        return Family(
            cls.__name__, cls._names(), cls._positive, cls._above_zero, partial(unchecked, cls)
        )

    @classmethod
    def _names(cls) -> tuple[str, ...]:
        return tuple(field.name for field in dataclasses.fields(cls))  # type: ignore[arg-type]

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._names()}

    @classmethod
    def fit(
        cls: type[Own],
        x: Numbers,
        *,
        method: str = "mle",
        weights: Any = "quadratic",
        **fixed: float,
    ) -> Own:
        """Fit to a sample, leaving out NaN. A parameter given by name is held at that value.

        `method` is "mle", "moments", or for the Weibull families also "wls": least squares whose `weights`
        are "equal", "linear", "quadratic" or "cubic" in the value, or one for each value.

        Args:
            x: The sample.
            method: "mle", "moments" or "wls".
            weights: For least squares.
            fixed: Parameters to hold, by name.

        Returns:
            The distribution.
        """
        if unknown := set(fixed) - set(cls._names()):
            raise InputError(
                f"{cls.__name__} has no parameter {min(unknown)!r}. It has {', '.join(cls._names())}."
            )
        values = fitting.sample(x)
        if cls._above_zero and values.min() < 0:
            raise InputError(
                f"{cls.__name__} describes positive values, but the sample goes down to"
                f" {values.min():g}. Set those to NaN."
            )
        if len(fixed) == len(cls._names()):
            return cls(**fixed)
        if choice(method, "method", cls._methods) == "wls":
            return cls(**cls._least_squares(values, weights, fixed))
        if not (isinstance(weights, str) and weights == "quadratic"):
            warn(
                f"weights have no effect on the method {method!r}. They are for 'wls'.",
                OptionWarning,
            )
        if method == "moments":
            return cls(
                **fitting.by_moments(cls._described(), values, cls._start(values, fixed), fixed)
            )
        return cls(**cls._most_likely(values, fixed))

    @classmethod
    def _least_squares(cls, x: Array, weights: Any, fixed: dict[str, float]) -> dict[str, float]:
        raise NotImplementedError

    @classmethod
    def _most_likely(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        return fitting.most_likely(cls._described(), x, cls._start(x, fixed), fixed, cls._ends(x))

    @classmethod
    def _start(cls, x: Array, fixed: dict[str, float]) -> dict[str, float]:
        raise NotImplementedError

    @classmethod
    def _ends(cls, x: Array) -> dict[str, float]:
        """The values that parameters must not pass on their way from the start."""
        return dict.fromkeys(cls._positive, 0.0)
