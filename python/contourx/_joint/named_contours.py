"""The contours of a joint model, by name."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from .._base.arguments import choice
from .._contour.contour import Contour
from .._model_contours.density import constant_density, highest_density, one_sided_density
from .._model_contours.law import Model
from .._model_contours.normal_space import iform, inverse_directional_simulation, isorm
from .._model_contours.sampled import and_contour, direct_sampling, or_contour

CONTOURS: dict[str, Callable[..., Contour]] = {
    "iform": iform,
    "isorm": isorm,
    "inverse-directional-simulation": inverse_directional_simulation,
    "direct-sampling": direct_sampling,
    "highest-density": highest_density,
    "constant-density": constant_density,
    "one-sided-density": one_sided_density,
    "and": and_contour,
    "or": or_contour,
}


def named_contour(
    model: Model,
    return_period: float | None,
    method: str,
    limits: Mapping[Any, Any] | None,
    options: Mapping[str, Any],
) -> Contour:
    draw = CONTOURS[choice(method, "method", CONTOURS)]
    known = [name for name in inspect.signature(draw).parameters if name not in ("model", "cut")]
    for name in options:
        choice(name, f"an option of {method}", known)
    # Highest density has `limits` of its own, for its grid.
    cut = {"cut" if draw is highest_density else "limits": limits}
    return draw(model, return_period, **cut, **options)
