"""The real coverage of the 90% bands of joint models, block resampling and the predictive tail.

Run as `python -m benchmarks.coverage_models`. It rewrites a table in docs/trust.md. A sea is a pair
of Gaussian AR(1) series, mapped to a joint model, so its states are correlated and its truth is known.
"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import contourx as cx
import numpy as np
import pandas as pd
from scipy import stats

from .coverage import STEP, series
from .pages import markdown, rewrite

RECORDS, YEARS, REPLICATES, PERIOD = 50, 10, 39, 20
ANGLES = np.radians(np.arange(-90, 91, 30))
PROBES = np.c_[np.cos(ANGLES), np.sin(ANGLES) / 2]


def sea(model: Any, years: int, random: np.random.Generator) -> pd.DataFrame:
    if isinstance(model, cx.BlockResampler):
        return model.simulate(years, seed=random)
    return pd.DataFrame(
        model.inverse_rosenblatt(np.c_[series(years, random), series(years, random)]),
        columns=["Hs", "Tz"],
    )


def storm_levels(model: cx.JointModel) -> np.ndarray:
    """In each probe, the level that 200 storms pass in 200 return periods."""
    levels = PROBES @ sea(model, 200 * PERIOD, np.random.default_rng(1)).to_numpy().T
    return np.array([np.sort(own[cx.decluster(own, 48 // STEP)])[-200] for own in levels])


def row(
    name: str, holds: bool, model: Any, fit: Callable[..., Any], truth: np.ndarray, **options: Any
) -> dict[str, str]:
    random, misses = np.random.default_rng(2026), []
    for seed in range(RECORDS):
        again = fit(sea(model, YEARS, random), time_step=STEP).bootstrap(
            REPLICATES, seed=seed, threads=1
        )
        inner, outer = (edge.support(PROBES) for edge in again.band(PERIOD, **options))
        misses.append([truth < inner, truth > outer])
    covered = 1 - np.sum(misses, axis=1)

    def share(probes: slice) -> str:
        own = covered[:, probes].mean(axis=1)
        return f"{100 * own.mean():.0f} ± {100 * stats.sem(own):.0f}%"

    return {
        "Fit": name,
        "The model holds": "yes" if holds else "no",
        "Coverage": share(slice(None)),
        "On the sides with high Hs": share(slice(1, -1)),
        "Truth beyond the band": f"{np.mean(misses, axis=(0, 2))[1]:.0%}",
    }


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    pilot = cx.published_model("vanem-2012").sample(100_000).set_axis(["Hs", "Tz"], axis=1)
    fits = {
        "Hierarchical": cx.HierarchicalModel.fit,
        "PCA": cx.PCAModel.fit,
        "Copula": cx.CopulaModel.fit,
    }
    models = {name: fit(pilot, time_step=STEP) for name, fit in fits.items()}
    usual, rows = models["Hierarchical"], []

    storms = cx.BlockResampler.fit(sea(usual, 100, np.random.default_rng(2)), time_step=STEP)

    def truth(model: Any, method: str = "iform") -> np.ndarray:
        return model.contour(PERIOD, method=method).support(PROBES)

    cases = [
        *(
            (f"{name}, IFORM", True, models[name], fit, truth(models[name]), {})
            for name, fit in fits.items()
        ),
        (
            "Hierarchical, highest density",
            True,
            usual,
            fits["Hierarchical"],
            truth(usual, "highest-density"),
            {"method": "highest-density"},
        ),
        (
            "Direct-IFORM, predictive",
            True,
            usual,
            partial(cx.DirectIFORM.fit, tail="predictive"),
            storm_levels(usual),
            {},
        ),
        (
            "Block resampling, of its own storms",
            True,
            storms,
            cx.BlockResampler.fit,
            storms.contour(PERIOD).support(PROBES),
            {},
        ),
        ("Block resampling", False, usual, cx.BlockResampler.fit, truth(usual), {}),
        (
            "Kernel, IFORM",
            False,
            usual,
            partial(cx.KernelModel.fit, bandwidth=0.4),
            truth(usual),
            {},
        ),
    ]
    for *case, options in cases:
        rows.append(row(*case, **options))
        print(rows[-1], flush=True)
    rewrite("trust", "bands", markdown(rows))


if __name__ == "__main__":
    main()
