"""The real coverage of SPAR's 90% band, angle by angle, on correlated records.

Run as `python -m benchmarks.coverage_spar`, which takes about five minutes on one core. Angles of
one record err together, so each standard error comes from the scatter between records.
"""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import contourx as cx
import numpy as np
from scipy import signal, special, stats

from .pages import rewrite

REPLICATES, EXCEEDANCE, HOURS = 39, 0.3, 8766
PROBABILITIES = {"1e-2": 1e-2, "1e-4": 1e-4, "50 years": 1 / (50 * HOURS)}


@dataclass(frozen=True)
class ExactSea:
    """Two Gaussian AR(1) series, moved along each ray so that SPAR is exactly right."""

    shape: float
    swing: float  # Of the shape, around the circle.
    correlation: float = 0.97
    probabilities = tuple(PROBABILITIES)

    def states(self, angles: np.ndarray, beyond: np.ndarray | float) -> np.ndarray:
        threshold = 1.5 + 0.3 * np.sin(2 * angles)
        scale = 0.6 * np.exp(0.3 * np.cos(angles - 1))
        shape = self.shape + self.swing * np.sin(angles + 0.5)
        radii = np.where(
            beyond < EXCEEDANCE,
            threshold + scale * special.boxcox(EXCEEDANCE / beyond, shape),
            threshold * np.sqrt(np.log(beyond) / np.log(EXCEEDANCE)),
        )
        return (radii * [np.cos(angles), np.sin(angles)]).T

    def fit(self, years: int, seed: int) -> cx.SPAR:
        noise = np.random.default_rng([2024, seed]).normal(size=(2, years * HOURS + 500))
        gain = np.sqrt(1 - self.correlation**2)
        x, y = signal.lfilter([gain], [1, -self.correlation], noise)[:, 500:]
        record = self.states(np.arctan2(y, x), np.exp(-(x * x + y * y) / 2))
        return cx.SPAR.fit(record, time_step=1, origin=[0, 0])

    def truth_beyond(self, fit: cx.SPAR, radius: Callable, probability: float) -> np.ndarray:
        """Whether the true radius is the larger, every five degrees."""
        angles, radii = polar(fit, self.states(np.radians(np.arange(0, 360, 5)), probability))
        return radii > radius(angles)


class RealisticSea:
    """Tm and Hs of `synthetic_record`, whose tails are not generalised Pareto.

    The truth is counted in 2,000 years, which are too few to find the 50-year radii.
    """

    probabilities = ("1e-2", "1e-4")
    SECTORS, THINNING = 60, 101

    def __init__(self) -> None:
        far, usual, pilot = [], [], self.fit(50, 999)
        for seed in range(1000, 1040):
            states = self.record(50, seed).to_numpy()
            angles, radii = polar(pilot, states)
            edge = pilot.radius(np.arange(360) + 0.5, 0.05)
            far.append(states[radii > edge[angles.astype(int) % 360]])
            usual.append(states[:: self.THINNING].copy())
        self.far, self.usual = np.concatenate(far), np.concatenate(usual)

    def record(self, years: int, seed: int):
        return cx.synthetic_record(years, seed=seed)[["Tm", "Hs"]]

    def fit(self, years: int, seed: int) -> cx.SPAR:
        return cx.SPAR.fit(self.record(years, seed))

    def truth_beyond(self, fit: cx.SPAR, radius: Callable, probability: float) -> np.ndarray:
        """Whether too many states pass the radius, in sectors that hold equal shares of them."""
        edges = np.quantile(polar(fit, self.usual)[0], np.linspace(0, 1, self.SECTORS + 1))
        angles, radii = polar(fit, self.far)
        beyond = radii > radius(np.arange(0.05, 360, 0.1))[(angles * 10).astype(int) % 3600]
        expected = probability * len(self.usual) * self.THINNING / self.SECTORS
        return np.histogram(angles[beyond], edges)[0] > expected


def polar(fit: cx.SPAR, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    x, y = ((states - fit.center) / fit.spread).T
    return np.degrees(np.arctan2(y, x)) % 360, np.hypot(x, y)


@dataclass(frozen=True)
class Coverage:
    """Shares of the angles, over all records."""

    covered: float
    covered_error: float
    above: float  # The unsafe miss: the truth lies beyond the band.
    above_error: float


def coverage(sea: ExactSea | RealisticSea, years: int, records: int) -> dict[str, Coverage]:
    found: dict[str, list] = {name: [] for name in sea.probabilities}
    for seed in range(records):
        fit = sea.fit(years, seed)
        again = fit.bootstrap(REPLICATES, seed=seed, threads=1)
        for name, shares in found.items():
            p = PROBABILITIES[name]
            inner, outer = (
                sea.truth_beyond(fit, partial(again.radius, probability=p, quantile=q), p).mean()
                for q in (0.05, 0.95)
            )
            shares.append((inner - outer, outer))
    return {
        name: Coverage(*np.c_[np.mean(shares, axis=0), stats.sem(shares)].ravel())
        for name, shares in found.items()
    }


def coverages() -> Iterator[tuple[str, int, int, dict[str, Coverage]]]:
    """Each case's name, years and records, and its coverage at each probability."""
    bounded = ExactSea(-0.15, 0.1)
    for name, sea, years, records in (
        ("Exact", bounded, 3, 60),
        ("Exact", bounded, 10, 40),
        ("Exact", bounded, 25, 20),
        ("Exact, shape on its bound", ExactSea(0, 0), 10, 30),
        ("Exact, independent states", ExactSea(-0.15, 0.1, correlation=0), 3, 20),
        ("Realistic", RealisticSea(), 10, 24),
    ):
        yield name, years, records, coverage(sea, years, records)


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    lines = [
        f"| Sea | Years | Records | {' | '.join(PROBABILITIES)} | Truth above, at 1e-4 |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for name, years, records, found in coverages():
        cells = [
            f"{100 * c.covered:.0f} ± {100 * c.covered_error:.1f}" if (c := found.get(p)) else ""
            for p in PROBABILITIES
        ]
        cells.append(f"{100 * found['1e-4'].above:.0f} ± {100 * found['1e-4'].above_error:.1f}")
        lines.append(f"| {name} | {years} | {records} | {' | '.join(cells)} |")
    print(text := "\n".join(lines))
    rewrite("spar", "coverage", text)


if __name__ == "__main__":
    main()
