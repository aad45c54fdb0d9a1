import contourx as cx
import numpy as np
from scipy.spatial import cKDTree

from . import Call, dataset_a

HOURS = 1000 * 8766


def simulate(size: int = 1) -> Call:
    storms = cx.BlockResampler.fit(dataset_a())
    return lambda: storms.simulate(1000 * size)


def accumulate(years: int) -> Call:
    storms = cx.BlockResampler.fit(dataset_a())
    return lambda: storms.accumulate(years)


def fill() -> Call:
    """The output's three columns: time, Hs and Tz."""
    return lambda: np.full((3, HOURS), 1.0)


def plain() -> Call:
    """The same simulation from the same peak model, with no loop over blocks."""
    from contourx._resampling.fit import storms_of  # The other jobs also run on the first release.

    table = dataset_a()
    storms = cx.BlockResampler.fit(table)
    margins, blocks = storms.margins, storms.blocks
    measured = storms_of(storms).core.storms.rescaled.values.T  # The distance and the steepness.
    peaks, lengths = blocks[list(margins)].to_numpy(), blocks["states"].to_numpy()
    starts = np.cumsum(lengths) - lengths

    def scores(values: np.ndarray) -> np.ndarray:
        return np.transpose(
            [m.to_laplace(x) for m, x in zip(margins.values(), values.T, strict=True)]
        )

    def call() -> tuple[np.ndarray, np.ndarray]:
        drawn = storms.sample_peaks(round(1000 * storms.blocks_per_year)).to_numpy()
        nearest = cKDTree(scores(peaks)).query(scores(drawn), 10)[1]
        chosen = nearest[
            np.arange(len(drawn)), np.random.default_rng(0).integers(10, size=len(drawn))
        ]
        counts = lengths[chosen]
        rows = np.arange(counts.sum()) + np.repeat(
            starts[chosen] - np.cumsum(counts) + counts, counts
        )
        distance, steepness = measured[:, rows] * np.repeat(
            (drawn / peaks[chosen]).T, counts, axis=1
        )
        k = steepness * 9.81 / (2 * np.pi)
        squared = distance**2 / (0.25 + np.sqrt(0.0625 + (k * distance) ** 2))
        return k * squared, np.sqrt(squared)

    return call
