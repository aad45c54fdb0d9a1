"""The bias of Direct-IFORM's 50-year value, and the real coverage of its 90% band.

Run as `python -m benchmarks.coverage`. Each record is a Gaussian AR(1) series, mapped to each of
three margins. A rising map keeps the peaks, so one long simulation gives every true value.
"""

import warnings

import contourx as cx
import numpy as np
from scipy import signal, stats

RECORDS, YEARS, REPLICATES = 300, 30, 100
STEP, CORRELATION = 3, np.exp(-3 / 24)
MARGINS = {
    "Gaussian": stats.norm(),
    "Weibull, shape 1.5": stats.weibull_min(1.5),
    "Weibull, shape 1.1": stats.weibull_min(1.1),
}


def series(years: int, random: np.random.Generator) -> np.ndarray:
    noise = random.normal(size=years * 8766 // STEP + 200)
    return signal.lfilter([np.sqrt(1 - CORRELATION**2)], [1, -CORRELATION], noise)[200:]


def in_margins(normal: np.ndarray) -> np.ndarray:
    return np.array([margin.isf(stats.norm.sf(normal)) for margin in MARGINS.values()]).T


def true_values(random: np.random.Generator) -> np.ndarray:
    """The level that 1,000 peaks exceed in 50,000 years."""
    peaks = []
    for _ in range(50):
        values = series(1000, random)
        peaks.append(np.sort(values[cx.decluster(values, 48 // STEP)])[-200:])
    return in_margins(np.sort(np.concatenate(peaks))[-1000])


def main() -> None:
    warnings.simplefilter("ignore", cx.GeometryWarning)  # No contour is drawn.
    random = np.random.default_rng(2023)
    truth, found = true_values(random), []
    for seed in range(RECORDS):
        record = in_margins(series(YEARS, random))
        fit = cx.DirectIFORM.fit(record, time_step=STEP, directions=np.eye(len(MARGINS)))
        again = fit.bootstrap(REPLICATES, seed=seed)
        band = [again.return_values(50, quantile=quantile) for quantile in (0.05, 0.95)]
        found.append(fit.center + fit.spread * np.array([fit.return_values(50), *band]))
    estimate, lower, upper = np.moveaxis(found, 1, 0)
    print("| Margin | Bias | Scatter | Coverage | Truth above the band |\n|---|--:|--:|--:|--:|")
    for j, name in enumerate(MARGINS):
        error = estimate[:, j] / truth[j] - 1
        under, over = (truth[j] < lower[:, j]).mean(), (truth[j] > upper[:, j]).mean()
        print(
            f"| {name} | {error.mean():+.1%} | {error.std():.1%} | {1 - under - over:.0%} | {over:.0%} |"
        )


if __name__ == "__main__":
    main()
