"""Slow versions of the kernels, short enough to be plainly right."""

import numpy as np
from scipy import ndimage, optimize, stats


def decluster(values, half_window):
    maxima = [
        i
        for i, value in enumerate(values)
        if not np.isnan(value)
        and value == np.nanmax(values[max(0, i - half_window) : i + half_window + 1])
    ]
    return [i for k, i in enumerate(maxima) if k == 0 or i - maxima[k - 1] > half_window]


def gp_nll(excesses, scale, shape):
    return -stats.genpareto.logpdf(excesses, shape, scale=scale).sum()


def least_gp_nll(excesses, lower, upper):
    """The best of many shapes, each with its best scale."""
    top, n = excesses.max(), len(excesses)

    def best(shape):
        if shape == -1:
            return n * np.log(top)
        if abs(shape) < 1e-9:
            return n * (np.log(excesses.mean()) + 1)

        def nll(log_room):
            scale = max(0, -shape * top) + top * np.exp(log_room)
            return n * np.log(scale) + (1 + 1 / shape) * np.log1p(shape * excesses / scale).sum()

        return optimize.minimize_scalar(nll, bounds=(-25, 3), options={"xatol": 1e-9}).fun

    return min(map(best, np.linspace(lower, upper, 61)))


def support(normals, offsets, direction, fixed=None):
    """The largest direction · x, or None if no point has the fixed values."""
    bounds = [((fixed or {}).get(j),) * 2 for j in range(normals.shape[1])]
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    result = optimize.linprog(-direction, normals, offsets, bounds=bounds, options=tight)
    return -result.fun if result.status == 0 else None


def predictive_sf(excesses, mean, deviation):
    """The posterior mean of the exceedance probability, on a fine grid of shapes and log scales."""
    shapes = np.linspace(-1, 1.2, 150)[:, None]
    scales = excesses.mean() * np.exp(np.linspace(-2, 2, 130))
    logs = stats.genpareto.logpdf(excesses[:, None, None], shapes, scale=scales).sum(axis=0)
    weights = np.exp(logs - logs.max()) * stats.norm.pdf(shapes, mean, deviation)
    return lambda y: np.average(stats.genpareto.sf(y, shapes, scale=scales), weights=weights)


def tail_of(series, half_window, exceedance, years, periods):
    """Direct-IFORM's steps in one direction of a record without gaps."""
    maxima = np.flatnonzero(
        series == ndimage.maximum_filter1d(series, 2 * half_window + 1, mode="nearest")
    )
    peaks = series[maxima[np.diff(maxima, prepend=-half_window - 1) > half_window]]
    threshold = np.quantile(peaks, 1 - exceedance, method="weibull")
    excesses = peaks[peaks > threshold + 1e-12] - threshold
    scale, shape = optimize.minimize(
        lambda p: gp_nll(excesses, p[0], min(p[1], 0)),
        [excesses.max() / 2, -0.4],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-10},
    ).x
    levels = threshold + stats.genpareto.isf(
        years / len(excesses) / np.array(periods), min(shape, 0), scale=scale
    )
    return len(peaks), len(excesses), threshold, levels
