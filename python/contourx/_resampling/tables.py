"""Tables for choosing a block resampler's thresholds and judging it. Each has a plot."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._base.arguments import Seed, series
from .._base.errors import InputError
from .._base.types import Numbers
from .._data.block_bootstrap import BlockBootstrap, replicate
from .._data.variables import Column
from .conditional import ConditionalExtremes
from .margin import PeakMargin
from .storms import Storms

_SHARES = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45)


@dataclass(frozen=True)
class ResamplingTables:
    _fit: Storms

    def thresholds(
        self, *, exceedances: Numbers = _SHARES, return_period: float = 50
    ) -> pd.DataFrame:
        """Each peak variable's tail and conditional model as their exceedance varies.

        Choose the largest exceedance below which the estimates stay level. `alpha` and `beta` are
        those of the next variable, given this one. Shares with too few peaks are left out.

        Args:
            exceedances: The shares of the peaks above the threshold that are tried.
            return_period: In years.

        Returns:
            A row for each variable and exceedance.
        """
        blocks, rows = self._fit.core.storms, []
        scores = [m.score(x) for m, x in zip(self._fit.core.margins, blocks.peaks.T, strict=True)]
        for j, name in enumerate(self._fit.variables.names):
            for share in series(exceedances, "exceedances"):
                try:
                    margin = PeakMargin.fit(
                        blocks.peaks[:, j], exceedance=share, shape_bounds=(-1, None)
                    )
                    other = ConditionalExtremes.fit(
                        scores[j], scores[(j + 1) % len(scores)], exceedance=share
                    )
                except InputError:
                    continue
                level = margin.isf(1 / (return_period * blocks.per_year))
                rows.append(
                    (name, share, margin.threshold, margin.shape, level, other.alpha, other.beta)
                )
        columns = ["variable", "exceedance", "threshold", "shape", "return_value", "alpha", "beta"]
        return pd.DataFrame(rows, columns=columns)

    def marginal(self, variable: Column, *, years: int = 1000, seed: Seed = 0) -> pd.DataFrame:
        """Simulated quantiles ("fitted") beside the record's, with the record's 95% bootstrap band.

        Args:
            variable: A variable's name, or its position from 0.
            years: How many years to simulate.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            The observed and simulated value at each exceedance probability.
        """
        record = self._fit.record
        column = record.variables.index(variable)
        values = record.values[:, column]
        ranks = np.unique(np.geomspace(1, len(values) / 2, 70).astype(int))
        probability = ranks / (len(values) + 1)
        blocks = BlockBootstrap(record, "30d")
        again = replicate(lambda random: np.sort(values[blocks.rows(random)])[-ranks], 100, seed, 1)
        cells = np.where(np.arange(len(record.variables)) == column, 1000, 2)
        simulated = self._fit.accumulate(years, seed=seed, cells=cells).model.marginal(column)
        table = pd.DataFrame(
            {
                "probability": probability,
                "observed": np.sort(values)[-ranks],
                "fitted": simulated.isf(probability),
            }
        )
        table["lower"], table["upper"] = np.quantile(again, [0.025, 0.975], axis=0)
        return table
