"""Fitting a dependence function to the estimates of its parameter."""

import inspect
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arguments import Array, choice, floats, pair
from .._base.errors import FitError, InputError
from .dependence import Dependence, arguments_of, function_of


def _start(rule: Dependence, n_variables: int) -> dict[str, float]:
    """Every coefficient, with the value that a fit starts from."""
    everything = list(inspect.signature(function_of(rule)).parameters.values())
    listed = everything[n_variables:]
    start = {
        p.name: 1.0 if p.default is p.empty else p.default
        for p in listed
        if p.name not in rule.uses and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    }
    open_ended = any(p.kind is p.VAR_KEYWORD for p in everything)
    for name in () if open_ended else (*rule.coefficients, *rule.bounds, *rule.fixed):
        choice(name, "a coefficient", start)
    return {**start, **rule.coefficients, **rule.fixed}


def fit_dependence(
    rule: Dependence, variables: Sequence[Array], estimates: Array, counts: Any = 1, **used: Array
) -> Dependence:
    """The same function with the coefficients of least weighted squares."""
    from scipy.optimize import least_squares, minimize

    start = _start(rule, len(variables))
    free = [name for name in start if name not in rule.fixed]
    if not free:
        return replace(rule, coefficients=start)
    if len(estimates) < len(free):
        raise InputError(
            f"only {len(estimates)} bins are filled, too few for {len(free)} coefficients."
            " Use narrower bins, a lower min_count or a longer record."
        )
    variables = arguments_of(rule, variables)
    weights = _weights(rule, variables, estimates, counts)
    low, high = np.transpose(
        [pair(rule.bounds.get(n, (None, None)), f"the bounds of {n}") for n in free]
    )

    def residuals(point: Array) -> Array:
        trial = {**start, **dict(zip(free, point, strict=True))}
        return weights * (function_of(rule)(*variables, **used, **trial) - estimates)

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
    if rule.constraints:
        bounds = list(zip(low, high, strict=True))
        best = minimize(
            lambda p: np.sum(residuals(p) ** 2),
            best.x,
            method="SLSQP",
            bounds=bounds,
            constraints=rule.constraints,
            tol=1e-12,
        )
        if not best.success:
            raise FitError(f"the dependence function's constraints cannot be met: {best.message}.")
    return replace(rule, coefficients={**start, **dict(zip(free, best.x.tolist(), strict=True))})


def _weights(rule: Dependence, variables: Sequence[Array], estimates: Array, counts: Any) -> Array:
    if callable(rule.weights):
        weights = rule.weights(*variables, estimates)
    elif rule.weights is None:
        weights = 1.0
    else:
        relative = choice(rule.weights, "weights", ("relative", "count")) == "relative"
        weights = 1 / estimates if relative else np.sqrt(counts)
    return np.broadcast_to(floats(weights, "weights"), estimates.shape)
