"""`environmental_contours`."""

from collections.abc import Callable, Sequence
from typing import Any

from ..._base.arguments import choice
from ..._base.errors import OptionWarning, warn
from .kernels import bivariate, nonparametric
from .parametric import parametric
from .pca import pca
from .request import Outcome, Request, probability_of, states_of

_COPULAS = ("gaussian", "gumbel", "clayton")
_METHODS: dict[str, Callable[[Request, str], Outcome]] = {
    "PCA": lambda request, _: pca(request),
    **dict.fromkeys((*_COPULAS, "rosenblatt"), parametric),
    **{f"nonparametric_{name}": nonparametric for name in _COPULAS},
    **dict.fromkeys(("bivariate_KDE", "bivariate_KDE_log"), bivariate),
}
_KEYWORDS = {
    "nb_steps",
    "PCA",
    "PCA_bin_size",
    "initial_bin_max_val",
    "bin_val_size",
    "min_bin_count",
    "bandwidth",
    "Ndata_bivariate_KDE",
    "max_x1",
    "max_x2",
    "return_fit",
}


def environmental_contours(
    x1: Any,
    x2: Any,
    sea_state_duration: float,
    return_period: float,
    method: str | Sequence[str],
    **kwargs: Any,
) -> dict[str, Any]:
    """For each method, its contour as "{method}_x1" and "{method}_x2".

    Args:
        x1, x2: Hs and a period.
        sea_state_duration: In seconds.
        return_period: In years of 365 days.
        method: One or more of PCA, gaussian, gumbel, clayton, rosenblatt, nonparametric_gaussian,
            nonparametric_gumbel, nonparametric_clayton, bivariate_KDE and bivariate_KDE_log.
        kwargs: MHKiT's keywords. With return_fit=True the result holds "{method}_fit" too.
    """
    names = [
        choice(name, "method", _METHODS)
        for name in ([method] if isinstance(method, str) else method)
    ]
    if unknown := sorted(set(kwargs) - _KEYWORDS):
        warn(
            f"{', '.join(unknown)} has no effect. The keywords are {', '.join(sorted(_KEYWORDS))}.",
            OptionWarning,
        )
    request = Request(states_of(x1, x2), probability_of(sea_state_duration, return_period), kwargs)
    found: dict[str, Any] = {}
    for name in names:
        heights, periods, fit = _METHODS[name](request, name)
        found |= {f"{name}_fit": fit} if kwargs.get("return_fit") else {}
        found |= {f"{name}_x1": heights, f"{name}_x2": periods}
    return found
