"""How a distribution's parameter depends on earlier variables."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

import numpy as np

from .._base.arguments import GRAVITY, Array, choice, floats, pair
from .._base.errors import FitError, InputError


def _power(x: Array, a: float = 1, b: float = 1, c: float = 1) -> Array:
    return a + b * np.maximum(x, 1e-300) ** c


def _median_power(x: Array, beta: Array, a: float = 1, b: float = 1, c: float = 1) -> Array:
    """The alpha of an exponentiated Weibull with delta = 5 whose median is a + b x^c."""
    return _power(x, a, b, c) / 2.0445 ** (1 / beta)


def _fourier(x: Array, **terms: float) -> Array:
    """A term such as a2 multiplies cos 2x, and b2 sin 2x, as a polynomial in exp(ix)."""
    sizes = np.zeros(max((int(name[1:]) for name in terms), default=0) + 1, complex)
    for name, size in terms.items():
        sizes[int(name[1:])] += size * {"a": 1, "b": -1j}[name[0]]
    return np.polynomial.polynomial.polyval(np.exp(1j * np.radians(x)), sizes).real


def _polynomial(*variables: Array, **terms: float) -> Array:
    """A term such as p1_0_2 multiplies the variables to those powers."""
    products = (
        math.prod(x ** int(p) for x, p in zip(variables, name[1:].split("_"), strict=True))
        for name in terms
    )
    parts: list[Any] = [size * own for size, own in zip(terms.values(), products, strict=True)]
    return sum(parts)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "linear": lambda x, a=1, b=1: a + b * x,
    "quadratic": lambda x, a=1, b=1, c=0: a + b * x + c * x**2,
    "power": _power,
    "exponential": lambda x, a=0.1, b=0.1, c=-0.3: a + b * np.exp(c * x),
    "asymptotic": lambda x, a=1, b=1, c=1: a + b / (1 + c * x),
    "saturating": lambda x, a=0.08, b=1: -a * np.expm1(-b * x),
    "log-sqrt": lambda x, a=1, b=1: np.log(a + b * np.sqrt(np.maximum(x, 0) / GRAVITY)),
    "logistic": lambda x, a=1, b=1, c=0.3, d=10: a + b / (1 + np.exp(-c * (x - d))),
    "median-power": _median_power,
    "fourier": _fourier,
    "polynomial": _polynomial,
    "exp-polynomial": lambda *variables, **terms: np.exp(_polynomial(*variables, **terms)),
}


@dataclass(frozen=True, eq=False)
class Dependence:
    """A function f(*variables, **coefficients), or a built-in one's name.

    Args:
        coefficients: Their values, or a fit's start. By default the function's defaults, or 1.
        bounds: (lower, upper) for any coefficient, with None for no end.
        fixed: Coefficients that a fit holds at these values.
        weights: What multiplies each bin's residual: "relative" for 1 / estimate, "count" for the
            root of the bin's count, or a function of (*variables, estimates).
        uses: The distribution's other parameters that the function takes, by name.
        constraints: On the free coefficients, in the form of scipy.optimize.minimize.
    """

    function: str | Callable[..., Any]
    coefficients: Mapping[str, float] = field(default_factory=dict)
    _: KW_ONLY
    bounds: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)
    weights: str | Callable[..., Any] | None = None
    uses: Sequence[str] = ()
    constraints: Any = ()

    def __post_init__(self) -> None:
        if not callable(self.function):
            choice(self.function, "the dependence function", FUNCTIONS)
        if isinstance(self.uses, str):
            object.__setattr__(self, "uses", (self.uses,))

    @property
    def _callable(self) -> Callable[..., Any]:
        return self.function if callable(self.function) else FUNCTIONS[self.function]

    def __call__(self, *variables: Any, **used: Any) -> Any:
        with np.errstate(all="ignore"):
            values = [floats(variable, "a variable") for variable in variables]
            return self._callable(*values, **used, **{**self.coefficients, **self.fixed})

    def _start(self, n_variables: int) -> dict[str, float]:
        """Every coefficient, with the value that a fit starts from."""
        everything = list(inspect.signature(self._callable).parameters.values())
        listed = everything[n_variables:]
        start = {
            p.name: 1.0 if p.default is p.empty else p.default
            for p in listed
            if p.name not in self.uses and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        }
        open_ended = any(p.kind is p.VAR_KEYWORD for p in everything)
        for name in () if open_ended else (*self.coefficients, *self.bounds, *self.fixed):
            choice(name, "a coefficient", start)
        return {**start, **self.coefficients, **self.fixed}

    def _fitted(
        self, variables: Sequence[Array], estimates: Array, counts: Any = 1, **used: Array
    ) -> "Dependence":
        """The same function with the coefficients of least weighted squares."""
        from scipy.optimize import least_squares, minimize

        start = self._start(len(variables))
        free = [name for name in start if name not in self.fixed]
        if not free:
            return replace(self, coefficients=start)
        if len(estimates) < len(free):
            raise InputError(
                f"only {len(estimates)} bins are filled, too few for {len(free)} coefficients."
                " Use narrower bins, a lower min_count or a longer record."
            )
        weights = self._weights(variables, estimates, counts)
        low, high = np.transpose(
            [pair(self.bounds.get(n, (None, None)), f"the bounds of {n}") for n in free]
        )

        def residuals(point: Array) -> Array:
            trial = {**start, **dict(zip(free, point, strict=True))}
            return weights * (self._callable(*variables, **used, **trial) - estimates)

        # Other starts are tried only while the fit is no better than a constant.
        constant = np.average(estimates, weights=weights**2)
        flat_cost = 0.5 * np.sum((weights * (estimates - constant)) ** 2)
        best = None
        with np.errstate(all="ignore"):
            for factor in (1, 0.1, -0.1, 0.01, 10):
                point = np.clip([factor * start[name] for name in free], low, high)
                if not np.isfinite(residuals(point)).all():
                    continue
                method = "trf" if np.isfinite([low, high]).any() else "lm"
                found = least_squares(
                    residuals, point, bounds=(low, high), method=method, x_scale="jac",
                    ftol=1e-10, xtol=1e-10, gtol=1e-10, max_nfev=2000,
                )  # fmt: skip
                if np.isfinite(found.cost) and (best is None or found.cost < best.cost):
                    best = found
                if best is not None and best.status > 0 and best.cost < 0.9 * flat_cost:
                    break
        if best is None:
            raise FitError(
                f"the dependence function has no value at its start, {start}. Give coefficients."
            )
        if self.constraints:
            bounds = list(zip(low, high, strict=True))
            best = minimize(
                lambda p: np.sum(residuals(p) ** 2),
                best.x,
                method="SLSQP",
                bounds=bounds,
                constraints=self.constraints,
                tol=1e-12,
            )
            if not best.success:
                raise FitError(
                    f"the dependence function's constraints cannot be met: {best.message}."
                )
        return replace(
            self, coefficients={**start, **dict(zip(free, best.x.tolist(), strict=True))}
        )

    def _weights(self, variables: Sequence[Array], estimates: Array, counts: Any) -> Array:
        if callable(self.weights):
            weights = self.weights(*variables, estimates)
        elif self.weights is None:
            weights = 1.0
        else:
            relative = choice(self.weights, "weights", ("relative", "count")) == "relative"
            weights = 1 / estimates if relative else np.sqrt(counts)
        return np.broadcast_to(floats(weights, "weights"), estimates.shape)
