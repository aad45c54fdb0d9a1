"""Sea states along a contour, and within a set of them."""

from typing import Any

import numpy as np

from ..._base.arguments import Array, choice, series, whole
from ..._base.errors import InputError
from .pca import model_of, pca_fit
from .request import depart, probability_of, states_of


def samples_contour(t_samples: Any, t_contour: Any, hs_contour: Any) -> Array:
    """Hs on the contour's upper side, at each of the periods `t_samples`."""
    asked, periods, heights = (
        series(t_samples, "t_samples"),
        series(t_contour, "t_contour"),
        series(hs_contour, "hs_contour"),
    )
    if len(periods) != len(heights) or len(periods) < 3:
        raise InputError(
            f"t_contour has {len(periods)} values and hs_contour {len(heights)}. Give a contour's points."
        )
    first, last = sorted((periods.argmin(), periods.argmax()))
    arcs = np.arange(first, last + 1), np.r_[last : len(periods), : first + 1]
    arc = max(arcs, key=lambda rows: heights[rows].max())
    if ((asked < periods.min()) | (asked > periods.max())).any():
        raise InputError(
            f"the contour has periods from {periods.min():.4g} to {periods.max():.4g} only. Keep t_samples within them."
        )
    arc = arc[np.argsort(periods[arc], kind="stable")]
    return np.interp(asked, periods[arc], heights[arc])


def samples_full_seastate(
    x1: Any,
    x2: Any,
    points_per_interval: int,
    return_periods: Any,
    sea_state_duration: float,
    method: str = "PCA",
    bin_size: int = 250,
) -> tuple[Array, Array, Array]:
    """Hs, periods and weights of random states in each ring between two PCA contours.

    As in MHKiT, the random numbers are those of `numpy.random.seed`.
    """
    from scipy.special import ndtri

    choice(method, "method", ["PCA"])
    count = whole(points_per_interval, "points_per_interval", most=10_000_000)
    beyond = np.array(
        [
            probability_of(sea_state_duration, years)
            for years in series(return_periods, "return_periods")
        ]
    )
    if (np.diff(beyond) >= 0).any():
        raise InputError("return_periods must rise.")
    model = model_of(pca_fit(states_of(x1, x2), whole(bin_size, "bin_size", 2)))
    depart(
        "MHKiT weights each ring by the probability beyond a line, and not beyond a circle, which is about ten times too little in the tail.",
        "responses.long_term_response(PCAModel.fit(data), ...)",
    )
    calm = model.rosenblatt(np.c_[np.zeros(1000), np.linspace(2.5, 30, 1000)])
    radii, masses, points, weights = np.r_[0, -ndtri(beyond)], -np.diff(np.r_[1, beyond]), [], []
    for inner, outer, mass in zip(radii, radii[1:], masses, strict=False):
        start, end = 0.0, 2 * np.pi
        if len(within := calm[np.hypot(*calm.T) < outer - 0.01]):
            angles = np.arctan2(within[:, 1], within[:, 0]) % (2 * np.pi)
            start, end = angles[-1] - 2 * np.pi, angles[0]
        radial, along = np.random.random_sample((count, 2)).T  # noqa: NPY002
        angles = start + (end - start) * (np.arange(count) + along) / count
        points.append(
            (inner + (outer - inner) * radial)[:, None] * np.c_[np.cos(angles), np.sin(angles)]
        )
        weights.append(np.full(count, mass * (end - start) / (2 * np.pi) / count))
    heights, periods = model.inverse_rosenblatt(np.vstack(points)).T
    return heights, periods, np.concatenate(weights)
