"""The PCA method, with its fit in MHKiT's form."""

from typing import Any

import numpy as np

from ..._base.arguments import Array
from ..._base.errors import InputError
from ..._bivariate.pca import Groups, PCAModel
from ..._distributions.inverse_gaussian import InverseGaussian
from .request import Outcome, Request, depart


def pca_fit(states: Array, bin_size: int) -> dict[str, Any]:
    """MHKiT leaves the parabola where scipy's SLSQP stops, so the same search runs here."""
    from scipy.optimize import minimize
    from scipy.stats import linregress

    groups = Groups.of(states, bin_size)
    (a, b), first, powers = groups.axis, groups.first, np.vander(groups.places, 3)
    shift = abs((states @ [b, -a]).min()) + 0.1
    rules = (lambda k: k[2], lambda k: k[2] - k[1] ** 2 / (4 * k[0]))
    sigma = minimize(
        lambda k: np.mean((powers @ k - groups.deviations) ** 2),
        np.full(3, 0.1),
        method="SLSQP",
        constraints=[{"type": "ineq", "fun": rule} for rule in rules],
        tol=1e-6,
    )
    return {
        "principal_axes": np.array([[a, b], [b, -a]]),
        "shift": shift,
        "x1_fit": {"mu": first.mean / first.shape, "loc": 0, "scale": first.shape},
        "mu_fit": linregress(groups.places, groups.means + shift),
        "sigma_fit": sigma,
    }


def model_of(fit: dict[str, Any]) -> PCAModel:
    try:
        first, line = fit["x1_fit"], fit["mu_fit"]
        return PCAModel(
            tuple(fit["principal_axes"][0]),
            InverseGaussian(first["mu"] * first["scale"], first["scale"]),
            (line.intercept - fit["shift"], line.slope),
            tuple(fit["sigma_fit"].x[::-1]),
            -np.inf,
        )
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            "PCA is no earlier fit. Give the 'PCA_fit' of a call with return_fit=True."
        ) from None


def pca(request: Request) -> Outcome:
    earlier = request.keywords.get("PCA")
    fit = earlier or pca_fit(request.states, request.whole("PCA_bin_size", 250))
    model, fit = model_of(fit), {**request.circle_fit, **fit}
    if not np.isclose(fit["exceedance_probability"], request.probability, rtol=1e-9, atol=0):
        depart(
            "MHKiT keeps the return period of a fit that is passed as PCA=, and ignores the new one.",
            "PCAModel.fit(data).contour(years)",
        )
    x1, x2 = model.inverse_rosenblatt(
        np.c_[fit["x_component_iso_prob"], fit["y_component_iso_prob"]]
    ).T
    return np.maximum(x1, 0), x2, fit
