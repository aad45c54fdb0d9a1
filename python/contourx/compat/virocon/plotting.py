"""Plots. `semantics` holds each variable's "names", "symbols" and "units"."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.arguments import Array
from ..._drawing.style import draw_states
from ..._model_contours.law import law_of
from .contours import default_semantics as get_default_semantics
from .utils import calculate_design_conditions

__all__ = [
    "plot_2D_contour", "plot_2D_isodensity", "plot_dependence_functions",
    "plot_histograms_of_interval_distributions", "plot_marginal_quantiles",
]  # fmt: skip

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    Drawn = Axes | Sequence[Any] | Array  # Axes, or several, perhaps with what else was asked for.


def _subplots(*shape: int, **options: Any) -> Any:
    import matplotlib.pyplot as plt

    return plt.subplots(*shape, layout="constrained", **options)


def _label(semantics: Any, dim: int) -> str:
    return rf"{semantics['names'][dim]}, $\it{{{semantics['symbols'][dim]}}}$ ({semantics['units'][dim]})"


def _plane(ax: Any, sample: Any, semantics: Any, swap_axis: bool) -> tuple[Any, list[int]]:
    ax, order = ax or _subplots()[1], [1, 0] if swap_axis else [0, 1]
    if sample is not None:
        draw_states(ax, *np.asarray(sample).T[order])
    x, y = (_label(semantics or get_default_semantics(2), dim) for dim in order)
    ax.set(xlabel=x, ylabel=y)
    return ax, order


def plot_marginal_quantiles(
    model: Any, sample: Any, semantics: Any = None, axes: Any = None
) -> "Drawn":
    """A QQ plot of each variable. Returns the axes."""
    semantics = semantics or get_default_semantics(model.n_dim)
    axes = [_subplots()[1] for _ in range(model.n_dim)] if axes is None else axes
    for dim, ax in zip(range(model.n_dim), axes, strict=False):
        model.native.marginal(dim).plot(np.asarray(sample)[:, dim], ax=ax)
        name = f"{semantics['names'][dim].lower()} ({semantics['units'][dim]})"
        ax.set(xlabel=f"Theoretical quantiles of {name}", ylabel=f"Ordered values of {name}")
    return axes


def plot_dependence_functions(
    model: Any,
    semantics: Any = None,
    par_rename: Any = {},  # noqa: B006 (virocon's default)
    axes: Any = None,
) -> "Drawn":
    """Each dependence function over its intervals' estimates. Returns the axes."""
    semantics = semantics or get_default_semantics(model.n_dim)
    functions = [
        (own, given, name, function)
        for own, given in zip(model.distributions, model.conditional_on, strict=True)
        for name, function in getattr(own, "conditional_parameters", {}).items()
    ]
    axes = [_subplots()[1] for _ in functions] if axes is None else axes
    for (own, given, name, function), ax in zip(functions, axes, strict=False):
        places = own.conditioning_values
        if places is not None:
            ax.plot(
                places, [fit[name] for fit in own.parameters_per_interval], "ok", label="intervals"
            )
        x = np.linspace(0, 10 if places is None else places.max(), 200)
        values = ", ".join(f"{key} = {value:.3g}" for key, value in function.parameters.items())
        ax.plot(x, function(x), label=f"{function.latex or 'function'}\n{values}")
        ax.set(xlabel=_label(semantics, given), ylabel=par_rename.get(name, name))
        ax.legend()
    return axes


def plot_histograms_of_interval_distributions(
    model: Any, sample: Any, semantics: Any = None, plot_pdf: bool = True, max_cols: int = 4
) -> tuple[Any, Any]:
    """A figure for each variable, with a histogram for each interval. Returns figures and axes."""
    semantics = semantics or get_default_semantics(model.n_dim)

    def histogram(ax: Any, values: Any, distribution: Any, dim: int, title: str) -> None:
        ax.hist(values, bins="doane", density=True, color="#bbbbbb")
        if plot_pdf:
            x = np.linspace(np.min(values), np.max(values), 200)
            ax.plot(x, distribution.pdf(x))
        ax.set(
            xlabel=_label(semantics, dim),
            ylabel="Probability density",
            title=f"{title}n={len(values)}",
        )

    figures, all_axes = [], []
    for dim, (own, given) in enumerate(zip(model.distributions, model.conditional_on, strict=True)):
        if given is None:
            figure, axes = _subplots()
            histogram(axes, np.asarray(sample)[:, dim], own, dim, "")
        else:
            count = len(own.data_intervals)
            shape = -(-count // max_cols), min(count, max_cols)
            figure, axes = _subplots(
                *shape,
                sharex=True,
                sharey=True,
                squeeze=False,
                figsize=(3.3 * shape[1], 2.4 * shape[0]),
            )
            axes = axes.ravel()
            for ax, values, fit, place in zip(
                axes,
                own.data_intervals,
                own.distributions_per_interval,
                own.conditioning_values,
                strict=False,
            ):
                histogram(
                    ax,
                    values,
                    fit,
                    dim,
                    f"{semantics['symbols'][given]} = {place:.3f} {semantics['units'][given]}, ",
                )
        figures.append(figure)
        all_axes.append(axes)
    return figures, all_axes


def plot_2D_isodensity(
    model: Any, sample: Any, semantics: Any = None, swap_axis: bool = False, limits: Any = None,
    levels: Any = None, ax: Any = None, n_grid_steps: int = 250, cmap: Any = None, contour_kwargs: Any = None,
) -> "Drawn":  # fmt: skip
    """Lines of constant density over the sample. Returns the axes."""
    from matplotlib.colors import LogNorm

    assert model.n_dim == 2, "isodensity lines need a model of two dimensions."
    ax, order = _plane(ax, sample, semantics, swap_axis)
    if limits is None:
        low, high = np.min(sample, axis=0), np.max(sample, axis=0)
        limits = np.transpose([low - 0.05 * (high - low), high + 0.05 * (high - low)])
    grid = np.meshgrid(
        *(np.linspace(low, high, n_grid_steps) for low, high in limits), indexing="ij"
    )
    density = law_of(model.native).density(grid)
    if levels is None:
        levels = 10.0 ** (np.ceil(np.log10(density.max())) - np.arange(6, 0, -1))
    style = {"norm": LogNorm(), "cmap": cmap or "viridis", **(contour_kwargs or {})}
    if "colors" in style:
        del style["cmap"]
    lines = ax.contour(
        *(grid[dim] for dim in order), np.fmax(density, 1e-300), np.sort(levels), **style
    )
    ax.legend(
        lines.legend_elements()[0],
        [f"{level:.1e}" for level in lines.levels],
        title="Probability density",
        loc="upper left",
        fontsize=8,
    )
    return ax


def plot_2D_contour(
    contour: Any, sample: Any = None, design_conditions: Any = None, semantics: Any = None,
    swap_axis: bool = False, ax: Any = None, plot_kwargs: Any = None,
) -> "Drawn":  # fmt: skip
    """The contour over the sample. Returns the axes, and any design conditions with them."""
    ax, order = _plane(ax, sample, semantics, swap_axis)
    points = contour.coordinates
    for ring in (
        [np.transpose(part) for part in points]
        if isinstance(points, list)
        else [np.asarray(points)]
    ):
        style = plot_kwargs or {}
        ax.plot(
            *np.vstack([ring, ring[:1]]).T[order],
            **({} if {"c", "color"} & set(style) else {"color": "#D55E00"}),
            **style,
        )
    if design_conditions is None or design_conditions is False:
        return ax
    if design_conditions is True:
        design_conditions = calculate_design_conditions(contour, swap_axis=swap_axis)
    ax.plot(*np.transpose(design_conditions), "x", color="#0072B2")
    return ax, design_conditions
