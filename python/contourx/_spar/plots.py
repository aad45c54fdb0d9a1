"""Diagnostic plots of a SPAR fit, after Mackay, Murphy-Barltrop and Jonathan (2024)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.quantities import PERIODS
from .._base.types import Numbers
from .._contour.bands import Bands
from .._contour.contour import Contour, view_of
from .._contour.figures import plot_contours
from .._contour.plots import panel_pairs
from .._data.derive import steepness
from .._drawing.style import colour, draw_quantiles, draw_states, label, panels, plain
from .._joint.base import JointModel
from .law import AngularRadial
from .tables import SPARTables, polar_states

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class SPARPlots:
    """The figures of `spar.diagnostics.plot`."""

    _tables: SPARTables
    _fit: AngularRadial
    _model: JointModel
    _bands: Bands | None

    def _contour(self, probability: float) -> Contour:
        return self._fit.contour(self._fit.radius, None, probability=probability)

    @property
    def _data(self) -> pd.DataFrame:
        record = self._fit.record
        return record.variables.frame(record.values, record.times() if record.time_step else None)

    def local_fits(self, **options: Any) -> "Figure":
        """The splines over the local fits, and the angular density over its histogram.

        Args:
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        fit, table = self._fit, self._tables.local_fits(**options)
        figure, axes = panels(4, size=(4.4, 2.9))
        angles = np.linspace(0, 360, 721)
        for ax, name, values in zip(
            axes, ("threshold", "scale", "shape"), fit.tails(angles).values(), strict=False
        ):
            ax.plot(
                table["angle"], table[f"local {name}"], "o", color="#444444", ms=3, label="local"
            )
            ax.plot(angles, values, color=colour(1), label="spline")
            label(ax, "angle (degrees)", name, legend=ax is axes[0])
        axes[3].hist(polar_states(fit)[0], np.arange(0, 361, 5), density=True, color="#bbbbbb")
        axes[3].plot(angles, fit.angular_density(angles), color=colour(1))
        label(axes[3], "angle (degrees)", "angular density")
        for ax in axes:
            ax.set(xlim=(0, 360), xticks=range(0, 361, 90))
        return figure

    def density(self, levels: Numbers | None = None, *, ax: "Axes | None" = None) -> "Figure":
        """Isodensity lines and the threshold over the data (figure 2).

        Args:
            levels: The densities at which lines are drawn, in the data's units. By default, powers
                of ten.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        fit = self._fit
        figure = self._model.plot_density(self._data, levels=levels, ax=ax)
        ax = ax or figure.axes[0]
        threshold = self._contour(fit.model.modelled_share)
        ax.plot(
            *threshold.vertices.T[list(panel_pairs(view_of(threshold))[0])],
            color="black",
            lw=2,
            label="threshold",
        )
        ax.legend(fontsize=8, loc="upper left")
        return figure

    def tail(self, *angles: float, half_width: float = 2) -> "Figure":
        """The radial tail at several angles, and where they point (figure 3).

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.
            half_width: Sea states within so many degrees of the angle count.

        Returns:
            The matplotlib Figure.
        """
        fit, angles = self._fit, angles or (15, 45, 67.5, 90, 135)
        figure, (where, *axes) = panels(len(angles) + 1, size=(4.0, 3.2))
        draw_states(where, *fit.record.values.T)
        for number, (ax, angle) in enumerate(zip(axes, angles, strict=True)):
            table = self._tables.tail(angle, half_width=half_width)
            ends = table["observed"].to_numpy()[[0, -1]]
            where.plot(
                *np.transpose([fit.model.fit.frame.state(np.radians(angle), end) for end in ends]),
                color=colour(number),
                label=f"{angle:g}°",
            )
            draw_quantiles(ax, table, "radius", ax is axes[0], f"{angle:g}°")
        label(where, fit.variables.labels[0], fit.variables.labels[1], legend=True)
        return figure

    def contours(
        self, probabilities: Sequence[float] = (1e-2, 1e-4), *, storms: int = 3
    ) -> "Figure":
        """Contours with any bands, and the storms that reach farthest beyond them (figure 4).

        Args:
            probabilities: The exceedance probabilities of one sea state.
            storms: How many storms are drawn.

        Returns:
            The matplotlib Figure.
        """
        fit, again, data = self._fit, self._bands, self._data
        contours = [self._contour(p) for p in probabilities]
        bands = [
            c
            for p in probabilities
            for c in (again.band(probability=p, level=0.95) if again else ())
        ]
        labels = [f"probability {p:g}" for p in probabilities] + [""] * len(bands)
        timed = fit.state_duration is not None
        figure, (main, *series) = panels(3 if timed else 1)
        plot_contours(contours + bands, data, ax=main, labels=labels)
        if not timed:
            return figure
        found = contours[-1].outside(data)
        levels = view_of(contours[-1]).shape.level(found[list(fit.variables.names)].to_numpy())
        for number, peak in enumerate(found["peak_time"].iloc[np.argsort(-levels)[:storms]]):
            hours = (data.index - peak) / pd.Timedelta(hours=1)
            style = {"color": colour(number + 2), "ms": 3, "label": plain(str(peak))}
            main.plot(
                *data.to_numpy()[np.abs(hours) <= 6].T[list(panel_pairs(view_of(contours[0]))[0])],
                "o",
                **style,
            )
            for ax, name in zip(series, fit.variables.names, strict=True):
                ax.plot(hours[np.abs(hours) <= 48], data[name][np.abs(hours) <= 48], ".-", **style)
        for ax, name in zip(series, fit.variables.labels, strict=True):
            label(ax, "hours from the farthest state", name, legend=ax is series[0])
        return figure

    def marginal(self, *variables: Any) -> "Figure":
        """Marginal tails, by default of both variables and any steepness (figures 5 and 6).

        Args:
            variables: Variables' names or positions, or functions of both variables.

        Returns:
            The matplotlib Figure.
        """
        if not variables:
            variables = (0, 1)
            described = self._fit.variables
            if len(waves := described.of("hs") + described.of(*PERIODS)) == 2:

                def of_state(*state: Any) -> Any:
                    return steepness(*(state[j] for j in waves))

                of_state.__name__ = "steepness"
                variables += (of_state,)
        figure, axes = panels(len(variables), size=(4.0, 3.4))
        for ax, variable in zip(axes, variables, strict=True):
            table = self._tables.marginal(variable)
            draw_quantiles(ax, table, table.attrs["label"], ax is axes[0])
        return figure


class SPARDiagnostics(SPARTables):
    """`spar.diagnostics`, or with bands, `spar.bootstrap().diagnostics`."""

    @property
    def plot(self) -> SPARPlots:
        """The plots: `spar.diagnostics.plot.local_fits()` and so on. Each returns its Figure."""
        return SPARPlots(self, self._fit, self._model, self._bands)
