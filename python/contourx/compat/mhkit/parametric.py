"""The copulas and the Rosenblatt method, on a Weibull Hs."""

from typing import Any

import numpy as np

from ..._base.arguments import Array, number
from ..._base.errors import FitWarning, InputError, warn
from ..._bivariate.copulas import Gaussian, Gumbel
from ..._distributions.base import from_normal
from ..._distributions.normal import LogNormal
from ..._distributions.weibull import Weibull
from .request import Outcome, Request, depart


def gaussian_scores(request: Request) -> tuple[Array, dict[str, Any]]:
    from scipy.special import ndtr

    copula = Gaussian(request.tau)
    w = ndtr(copula.inverse(*request.circle.T))
    return w, {"tau": request.tau, "rho": copula.parameter, "z2": w}


def clayton_scores(request: Request) -> tuple[Array, dict[str, Any]]:
    from scipy.special import ndtr

    depart(
        "MHKiT's formula is not the inverse of Clayton's conditional distribution, and errs among low seas.",
        "CopulaModel.fit(data, family='clayton')",
    )
    theta, (u, v) = 2 * request.tau / (1 - request.tau), ndtr(request.circle.T)
    w = (1 - u**-theta + u**-theta / v) ** (-1 / (1 + theta))
    return w, {"tau": request.tau, "theta": theta, "theta_clay": theta, "z2_Clay": w}


def on_grid(points: Array, sums: Array, shares: Array) -> Array:
    """The middle of the first cell at which the running sums reach each share."""
    cells = np.minimum((sums < shares[:, None]).sum(axis=1), len(points) - 1)
    return (points[cells] + points[np.maximum(cells - 1, 0)]) / 2


def gumbel_periods(
    request: Request, points: Array, pdf: Array, cdf: Array
) -> tuple[Array, dict[str, Any]]:
    """MHKiT sums the conditional density over a grid, and so never passes the grid's end."""
    from scipy.special import ndtr, ndtri

    if request.tau < 0:
        raise InputError(
            f"Kendall's tau is {request.tau:.3g}, but Gumbel's copula needs a positive one. Use contourx.CopulaModel."
        )
    copula, (u1, u2) = Gumbel(request.tau), request.circle.T
    scores, rows = np.unique(u1.round(12), return_inverse=True)
    inner = (cdf > 0) & (cdf < 1)
    weights = np.zeros((len(scores), len(points)))
    weights[:, inner] = np.exp(copula.log_density(scores[:, None], ndtri(cdf[inner]))) * pdf[inner]
    sums = weights.cumsum(axis=1)
    return on_grid(points, (sums / sums[:, -1:])[rows], ndtr(u2)), {
        "tau": request.tau,
        "theta": copula.parameter,
    }


def _conditional_polynomials(request: Request) -> dict[str, Array]:
    order = np.argsort(request.states[:, 0])
    x, logs = request.states[order, 0], np.log(request.states[order, 1])
    start, width = (
        number(request.keywords.get(name, usual), name, 0)
        for name, usual in (("initial_bin_max_val", 1.0), ("bin_val_size", 0.25))
    )
    least = request.whole("min_bin_count", 40)
    if len(x) < 2 * least:
        raise InputError(f"{len(x)} states are too few for bins of {least}. Lower min_bin_count.")
    start += width * max(np.ceil((x[least - 1] - start) / width), 0)
    ends = [np.searchsorted(x, start, "right")]
    while len(ends) < 2 or ends[-1] - ends[-2] >= least:
        ends.append(np.searchsorted(x, start + width * len(ends), "right"))
    spans = [(0, ends[0]), (0, ends[1]), *zip(ends, ends[2:], strict=False), (ends[-2], len(x))]
    places = [x[a : b - (k < 2)].mean() for k, (a, b) in enumerate(spans) if b > a]
    means, deviations = np.transpose(
        [(logs[a:b].mean(), logs[a:b].std()) for a, b in spans if b > a]
    )
    fitted = (
        np.linalg.lstsq(np.vander(places, n, increasing=True), y, rcond=None)[0]
        for n, y in ((4, means), (3, deviations))
    )
    return dict(zip(("mean_cond", "std_cond"), fitted, strict=True))


def parametric(request: Request, method: str) -> Outcome:
    heights, periods = request.states.T
    first, second = Weibull.fit(heights), LogNormal.fit(periods)
    x1 = from_normal(first, request.circle[:, 0])
    fit = {
        **request.circle_fit,
        "para_dist_1": (1, first.beta, 0, first.alpha),
        "para_dist_2": (second.mu, second.sigma),
    }
    if method == "rosenblatt" or request.keywords.get("return_fit"):
        fit |= _conditional_polynomials(request)
    if method == "rosenblatt":
        mean, deviation = (np.polyval(fit[name][::-1], x1) for name in ("mean_cond", "std_cond"))
        if deviation.min() < 0:
            depart(
                "MHKiT lets the period's deviation turn negative, so the contour crosses itself.",
                "HierarchicalModel.fit(data).contour(years)",
            )
        x2, own = (
            np.exp(mean + deviation * request.circle[:, 1]),
            {"lamda_cond": mean, "sigma_cond": deviation},
        )
    elif method == "gumbel":
        points = np.linspace(0, np.ceil(2 * periods.max()), 1000)
        x2, own = gumbel_periods(request, points, second.pdf(points), second.cdf(points))
    else:
        w, own = (gaussian_scores if method == "gaussian" else clayton_scores)(request)
        x2 = second.ppf(w)
    if (above := np.count_nonzero(heights > x1.max())) > 10 * max(
        len(heights) * request.probability, 1
    ):
        warn(
            f"{above:,} sea states exceed the contour's highest Hs of {x1.max():.3g}, up to {heights.max():.3g}: the"
            " Weibull distribution is too light. Use contourx.DirectIFORM with tail='predictive'.",
            FitWarning,
        )
    return x1, x2, fit | own
