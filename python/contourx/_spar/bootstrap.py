"""Confidence bands for a SPAR model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Array, Duration, Seed, number, thread_count
from .._contour.bands import Bands
from .._data.block_bootstrap import BlockBootstrap, replicate
from .estimation import Curves, Estimator
from .fit import SPAR

if TYPE_CHECKING:
    from .._contour.contour import Contour
    from .diagnostics import SPARDiagnostics


def bootstrap(
    fit: SPAR, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> "SPARBootstrap":
    record = fit._record
    blocks = BlockBootstrap(record, block)
    estimator = Estimator(
        *fit._frame.polar(record.values.T), fit._knots, fit.exceedance, fit.bandwidth
    )

    def again(random: np.random.Generator) -> Curves:
        weights = np.bincount(blocks.rows(random), minlength=len(record)).astype(float)
        return estimator.refit(fit._curves, fit.penalties, weights)

    return SPARBootstrap(fit, tuple(replicate(again, replicates, seed, thread_count(threads))))


@dataclass(frozen=True, eq=False, repr=False)
class SPARBootstrap(Bands):
    """The sampling uncertainty of a SPAR fit. `SPAR.bootstrap` makes it."""

    fit: SPAR
    _curves: tuple[Curves, ...]

    def __repr__(self) -> str:
        return f"<{self.replicates} bootstrap replicates of {repr(self.fit)[1:]}"

    @property
    def replicates(self) -> int:
        return len(self._curves)

    @property
    def fits(self) -> list[SPAR]:
        """Each replicate as a model, for the band of anything that a model gives."""
        return [self.fit._with(curves) for curves in self._curves]

    def radius(self, angles: Any, probability: float, *, quantile: float) -> Any:
        radii = [fit.radius(angles, probability) for fit in self.fits]
        return np.quantile(radii, number(quantile, "quantile", 0, 1), axis=0)

    def contour(
        self, return_period: float | None = None, *, quantile: float, **options: Any
    ) -> "Contour":
        """The contour at this quantile of the radius at each angle. See `SPAR.contour`."""
        from .radial import radial_contour

        def radius(radians: Array, probability: float) -> Array:
            return self.radius(np.degrees(radians), probability, quantile=quantile)

        return radial_contour(self.fit, radius, return_period, **options, quantile=quantile)

    @property
    def diagnostics(self) -> "SPARDiagnostics":
        """The fit's diagnostics, with 95% bands."""
        from .diagnostics import SPARDiagnostics

        return SPARDiagnostics(self.fit, self)
