"""Measured blocks with a model of their peaks, and what is simulated from them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Seed, generator, periods_of, thread_count, whole
from .._base.errors import UnphysicalWarning, collected_warnings, warn
from .._contour.contour import Contour, view_of, with_details
from .._contour.evidence import Advice, Evidence
from .._contour.review import reviewed
from .._geometry.level_region import LevelRegion
from .._geometry.shape import Boundary
from .._geometry.sphere import sphere_points
from .._joint.empirical import EmpiricalModel
from .._model_contours.normal_space import iform
from .accumulation import Accumulation, accumulate
from .blocks import Blocks
from .peak_models import BlendedPeaks, WindWavePeaks
from .schedule import Schedule

_ADVICE = Advice(
    "The peaks' tails may be held by shape_bounds. Widen them, as to (-0.5, 0.3), or lower exceedance.",
    "Blocks are stretched far there. Check diagnostics.plot.marginal, and narrow shape_bounds.",
)
_POINTS = 360


def _smoothed(around: Array, reach: int) -> Array:
    """By the weights of Savitzky and Golay for a parabola through so many points on each side."""
    weights = 3 * reach * (reach + 1) - 1 - 5 * np.arange(-reach, reach + 1) ** 2
    return np.convolve(np.pad(around, reach, "wrap"), weights / weights.sum(), "valid")


def _contour(model: EmpiricalModel, period: float) -> Contour:
    """In two variables the histogram's steps and noise are smoothed away, by local parabolas."""

    flat = len(model.names) == 2
    with collected_warnings() as doubts:
        contour = iform(model, period, n_points=_POINTS if flat else None)
    for doubt in doubts:
        if not isinstance(doubt, UnphysicalWarning):  # The review of the result gives these.
            warn(str(doubt), type(doubt))
    view, ring = view_of(contour), contour.vertices.copy()
    if flat:
        # On the calm side the ring crosses few cells, so each step is wide.
        calm = (1 - sphere_points(_POINTS, 2)[:, 0]) / 2
        smooth = (1 - calm) * _smoothed(ring[:, 1], 12) + calm * _smoothed(ring[:, 1], 36)
        ring[:, 1] = np.maximum(smooth, ring[:, 1].min())
        view = replace(view, region=LevelRegion.of_rings(Boundary.of([ring])))
    return Contour(view, "block-resampling", period, contour.details)


@dataclass(frozen=True, eq=False, repr=False)
class Storms:
    neighbours: int
    blocks: Blocks
    peaks: BlendedPeaks | WindWavePeaks

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    @cached_property
    def _library(self) -> _core.BlockResampler:
        blocks = self.blocks
        return _core.BlockResampler(
            blocks.values, blocks.starts, _core.scores_of(self.peaks.margins, blocks.peaks)
        )

    def schedule(self, seed: Seed, threads: int | None) -> Schedule:
        return Schedule(
            self._library,
            self.blocks,
            self.peaks.draw,
            self.neighbours,
            seed,
            thread_count(threads),
        )

    @property
    def blocks_per_year(self) -> float:
        return len(self.blocks.starts) / self.blocks.record.years

    def draw_peaks(self, n: int, seed: Seed) -> Array:
        return self.peaks.draw(whole(n, "n", most=10**8), generator(seed))[0]

    def accumulate(
        self, years: int, *, seed: Seed = 0, cells: Any = None, threads: int | None = None
    ) -> Accumulation:
        return accumulate(self.schedule(seed, threads), years, cells)

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.blocks.record, _ADVICE)

    def _histogram(self, years: int, options: dict[str, Any]) -> EmpiricalModel:
        """The last one is kept, since a band's edges stretch the same contour."""
        key = years, repr({"seed": 0, **options, "threads": None})
        if not isinstance(options.get("seed", 0), int):
            return self.accumulate(years, **options).model
        if (last := vars(self).get("_last")) is None or last[0] != key:
            with collected_warnings() as doubts:
                last = vars(self)["_last"] = key, self.accumulate(years, **options).model, doubts
        for doubt in last[2]:
            warn(str(doubt), type(doubt))
        return last[1]

    def contours(
        self,
        return_periods: Iterable[float],
        years: int | None = None,
        limits: Mapping[Any, Any] | None = None,
        **options: Any,
    ) -> list[Contour]:
        periods = periods_of(return_periods)
        years = years or min(max(2000, math.ceil(500 * max(periods))), 1_000_000)
        model = self._histogram(years, options)
        return [
            reviewed(with_details(_contour(model, period), years=years), self.evidence, limits)
            for period in periods
        ]
