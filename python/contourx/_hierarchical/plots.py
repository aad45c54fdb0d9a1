"""Plots of distributions and joint models."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .._base.arguments import Array, box_axes, series
from .._base.errors import InputError
from .._contour.plots import plot_contours
from .._data.record import as_frame
from .._distributions.base import Distribution
from .._distributions.fitting import sample
from .._distributions.normal import Normal
from .._drawing.style import colour, label, one_panel, panels
from .._joint.base import JointModel
from .._model_contours.density import constant_density
from .dependence import Dependence
from .model import HierarchicalModel
from .variable import resolve


def ranked(values: Array, most: int = 400) -> tuple[Array, Array]:
    """Sorted values and their exceedance probabilities, thinned everywhere but in the tails."""
    n = len(values)
    steps = np.geomspace(1, n, most // 2).astype(int)
    ranks = np.unique(np.r_[steps - 1, n - steps])
    return np.sort(values)[ranks], (n - ranks - 0.5) / n


def plot_distribution(
    distribution: Distribution, x: Any, kind: str, ax: Any, name: str = ""
) -> Figure:
    name = name or str(getattr(x, "name", None) or "value")
    values = sample(x)
    observed, beyond = ranked(values)
    figure, ax = one_panel(ax)
    dots = {"color": "#444444", "ms": 4, "label": "observed"}
    if kind == "qq":
        ax.plot(distribution.isf(beyond), observed, ".", **dots)
        ax.axline((observed[0], observed[0]), slope=1, color=colour(1), linewidth=1)
        label(ax, f"model's {name}", f"observed {name}")
    elif kind == "weibull":
        paper = np.log10(-np.log(beyond))
        ax.semilogx(observed, paper, ".", **dots)
        ax.semilogx(distribution.isf(beyond), paper, color=colour(1), label="model")
        label(ax, name, "log₁₀(−ln(1 − p))", legend=True)
    else:
        ax.hist(values, bins=60, density=True, color="#bbbbbb", label="observed")
        along = np.linspace(observed[0], observed[-1], 400)
        ax.plot(along, distribution.pdf(along), color=colour(1), label="model")
        label(ax, name, "density", legend=True)
    return figure


def plot_density(model: JointModel, data: Any, levels: Any, ax: Any) -> Figure:
    if len(model.names) != 2:
        raise InputError(f"isodensity lines need two variables, not {len(model.names)}.")
    contours, labels = [], []
    for level in 10.0 ** np.arange(-2, -8, -1) if levels is None else series(levels, "levels"):
        try:
            contours.append(constant_density(model, density=level))
            labels.append(f"density {level:g}")
        except InputError:
            if levels is not None:
                raise
    return plot_contours(contours, data, ax=ax, labels=labels)


def plot_hierarchical(model: HierarchicalModel, data: Any) -> Figure:
    functions = [
        (name, variable, parameter)
        for name, variable in zip(model.names, model.variables, strict=True)
        for parameter, rule in variable.parameters.items()
        if isinstance(rule, Dependence)
    ]
    states = None if data is None else model._variables.points(as_frame(data))[0]
    count = len(functions) + (0 if states is None else len(model.names))
    if not count:
        raise InputError("this model has no dependence functions. Give data, for QQ plots.")
    figure, axes = panels(count, size=(4.0, 3.2))
    for ax, (name, variable, parameter) in zip(axes, functions, strict=False):
        estimates, given = variable._estimates, variable.given
        dots = {"color": "#444444", "ms": 4, "label": "bins"}
        if len(given) > 1 and estimates is not None:
            fitted = resolve(variable.parameters, list(estimates.places.T))[parameter]
            ax.plot(fitted, estimates.parameters[parameter], "o", **dots)
            ax.axline((fitted[0], fitted[0]), slope=1, color=colour(1), linewidth=1)
            label(ax, "function", f"{parameter} of {name}")
            continue
        if estimates is None:
            lines = box_axes(model._box(1e-5)[:, list(given)], 200)
        else:
            places = estimates.places[:, 0]
            lines = [np.linspace(places.min(), places.max() + 0.3 * np.ptp(places), 200)]
            ax.plot(places, estimates.parameters[parameter], "o", **dots)
        ax.plot(
            lines[0],
            resolve(variable.parameters, lines)[parameter],
            color=colour(1),
            label="function",
        )
        label(ax, model._variables.labels[given[0]], f"{parameter} of {name}", legend=True)
    if states is not None:
        states = states[np.isfinite(states).all(axis=1)]
        normal = model._to_normal(states)
        for j, ax in enumerate(axes[len(functions) :]):
            if model.variables[j].given:
                scores = normal[np.isfinite(normal[:, j]), j]
                plot_distribution(
                    Normal(0, 1), scores, "qq", ax, f"normal score of {model.names[j]}"
                )
            else:
                plot_distribution(
                    model.marginal(j), states[:, j], "qq", ax, model._variables.labels[j]
                )
    return figure
