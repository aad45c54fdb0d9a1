"""The four copulas of the SPAR paper's figure 1, on Laplace margins."""

import contourx as cx
import numpy as np
from scipy import stats

CORRELATION = [[1, 0.6], [0.6, 1]]
FRANK, GUMBEL = 4.8, 1.65


def elliptical(joint, margin):
    def density(u, v):
        z = margin.ppf([u, v]).T
        return joint.pdf(z) / margin.pdf(z).prod(axis=-1)

    return lambda n, random: margin.cdf(joint.rvs(n, random_state=random)), density


def frank_sample(n, random):
    u, w = random.random((2, n))
    return np.c_[u, -np.log1p(w * np.expm1(-FRANK) / (w + (1 - w) * np.exp(-FRANK * u))) / FRANK]


def frank_density(u, v):
    whole = -np.expm1(-FRANK)
    return (
        FRANK
        * whole
        * np.exp(-FRANK * (u + v))
        / (whole - np.expm1(-FRANK * u) * np.expm1(-FRANK * v)) ** 2
    )


def gumbel_sample(n, random):
    share = random.random(n)
    radius = random.gamma(1 + (random.random(n) < 1 / GUMBEL))
    return np.exp(-radius * np.array([share, 1 - share]) ** (1 / GUMBEL)).T


def gumbel_density(u, v):
    x, y = -np.log(u), -np.log(v)
    total = (x**GUMBEL + y**GUMBEL) ** (1 / GUMBEL)
    return (
        np.exp(-total)
        / (u * v)
        * (x * y) ** (GUMBEL - 1)
        * total ** (1 - 2 * GUMBEL)
        * (total + GUMBEL - 1)
    )


COPULAS = {
    "Gaussian": elliptical(stats.multivariate_normal(cov=CORRELATION), stats.norm),
    "Frank": (frank_sample, frank_density),
    "Gumbel": (gumbel_sample, gumbel_density),
    "t": elliptical(stats.multivariate_t(shape=CORRELATION, df=2), stats.t(2)),
}


def isodensity_error(name, level, n=300_000):
    """The relative error of the fitted line's distance from the origin, every two degrees."""
    sample, copula = COPULAS[name]
    fit = cx.SPAR.fit(stats.laplace.ppf(sample(n, np.random.default_rng(0))), origin=[0, 0])
    x, y = fit.isodensity(level).vertices.T
    angles = np.radians(np.arange(1, 360, 2))
    fitted = np.interp(angles, np.arctan2(y, x), np.hypot(x, y), period=2 * np.pi)
    low, high = np.zeros(180), np.full(180, 20.0)
    for _ in range(25):
        points = (low + high) / 2 * np.array([np.cos(angles), np.sin(angles)])
        inside = copula(*stats.laplace.cdf(points)) * stats.laplace.pdf(points).prod(axis=0) > level
        low, high = (
            np.where(inside, (low + high) / 2, low),
            np.where(inside, high, (low + high) / 2),
        )
    return np.abs(fitted / low - 1)


if __name__ == "__main__":
    for copula_name in COPULAS:
        for density_level in (1e-4, 1e-5, 1e-6):
            found = isodensity_error(copula_name, density_level)
            print(
                f"{copula_name:9}{density_level:g}: median {np.median(found):.1%}, worst {found.max():.1%}"
            )
