"""How a distribution's parameter depends on earlier variables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from .._base.arguments import GRAVITY, Array, Values, choice, floats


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
    "root-exponential": lambda x, a=0.005, b=0.1, c=0.3: np.sqrt(a + b * np.exp(-c * x)),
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

    The built-in ones give a parameter from an earlier variable x:

    - `linear`, `quadratic`: a + b x; a + b x + c x².
    - `power`: a + b x^c.
    - `exponential`: a + b exp(c x).
    - `root-exponential`: √(a + b exp(−c x)).
    - `asymptotic`: a + b / (1 + c x).
    - `saturating`: a (1 − exp(−b x)).
    - `log-sqrt`: ln(a + b √(x / g)), with g = 9.81 m/s².
    - `logistic`: a + b / (1 + exp(−c (x − d))).
    - `median-power`: (a + b x^c) / 2.0445^(1/β), the α of an exponentiated Weibull with δ = 5 and
      that median.
    - `fourier`: Σ aₖ cos kx + bₖ sin kx, for x in degrees, with coefficients named `a0`, `a1`, `b1`
      and so on.
    - `polynomial`, `exp-polynomial`: A sum of terms, or its exponential. The coefficient `p1_2`
      multiplies x y².

    Args:
        function: The function, or the name of a built-in one.
        coefficients: Their values, or a fit's start. By default the function's defaults, or 1.
        bounds: (lower, upper) for any coefficient, with None for no end.
        fixed: Coefficients that a fit holds at these values.
        weights: What multiplies each bin's residual: "relative" for 1 / estimate, "count" for the
            root of the bin's count, or a function of (*variables, estimates).
        uses: The distribution's other parameters that the function takes, by name.
        constraints: On the free coefficients, in the form of scipy.optimize.minimize.
        sizes: What multiplies each variable first, such as 0.3048 for a function of metres on feet.
        ends: The least and largest value that the function gives, however far it is taken.
    """

    function: str | Callable[..., Any]
    coefficients: Mapping[str, float] = field(default_factory=dict)
    _: KW_ONLY
    bounds: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)
    weights: str | Callable[..., Any] | None = None
    uses: Sequence[str] = ()
    constraints: Any = ()
    sizes: tuple[float, ...] = ()
    ends: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not callable(self.function):
            choice(self.function, "the dependence function", FUNCTIONS)
        if isinstance(self.uses, str):
            object.__setattr__(self, "uses", (self.uses,))

    def __call__(self, *variables: Any, **used: Any) -> Values:
        with np.errstate(all="ignore"):
            values = [floats(variable, "a variable") for variable in variables]
            found = function_of(self)(
                *arguments_of(self, values), **used, **{**self.coefficients, **self.fixed}
            )
        return found if self.ends is None else np.clip(found, *self.ends)


def function_of(rule: Dependence) -> Callable[..., Any]:
    return rule.function if callable(rule.function) else FUNCTIONS[rule.function]


def arguments_of(rule: Dependence, variables: Sequence[Array]) -> Sequence[Array]:
    """The variables in the units that the function is written for."""
    sizes = rule.sizes
    return [x * size for x, size in zip(variables, sizes, strict=True)] if sizes else variables
