"""How often Direct-IFORM's contours are really passed, on simulated seas and in four variables.

Run as `python -m benchmarks.known_truth`. It rewrites two tables in docs/trust.md. A simulated sea
is a Gaussian AR(1) series with correlated columns, mapped to a margin. Thousands of years of it
give the true rate at which storms pass a contour, in each of the probes of `contourx.validate`.
"""

import warnings
from collections.abc import Callable

import contourx as cx
import numpy as np
from contourx._data.record import as_record
from contourx._studies.held_out import probes_of
from scipy import signal, special

from .jobs import record
from .pages import markdown, rewrite

STEP, MEMORY, DEPENDENCE = 6, np.exp(-6 / 24), 0.5
TRUE_YEARS, PERIODS, TAILS = 4000, (1, 20, 50), ("likelihood", "predictive")
RECORDS = {2: 150, 4: 15}
Margin = Callable[[np.ndarray], np.ndarray]
MARGINS: dict[str, Margin] = {
    "light (Gaussian)": lambda z: z,
    "exponential": lambda z: -special.log_ndtr(-z),
    "heavy (shape 0.2)": lambda z: special.ndtr(-z) ** -0.2,
}


def sea(years: int, variables: int, random: np.random.Generator) -> np.ndarray:
    mixing = np.linalg.cholesky(DEPENDENCE + (1 - DEPENDENCE) * np.eye(variables))
    noise = mixing @ random.normal(size=(variables, years * 8766 // STEP + 100))
    return signal.lfilter([np.sqrt(1 - MEMORY**2)], [1, -MEMORY], noise)[:, 100:].T


def true_ratios(
    margin: Margin, variables: int, random: np.random.Generator
) -> dict[tuple[int, str], np.ndarray]:
    """The true rate over the promised one, by record length and tail, as (period, all or severe)."""
    probes = probes_of(as_record(margin(sea(TRUE_YEARS, variables, random)), STEP), None)
    floors = np.quantile(probes.levels(np.arange(200_000)), 0.99, axis=0)
    peaks = [np.sort(levels) for _, levels in probes.peaks(floors, 0)]
    weights = probes.directions / probes.spread
    severe, found = probes.directions[:, 0] > 0, {}
    for years in (10, 30):
        counts = np.zeros((len(TAILS), len(PERIODS), len(peaks)))
        for _ in range(RECORDS[variables]):
            states = margin(sea(years, variables, random))
            for own, tail in zip(counts, TAILS, strict=True):
                fit = cx.DirectIFORM.fit(states, time_step=STEP, tail=tail)
                for row, period in zip(own, PERIODS, strict=True):
                    reach = fit.contour(period).support(weights) - weights @ probes.center
                    row += [
                        len(p) - np.searchsorted(p, r) for p, r in zip(peaks, reach, strict=True)
                    ]
        ratios = counts * np.c_[list(PERIODS)] / TRUE_YEARS / RECORDS[variables]
        for own, tail in zip(ratios, TAILS, strict=True):
            found[years, tail] = np.c_[own.mean(axis=1), own[:, severe].mean(axis=1)]
    return found


def simulated() -> str:
    random, rows = np.random.default_rng(2025), []
    for name, margin in MARGINS.items():
        for variables in RECORDS:
            found = true_ratios(margin, variables, random)
            for years in (10, 30):
                cells = {
                    f"{label}, {period} y": "{:.2f} ({:.2f})".format(*found[years, tail][k])
                    for label, tail in zip(("Paper", "Predictive"), TAILS, strict=True)
                    for k, period in enumerate(PERIODS)
                    if period in (1, 50)
                }
                rows.append(
                    {"Tail": name, "Variables": str(variables), "Years": str(years), **cells}
                )
    return markdown(rows)


def celtic_sea() -> str:
    table = record("Data_Celtic_Sea.mat", ["U10", "Hs", "dir_rel", "Tm"])
    methods = ["direct-iform", "direct-iform-predictive"]
    found = cx.validate(table, methods=methods, space="wind-wave", splits=8).table
    rows = [
        {
            "Method": f"`{method}`",
            **{
                f"{r.return_period:g} y": f"{r.ratio:.2f} ({r.lower:.1f}–{r.upper:.1f})"
                for r in own.itertuples()
            },
            "Loss, 50 y": f"{own.relative_loss.iloc[-1]:.2f}",
        }
        for method, own in found.groupby("method", sort=False)
    ]
    return markdown(rows)


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    for part, measure in (("simulated", simulated), ("celtic", celtic_sea)):
        print(text := measure())
        rewrite("trust", part, text)


if __name__ == "__main__":
    main()
