"""Diagnostic plots of a Direct-IFORM fit, after Mackay and de Hauteclocque (2023)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Duration, hours
from .._data.variables import Column
from .._drawing.style import colour, draw_states, label, one_panel, panels
from .axes import Direction, axis_of, in_plane, peaks_along, projected
from .fitted import Fitted
from .tables import DirectIFORMTables

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class DirectIFORMPlots:
    """Each takes the arguments of the table with the same name."""

    _tables: DirectIFORMTables
    _fit: Fitted

    def peaks(
        self, direction: Direction, *, duration: Duration = "60d", ax: "Axes | None" = None
    ) -> "Figure":
        """The series around its highest peak, with the moving maximum and the peaks (figure 6).

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            duration: How much of the series is drawn.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        from scipy.ndimage import maximum_filter1d

        fit, axis = self._fit, axis_of(self._fit, direction)
        record, levels = fit.record, projected(fit, axis.direction)
        separation = fit.core.options.separation
        reach, half = (
            record.steps_in(separation),
            record.steps_in(hours(duration, "duration") / 2),
        )
        offsets = record.slots - record.slots[levels.argmax()]
        near = np.abs(offsets) <= half + reach
        in_time = np.full(2 * (half + reach) + 1, -np.inf)
        in_time[offsets[near] + half + reach] = levels[near]
        days = np.arange(-half - reach, half + reach + 1) * record.step / 24
        rows, peaks = peaks_along(self._fit, axis.direction)
        shown = np.abs(offsets[rows]) <= half

        figure, ax = one_panel(ax)
        envelope = maximum_filter1d(in_time, 2 * reach + 1)
        shown_record, shown_envelope = (
            axis.show(np.where(np.isinf(values), np.nan, values)) for values in (in_time, envelope)
        )
        ax.plot(days, shown_record, linewidth=1, color="#444444", label="record")
        ax.plot(days, shown_envelope, "--", linewidth=1, label=f"maximum within ±{separation:g} h")
        places = offsets[rows[shown]] * record.step / 24
        ax.plot(places, axis.show(peaks[shown]), "o", color=colour(1), mfc="none", label="peaks")
        ax.set_xlim(days[reach], days[-reach - 1])
        label(ax, f"days from {record.times([levels.argmax()])[0]}", axis.label, legend=True)
        return figure

    def declustering(
        self, direction: Direction, *, ax: "Axes | None" = None, **options: Any
    ) -> "Figure":
        """Return values with and without declustering (figure 7).

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        table = self._tables.declustering(direction, **options)
        fit, axis = self._fit, axis_of(self._fit, direction)
        figure, ax = one_panel(ax)
        for number, (name, marker) in enumerate((("declustered", "o"), ("independent", "x"))):
            style = {"color": colour(number)}
            ax.semilogx(table["return_period"], table[name], label=f"{name}, fitted", **style)
            ranked = np.sort(peaks_along(fit, axis.direction, 0 if number else None)[1])[::-1]
            periods = fit.core.fit.years / np.arange(1, len(ranked) + 1)
            shown = periods >= table["return_period"].min()
            ax.semilogx(
                periods[shown],
                axis.show(ranked[shown]),
                marker,
                ms=4,
                mfc="none",
                label=f"{name}, observed",
                **style,
            )
        label(ax, "return period (years)", table.attrs["label"], legend=True)
        return figure

    def by_angle(
        self, x: Column = 0, y: Column = 1, *, ax: "Axes | None" = None, **options: Any
    ) -> "Figure":
        """Peaks, threshold and return values against the angle (figures 11 and 12).

        Args:
            x: The variable at 0°.
            y: The variable at 90°.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        tables = self._tables
        table = tables.by_angle(x, y, **options)
        angles, directions = in_plane(self._fit, x, y, len(table))
        peaks = [peaks_along(self._fit, direction)[1] for direction in directions]
        figure, ax = one_panel(ax)
        draw_states(ax, np.repeat(angles, [len(p) for p in peaks]), np.concatenate(peaks))
        for number, name in enumerate(["threshold", *table.columns[6:]]):
            ax.plot(
                [*angles, 360], [*table[name], table[name][0]], color=colour(number), label=name
            )
        ax.set(xlim=(0, 360), xticks=range(0, 361, 45))
        working = self._fit.working_variables
        first, second = (working.names[working.index(column)] for column in (x, y))
        label(ax, f"angle from {first} towards {second} (degrees)", "normalised level", legend=True)
        return figure

    def tail(
        self, *directions: Direction, level: float = 0.95, ax: "Axes | None" = None
    ) -> "Figure":
        """The fitted tail against the exceedances and their band, in each direction (figure 13).

        By default, along each variable of the space.

        Args:
            directions: Variables' names, or vectors in the normalised space.
            level: The confidence level, such as 0.9.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        chosen = directions or tuple(range(len(self._fit.record.variables)))
        figure, axes = panels(len(chosen)) if ax is None else (one_panel(ax)[0], [ax])
        for ax, direction in zip(axes, chosen, strict=True):
            table = self._tables.tail(direction, level=level)
            band = table["level"], table["lower"], table["upper"]
            ax.fill_between(*band, color="#dddddd", label=f"{level:.0%} confidence band")
            ax.semilogy(
                table["level"],
                table["empirical"],
                ".",
                color="#444444",
                ms=4,
                label="block maxima" if self._fit.core.fit.block_years else "peaks",
            )
            axis = axis_of(self._fit, direction)
            fit = self._fit.refit(axis.direction[None])
            lowest = fit.threshold[0] - (2 * fit.scale[0] if fit.block_years else 0)
            levels = np.linspace(lowest, projected(self._fit, axis.direction).max(), 300)
            curve = axis.show(levels), fit.share_beyond(0, levels)
            ax.semilogy(*curve, color=colour(1), label="fitted")
            ax.set_ylim(table["empirical"].min() / 10, 1.2)
            label(ax, table.attrs["label"], "exceedance probability", legend=ax is axes[0])
        return figure

    def extremogram(
        self, direction: Direction, *, ax: "Axes | None" = None, **options: Any
    ) -> "Figure":
        """Draw how long high values stay dependent, to help choose the separation.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        table = self._tables.extremogram(direction, **options)
        figure, ax = one_panel(ax)
        for number, share in enumerate(table.columns[1:]):
            ax.plot(
                table["lag"], table[share], color=colour(number), label=f"top {float(share):.2%}"
            )
        ax.axvline(
            self._fit.core.options.separation, color="#444444", linestyle=":", label="separation"
        )
        label(ax, "lag (h)", "extremogram", table.attrs["label"], legend=True)
        return figure

    def stability(
        self, direction: Direction, return_period: float = 50, **options: Any
    ) -> "Figure":
        """Draw how the return value changes with the threshold and the separation.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            return_period: In years.
            options: Those of the table of this name.

        Returns:
            The matplotlib Figure.
        """
        table = self._tables.stability(direction, return_period, **options)
        figure, axes = panels(4, size=(4.4, 2.8))
        titles = {
            "return_value": f"{return_period:g}-year {table.attrs['label']}",
            "shape": "shape",
        }
        for place, ax in enumerate(axes):
            setting, column = ("exceedance", "separation")[place % 2], list(titles)[place // 2]
            rows = table[table["setting"] == setting]
            ax.plot(rows["value"], rows[column], "o-", color=colour(0), ms=4)
            ax.axvline(getattr(self._fit.core.options, setting), color="#444444", linestyle=":")
            label(ax, f"{setting} (h)" if place % 2 else setting, titles[column])
            if place % 2:
                ax.sharey(axes[place - 1])
                ax.autoscale()
        return figure

    def directions(self, return_period: float = 50) -> "Figure":
        """How the shapes, the fits' p-values and the planes' shortfalls are spread.

        Args:
            return_period: In years.

        Returns:
            The matplotlib Figure.
        """
        table = self._tables.directions(return_period)
        figure, axes = panels(3, size=(4.0, 3.2))
        for ax, (column, text, flag, verdict) in zip(
            axes,
            (
                ("shape", "shape", table["on_bound"], "on a bound"),
                ("p_value", "p-value of the fit", table["fits_badly"], "fit badly (1% expected)"),
                ("shortfall", "shortfall (standard deviations)", ~table["touches"], "do not touch"),
            ),
            strict=True,
        ):
            ax.hist(table[column], bins=25, color=colour(0), log=column == "shortfall")
            label(ax, text, "directions", f"{flag.sum():,} of {len(table):,} {verdict}")
        return figure


class DirectIFORMDiagnostics(DirectIFORMTables):
    """`fit.diagnostics`. A direction is a vector in normalised space, or a variable's name."""

    @property
    def plot(self) -> DirectIFORMPlots:
        """The plots: `fit.diagnostics.plot.tail("Hs")` and so on. Each returns its Figure."""
        return DirectIFORMPlots(self, self._fit)
