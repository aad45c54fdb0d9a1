"""Direct-IFORM contours whose highest values are each variable's own return values.

A contour's peak also rests on the neighbouring directions, on the space, and on only those rows
that have every variable. A design basis must give one number for the 100-year Hs.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from .. import _core
from .._contour.bands import band_quantiles
from .._contour.contour import Contour
from .._data.record import Record
from .._direct_iform.fit import fitted_of
from .._direct_iform.one_variable import Marginal
from .analysis import Analysis
from .settings import Settings

_OF_A_TAIL = ("separation", "exceedance", "years", "threads")


def tail_of(method: str, settings: Settings) -> str | None:
    """That of a method which fits the peaks over a threshold, and so can be anchored."""
    tails = {
        "direct-iform": settings.given.get("tail", "likelihood"),
        "direct-iform-predictive": "predictive",
    }
    return None if tails.get(method) == "block-maxima" else tails.get(method)


def marginal_of(record: Record, method: str, settings: Settings, replicates: int = 0) -> Marginal:
    """Of a record of one variable. Its tail is predictive, unless the method has the paper's."""
    tail = tail_of(method, settings) or "predictive"
    names = (*_OF_A_TAIL, "shape_prior" if tail == "predictive" else "shape_bounds")
    options = {name: settings.given[name] for name in names if name in settings.given}
    return Marginal.of(record, replicates, settings.given["seed"], tail=tail, **options)


def anchored_contour(
    analysis: Analysis, method: str, period: float, tops: Mapping[int, float]
) -> Contour:
    fitted, limits = fitted_of(analysis.model(method)), analysis.settings.given.get("limits")
    contour = fitted.contour(fitted.core.fit.contour(period), period, limits, tops)
    return replace(contour, method=method)


@dataclass(frozen=True, eq=False)
class Anchored:
    """Without marginals, the contours are the method's own."""

    analysis: Analysis
    method: str
    marginals: Mapping[str, Marginal]  # By name. They may rest on more rows than the analysis.

    @classmethod
    def to_own_rows(cls, analysis: Analysis, method: str) -> "Anchored":
        record, variables = analysis.record, analysis.record.variables
        marginals = {
            name: marginal_of(record.column(j), method, analysis.settings)
            for j, name in enumerate(variables.names)
            if j not in variables.directions
        }
        return cls(analysis, method, marginals)

    @property
    def columns(self) -> dict[int, Marginal]:
        names = self.analysis.record.variables.names
        return {j: self.marginals[name] for j, name in enumerate(names) if name in self.marginals}

    def contour(self, period: float) -> Contour:
        if not self.marginals:
            return self.analysis.contours(self.method, [period])[0]
        tops = {j: marginal.value(period) for j, marginal in self.columns.items()}
        return anchored_contour(self.analysis, self.method, period, tops)

    def band(self, period: float, replicates: int) -> list[Contour]:
        """The edges of the 90% band, which end at each variable's own interval."""
        if not self.marginals:
            return list(self.analysis.bands(self.method, [period], replicates, 0.9)[0])
        again, given = (
            self.analysis.bootstrap(self.method, replicates),
            self.analysis.settings.given,
        )
        levels = {j: marginal.level(period) for j, marginal in self.columns.items()}
        lowers = {j: level.lower for j, level in levels.items() if np.isfinite(level.lower)}
        uppers = {j: level.upper for j, level in levels.items() if np.isfinite(level.upper)}
        fit, edges = again.fit, []
        for quantile, tops in zip(band_quantiles(0.9), (lowers, uppers), strict=True):
            offsets = again.return_values(period, quantile=quantile)
            body = _core.Polytope(fit.directions, offsets, fit.center, fit.spread)
            edge = fitted_of(fit).contour(
                body, period, given.get("limits"), tops, quantile=quantile
            )
            edges.append(replace(edge, method=self.method))
        return edges
