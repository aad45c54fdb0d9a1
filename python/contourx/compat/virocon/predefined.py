"""Descriptions of well-known models: of their distributions, their fits and their variables."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arguments import Array
from ..._hierarchical.dependence import FUNCTIONS
from .dependencies import DependenceFunction
from .distributions import (
    ExponentiatedWeibullDistribution,
    LogNormalDistribution,
    WeibullDistribution,
)
from .intervals import WidthOfIntervalSlicer
from .variable_transform import hs_s_to_hs_tz, hs_tz_to_hs_s

__all__ = [
    "get_DNVGL_Hs_Tz", "get_DNVGL_Hs_U", "get_Nonzero_EW_Hs_S", "get_OMAE2020_Hs_Tz",
    "get_OMAE2020_V_Hs", "get_Windmeier_EW_Hs_S",
]  # fmt: skip

_HS = ("Significant wave height", "H_s", "m")
_TZ = ("Zero-up-crossing period", "T_z", "s")
_SPEED = "m s$^{-1}$"


def _power3(x: Any, a: float, b: float, c: float) -> Any:
    return FUNCTIONS["power"](x, a, b, c)


def _exp3(x: Any, a: float, b: float, c: float) -> Any:
    return FUNCTIONS["exponential"](x, a, b, c)


def _asymdecrease3(x: Any, a: float, b: float, c: float) -> Any:
    return FUNCTIONS["asymptotic"](x, a, b, c)


def _lnsquare2(x: Any, a: float, b: float, c: float) -> Any:
    return FUNCTIONS["log-sqrt"](x, a, b)


def _logistics4(x: Any, a: float = 1, b: float = 1, c: float = -1, d: float = 1) -> Any:
    return FUNCTIONS["logistic"](x, a, b, -c, d)


def _alpha3(x: Any, a: float, b: float, c: float, d_of_x: Callable[..., Any]) -> Any:
    return FUNCTIONS["median-power"](x, d_of_x(x), a, b, c)


def _linear2(x: Any, a: float = 0, b: float = 1) -> Any:
    return FUNCTIONS["linear"](x, a, b)


def _limited_growth2(x: Any, a: float = 0.08, b: float = 1) -> Any:
    return FUNCTIONS["saturating"](x, a, b)


def _limited_growth_with_shift2(x: Any, a: float = 0.08, b: float = 1) -> Any:
    return 0.006 + _limited_growth2(x, a, b)


def _three(func: Callable[..., Any], latex: str, **options: Any) -> DependenceFunction:
    return DependenceFunction(
        func, [(0, None), (0, None), (None, None)], latex=f"${latex}$", **options
    )


def _pair(
    first: Any, slicer: WidthOfIntervalSlicer, second: Any, **parameters: Any
) -> list[dict[str, Any]]:
    return [
        {"distribution": first, "intervals": slicer},
        {"distribution": second, "conditional_on": 0, "parameters": parameters},
    ]


def _semantics(*variables: tuple[str, str, str]) -> dict[str, list[str]]:
    return {
        key: [own[k] for own in variables] for k, key in enumerate(("names", "symbols", "units"))
    }


def _tail_weighted() -> dict[str, str]:
    return {"method": "wlsq", "weights": "quadratic"}


def get_DNVGL_Hs_Tz() -> tuple[Any, ...]:
    mu, sigma = _three(_power3, "a + b * x^c"), _three(_exp3, r"a + b * \exp(c * x)")
    described = _pair(
        WeibullDistribution(),
        WidthOfIntervalSlicer(0.5),
        LogNormalDistribution(),
        mu=mu,
        sigma=sigma,
    )
    return described, [{"method": "MoM"}, None], _semantics(_HS, _TZ)


def get_DNVGL_Hs_U() -> tuple[Any, ...]:
    functions = {name: _three(_power3, "a + b * x^c") for name in ("alpha", "beta")}
    slicer = WidthOfIntervalSlicer(0.5, min_n_points=20)
    described = _pair(WeibullDistribution(), slicer, WeibullDistribution(f_gamma=0), **functions)
    return described, None, _semantics(_HS, ("Wind speed", "U", _SPEED))


def get_OMAE2020_Hs_Tz() -> tuple[Any, ...]:
    sigma, mu = (
        _three(_asymdecrease3, "a + b / (1 + c * x)"),
        _three(_lnsquare2, r"\ln(a + b \sqrt{x / 9.81})"),
    )
    described = _pair(
        ExponentiatedWeibullDistribution(),
        WidthOfIntervalSlicer(0.5),
        LogNormalDistribution(),
        sigma=sigma,
        mu=mu,
    )
    return described, [_tail_weighted(), None], _semantics(_HS, _TZ)


def get_OMAE2020_V_Hs() -> tuple[Any, ...]:
    def relative(x: Any, y: Any) -> Any:
        return y

    bounds = [(0, None), (0, None), (None, 0), (0, None)]
    beta = DependenceFunction(
        _logistics4, bounds, weights=relative, latex=r"$a + b / (1 + \exp[c * (x -d)])$"
    )
    alpha = _three(_alpha3, "(a + b * x^c) / 2.0445^{1 / F()}", weights=relative, d_of_x=beta)
    height = ExponentiatedWeibullDistribution(f_delta=5)
    described = _pair(
        ExponentiatedWeibullDistribution(), WidthOfIntervalSlicer(2), height, alpha=alpha, beta=beta
    )
    return (
        described,
        [_tail_weighted(), _tail_weighted()],
        _semantics(("Wind speed", "V", _SPEED), _HS),
    )


def _to_steepness(states: Array) -> Array:
    return np.stack(hs_tz_to_hs_s(*states.T), axis=1)


def _to_period(states: Array) -> Array:
    return np.stack(hs_s_to_hs_tz(*states.T), axis=1)


def _steepness_slope(states: Array) -> Array:
    return 2 * _to_steepness(states)[:, 1] / states[:, 1]


def _steepness_model(growth: Callable[..., Any]) -> tuple[Any, ...]:
    described = _pair(
        ExponentiatedWeibullDistribution(),
        WidthOfIntervalSlicer(0.5),
        ExponentiatedWeibullDistribution(f_delta=2.35),
        alpha=DependenceFunction(growth, [(0, 1), (0, None)]),
        beta=DependenceFunction(_linear2, [(0, None), (0, None)]),
    )
    maps = {"transform": _to_steepness, "inverse": _to_period, "jacobian": _steepness_slope}
    return described, [_tail_weighted(), None], _semantics(_HS, _TZ), maps


def get_Windmeier_EW_Hs_S() -> tuple[Any, ...]:
    """Hs and steepness, with a fourth result: the functions for a TransformedModel of Hs and Tz."""
    return _steepness_model(_limited_growth2)


def get_Nonzero_EW_Hs_S() -> tuple[Any, ...]:
    """As `get_Windmeier_EW_Hs_S`, with a scale of steepness that stays positive at Hs = 0."""
    return _steepness_model(_limited_growth_with_shift2)
