"""Diagnostic plots of block resampling, after Mackay and Jonathan (2020)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._base.errors import InputError
from .._contour.figures import plot_contours
from .._drawing.style import colour, draw_quantiles, draw_states, label, panels
from .piecewise import piecewise_from
from .storms import Storms
from .tables import ResamplingTables

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class ResamplingPlots:
    """The figures of `storms.diagnostics.plot`."""

    _tables: ResamplingTables
    _fit: Storms

    def thresholds(self, *, return_period: float = 50, **options: Any) -> "Figure":
        """Draw how the tails change with the share of peaks above the threshold.

        Args:
            return_period: In years.
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        table = self._tables.thresholds(return_period=return_period, **options)
        groups = table.groupby("variable", sort=False)
        figure, axes = panels(3 * len(groups), size=(3.8, 2.7))
        for row, (name, own) in enumerate(groups):
            shape, level, dependence = axes[3 * row : 3 * row + 3]
            shape.plot(own["exceedance"], own["shape"], "o-", ms=4)
            level.plot(own["exceedance"], own["return_value"], "o-", ms=4)
            for parameter in ("alpha", "beta"):
                dependence.plot(own["exceedance"], own[parameter], "o-", ms=4, label=parameter)
            label(shape, "exceedance", f"shape of {name}")
            label(level, "exceedance", f"{return_period:g}-year {name}")
            label(dependence, "exceedance", f"given {name}", legend=True)
        return figure

    def peaks(self, n: int = 20_000) -> "Figure":
        """The measured blocks' peaks over simulated ones.

        Args:
            n: How many peaks are simulated.

        Returns:
            The matplotlib Figure.
        """
        fit = self._fit
        blocks, simulated = fit.core.storms, fit.draw_peaks(n, 0)
        others = [j for j in range(len(fit.variables)) if j != blocks.dominant]
        figure, axes = panels(len(others))
        for ax, j in zip(axes, others, strict=True):
            pair = [j, blocks.dominant]
            draw_states(ax, *simulated.T[pair])
            ax.plot(*blocks.peaks.T[pair], "o", color=colour(1), ms=2.5, label="measured")
            across, up = (f"peak {self._fit.variables.labels[k]}" for k in pair)
            label(ax, across, up, legend=True)
        return figure

    def marginal(self, **options: Any) -> "Figure":
        """Simulated and observed exceedance probabilities (figures 5, 6, 14 and 15).

        Args:
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        labels = self._fit.record.variables.labels
        figure, axes = panels(len(labels), size=(4.0, 3.4))
        for column, ax in enumerate(axes):
            draw_quantiles(
                ax, self._tables.marginal(column, **options), labels[column], column == 0
            )
        return figure

    def contours(self, return_periods: Sequence[float] = (1, 5, 50), **options: Any) -> "Figure":
        """IFORM contours of the simulation, over the record (figures 4 and 13).

        Args:
            return_periods: One or more return periods, in years.
            options: Those of the fit's `contours`.

        Returns:
            The matplotlib Figure.
        """
        record = self._fit.record
        contours = self._fit.contours(return_periods, **options)
        return plot_contours(contours, record.variables.frame(record.values), surface=False)

    def piecewise(self) -> "Figure":
        """The cross-validation, quantiles and residuals of the piecewise-linear model (9 to 12).

        Returns:
            The matplotlib Figure.
        """
        blocks, peaks = self._fit.core.storms, self._fit.core.peaks
        if not isinstance(peaks, _core.WindWavePeaks):
            raise InputError("only peak_model='wind-wave' has a piecewise-linear model.")
        order, model = [peaks.wind_column, 1 - peaks.wind_column], piecewise_from(peaks.piecewise)
        (wind, hs), names = (
            blocks.peaks.T[order],
            [f"peak {self._fit.variables.labels[j]}" for j in order],
        )
        figure, (scores, quantiles, residuals, tail) = panels(4)
        if len(model.scores):
            scores.semilogx(model.penalties, model.scores.T, color="#999999", linewidth=0.7)
            scores.semilogx(
                model.penalties, model.scores.mean(axis=0), "o-", color=colour(1), label="mean"
            )
        label(scores, "roughness penalty", "held-out negative log-likelihood", legend=True)

        dots = {"color": "#444444", "ms": 3}
        quantiles.plot(wind, hs, ".", **dots)
        for number, share in enumerate(
            (model.exceedance, *(p for p in (0.1, 1e-2, 1e-3, 1e-4) if p < model.exceedance))
        ):
            quantiles.plot(
                model.nodes, model.isf(share, model.nodes), color=colour(number), label=f"{share:g}"
            )
        label(quantiles, names[0], names[1], legend=True)

        within = (wind >= model.nodes[0]) & (wind <= model.nodes[-1])
        z = (hs[within] - model.threshold(wind[within])) / model.scale(wind[within])
        residuals.plot(wind[within][z > 0], z[z > 0], ".", **dots)
        label(residuals, names[0], "normalised excess")
        z = np.sort(z[z > 0])[::-1]
        tail.semilogy(z, np.arange(1, len(z) + 1) / (len(z) + 1), ".", label="observed", **dots)
        tail.semilogy(z, 1 / _core.gp_events(1, model.shape, z), color=colour(1), label="model")
        label(tail, "normalised excess", "exceedance probability", legend=True)
        return figure


class ResamplingDiagnostics(ResamplingTables):
    """`storms.diagnostics`."""

    @property
    def plot(self) -> ResamplingPlots:
        """The plots: `storms.diagnostics.plot.thresholds()` and so on. Each returns its Figure."""
        return ResamplingPlots(self, self._fit)
