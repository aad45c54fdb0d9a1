import contourx as cx
import numpy as np
import pytest
from scipy import signal, stats


def test_a_band_covers_the_truth_when_states_are_correlated():
    """A small version of benchmarks/coverage_spar.py."""
    radial, angles, covered = stats.genpareto(-0.15), np.arange(0, 360, 10), []
    rays = np.c_[np.cos(np.radians(angles)), np.sin(np.radians(angles))]
    for seed in range(10):
        noise = np.random.default_rng(seed).normal(size=(2, 9000))
        normal = signal.lfilter([np.sqrt(1 - 0.9**2)], [1, -0.9], noise)
        length = np.hypot(*normal)
        states = (normal / length * radial.isf(np.exp(-(length**2) / 2))).T
        fit = cx.SPAR.fit(states, time_step=3, origin=[0, 0])
        again = fit.bootstrap(12, seed=seed, threads=1)
        inner, outer = (again.radius(angles, 1e-4, quantile=q) for q in (0.1, 0.9))
        truth = radial.isf(1e-4) / np.hypot(*(rays * fit.spread).T)
        covered.append((inner < truth) & (truth < outer))
    assert np.mean(covered) == pytest.approx(0.8, abs=0.1)


def test_few_replicates_do_not_narrow_the_band(sea):
    again = cx.SPAR.fit(sea[["Tm", "Hs"]][::6]).bootstrap(9, threads=1)
    highest = max(fit.radius(60, 1e-4) for fit in again.fits)
    assert again.radius(60, 1e-4, quantile=0.9) == pytest.approx(highest)
