"""A distribution against a sample."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Array
from .._drawing.style import colour, label, one_panel
from .fitting import sample

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _ranked(values: Array, most: int = 400) -> tuple[Array, Array]:
    """Sorted values and their exceedance probabilities, thinned everywhere but in the tails."""
    n = len(values)
    steps = np.geomspace(1, n, most // 2).astype(int)
    ranks = np.unique(np.r_[steps - 1, n - steps])
    return np.sort(values)[ranks], (n - ranks - 0.5) / n


def plot_distribution(
    isf: Callable[[Array], Array],
    pdf: Callable[[Array], Array],
    x: Any,
    kind: str,
    ax: Any,
    name: str = "",
) -> "Figure":
    name = name or str(getattr(x, "name", None) or "value")
    values = sample(x)
    observed, beyond = _ranked(values)
    figure, ax = one_panel(ax)
    dots = {"color": "#444444", "ms": 4, "label": "observed"}
    if kind == "qq":
        ax.plot(isf(beyond), observed, ".", **dots)
        ax.axline((observed[0], observed[0]), slope=1, color=colour(1), linewidth=1)
        label(ax, f"model's {name}", f"observed {name}")
    elif kind == "weibull":
        paper = np.log10(-np.log(beyond))
        ax.semilogx(observed, paper, ".", **dots)
        ax.semilogx(isf(beyond), paper, color=colour(1), label="model")
        label(ax, name, "log₁₀(−ln(1 − p))", legend=True)
    else:
        ax.hist(values, bins=60, density=True, color="#bbbbbb", label="observed")
        along = np.linspace(observed[0], observed[-1], 400)
        ax.plot(along, pdf(along), color=colour(1), label="model")
        label(ax, name, "density", legend=True)
    return figure
