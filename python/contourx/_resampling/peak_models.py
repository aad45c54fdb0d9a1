"""Joint models of the blocks' peaks. Each draws peaks together with their Laplace scores."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.arguments import Array, frozen
from .conditional import ConditionalExtremes
from .margin import PeakMargin, laplace_to_normal, normal_to_laplace, smoothed_draws, smoothing
from .piecewise import PiecewiseLinearGP

_PILOT_DRAWS = 200_000
_CALIBRATION = np.linspace(-6, 6, 61)


def scores_of(margins: Sequence[PeakMargin], peaks: Array) -> Array:
    return np.array([margin.to_laplace(x) for margin, x in zip(margins, peaks.T, strict=True)]).T


@dataclass(frozen=True, eq=False)
class BlendedPeaks:
    """A kernel density where no variable is large, and a conditional model for each that is.

    Where several are large their models are blended: by the angle for two variables (Mackay and
    Jonathan, 2020, eq. 5), and by each one's share of the excess for more. Blending bends the
    margins a little, so they are mapped back to the fitted ones.
    """

    margins: tuple[PeakMargin, ...]
    conditionals: tuple[ConditionalExtremes, ...]
    normal_scores: Array
    body_rate: float
    pilot_quantiles: Array

    @classmethod
    def fit(
        cls, peaks: Array, margins: tuple[PeakMargin, ...], exceedance: float
    ) -> "BlendedPeaks":
        scores = scores_of(margins, peaks)
        conditionals = tuple(
            ConditionalExtremes.fit(x, np.delete(scores, j, axis=1), exceedance=exceedance)
            for j, x in enumerate(scores.T)
        )
        model = cls(margins, conditionals, frozen(laplace_to_normal(scores)), 1.0, np.zeros(0))
        random, trials = np.random.default_rng(0), _PILOT_DRAWS // 8
        in_tails = exceedance * sum(
            len(model.tail(j, trials, random)) / trials for j in range(len(margins))
        )
        in_body = max(len(model.body(trials, random)), 1) / trials
        model = replace(model, body_rate=max(1 - in_tails, 0) / in_body)
        below = np.where(_CALIBRATION < 0, np.exp(_CALIBRATION) / 2, 1 - np.exp(-_CALIBRATION) / 2)
        return replace(
            model,
            pilot_quantiles=frozen(np.quantile(model.blend(_PILOT_DRAWS, random), below, axis=0).T),
        )

    def body(self, n: int, random: np.random.Generator) -> Array:
        u = smoothed_draws(self.normal_scores, n, random)
        limit = laplace_to_normal(np.array(self.conditionals[0].threshold))
        return normal_to_laplace(u[(u <= limit).all(axis=1)])

    def tail(self, column: int, n: int, random: np.random.Generator) -> Array:
        """Draws given that one variable is large, each kept with this model's weight there."""
        model = self.conditionals[column]
        own = random.standard_exponential(n)
        others = model.sample(model.threshold + own, seed=random)
        beyond = np.maximum(others - model.threshold, 0).sum(axis=1)
        weights = (
            np.arctan2(own, beyond) * 2 / np.pi if len(self.margins) == 2 else own / (own + beyond)
        )
        return np.insert(others, column, model.threshold + own, axis=1)[random.random(n) < weights]

    def blend(self, n: int, random: np.random.Generator) -> Array:
        share = np.exp(-self.conditionals[0].threshold) / 2
        rates = np.array([*[share] * len(self.margins), self.body_rate])
        found = np.zeros((0, len(self.margins)))
        while len(found) < n:
            *tails, body = random.poisson(rates * (1.05 * (n - len(found)) + 30))
            parts = [self.tail(j, count, random) for j, count in enumerate(tails)]
            found = np.vstack([found, *parts, self.body(body, random)])
        return found.take(random.permutation(len(found))[:n], axis=0)

    def draw(self, n: int, random: np.random.Generator) -> tuple[Array, Array]:
        blended = zip(self.blend(n, random).T, self.pilot_quantiles, strict=True)
        scores = np.array([x + np.interp(x, pilot, _CALIBRATION - pilot) for x, pilot in blended])
        return np.array(
            [m.from_laplace(x) for m, x in zip(self.margins, scores, strict=True)]
        ).T, scores.T


@dataclass(frozen=True, eq=False)
class WindWavePeaks:
    """Peak Hs given peak wind (Mackay and Jonathan, 2020, section 4).

    A kernel density gives the body, the piecewise-linear model the upper tail at middling winds,
    and the conditional model everything at high winds. The last two blend where they overlap.
    """

    margins: tuple[PeakMargin, ...]
    wind_column: int
    piecewise: PiecewiseLinearGP
    conditional: ConditionalExtremes
    normal_scores: Array  # Wind and Hs, in order of wind.

    @classmethod
    def fit(
        cls,
        peaks: Array,
        margins: tuple[PeakMargin, ...],
        wind: int,
        exceedance: float,
        **options: Any,
    ) -> "WindWavePeaks":
        scores = scores_of(margins, peaks)[:, [wind, 1 - wind]]
        conditional = ConditionalExtremes.fit(*scores.T, exceedance=exceedance)
        piecewise = PiecewiseLinearGP.fit(peaks[:, wind], peaks[:, 1 - wind], **options)
        normal = laplace_to_normal(scores[np.argsort(scores[:, 0], kind="stable")])
        return cls(margins, wind, piecewise, conditional, frozen(normal))

    def body(self, wind_scores: Array, random: np.random.Generator) -> Array:
        """Hs of a block with a similar wind, moved along the regression line and blurred."""
        x, y = self.normal_scores.T
        u, width = laplace_to_normal(wind_scores), smoothing(len(x), 2)
        slope, intercept = np.polyfit(x, y, 1)
        residuals = y - intercept - slope * x
        noise = random.standard_normal((2, len(u)))
        similar = np.searchsorted((x[1:] + x[:-1]) / 2, u + width * noise[0])
        moved = (residuals[similar] + width * residuals.std() * noise[1]) / np.hypot(1, width)
        return self.margins[1 - self.wind_column].from_laplace(
            normal_to_laplace(intercept + slope * u + moved)
        )

    def draw(self, n: int, random: np.random.Generator) -> tuple[Array, Array]:
        of_wind, of_hs = self.margins[self.wind_column], self.margins[1 - self.wind_column]
        model, scores = self.piecewise, random.laplace(size=n)
        wind, hs = of_wind.from_laplace(scores), np.empty(n)
        start = float(of_wind.from_laplace(self.conditional.threshold))
        high = (scores > self.conditional.threshold) & (
            wind > start + random.random(n) * (model.nodes[-1] - start)
        )
        hs[high] = of_hs.from_laplace(self.conditional.sample(scores[high], seed=random))

        middling = ~high & (wind >= model.nodes[0]) & (wind <= model.nodes[-1])
        chance = 1 - random.random(n)
        tail = middling & (chance <= model.exceedance)
        hs[tail] = model.isf(chance[tail], wind[tail])
        ceiling = np.where(middling, np.interp(wind, model.nodes, model.thresholds), np.inf)
        rest = np.flatnonzero(~high & ~tail)
        for _ in range(12):
            hs[rest] = self.body(scores[rest], random)
            if not len(rest := rest[hs[rest] > ceiling[rest]]):
                break
        hs[rest] = ceiling[rest]
        order = [self.wind_column, 1 - self.wind_column]
        return np.array([wind, hs])[order].T, np.array([scores, of_hs.to_laplace(hs)])[order].T
