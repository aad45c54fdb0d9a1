"""A hierarchical model's dependence functions and quantiles."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import box_axes
from .._base.errors import InputError
from .._data.record import as_frame
from .._distributions.normal import Normal
from .._distributions.plots import plot_distribution
from .._drawing.style import colour, label, panels
from .chain import Chain
from .dependence import Dependence
from .variable import estimates_of, resolve

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_hierarchical(law: Chain, data: Any) -> "Figure":
    functions = [
        (name, variable, parameter)
        for name, variable in zip(law.variables.names, law.links, strict=True)
        for parameter, rule in variable.parameters.items()
        if isinstance(rule, Dependence)
    ]
    states = None if data is None else law.variables.points(as_frame(data))[0]
    count = len(functions) + (0 if states is None else len(law.variables.names))
    if not count:
        raise InputError("this model has no dependence functions. Give data, for QQ plots.")
    figure, axes = panels(count, size=(4.0, 3.2))
    for ax, (name, variable, parameter) in zip(axes, functions, strict=False):
        estimates, given = estimates_of(variable), variable.given
        dots = {"color": "#444444", "ms": 4, "label": "bins"}
        if len(given) > 1 and estimates is not None:
            fitted = resolve(variable.parameters, list(estimates.places.T))[parameter]
            ax.plot(fitted, estimates.parameters[parameter], "o", **dots)
            ax.axline((fitted[0], fitted[0]), slope=1, color=colour(1), linewidth=1)
            label(ax, "function", f"{parameter} of {name}")
            continue
        if estimates is None:
            lines = box_axes(law.core.box(1e-5)[:, list(given)], 200)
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
        label(ax, law.variables.labels[given[0]], f"{parameter} of {name}", legend=True)
    if states is not None:
        states = law.on_turn(states[np.isfinite(states).all(axis=1)])
        normal = law.to_normal(states)
        for j, ax in enumerate(axes[len(functions) :]):
            if law.links[j].given:
                scores = normal[np.isfinite(normal[:, j]), j]
                standard = Normal(0, 1)
                plot_distribution(
                    standard.isf,
                    standard.pdf,
                    scores,
                    "qq",
                    ax,
                    f"normal score of {law.variables.names[j]}",
                )
            else:
                own = law.marginal(j)
                plot_distribution(own.isf, own.pdf, states[:, j], "qq", ax, law.variables.labels[j])
    return figure
