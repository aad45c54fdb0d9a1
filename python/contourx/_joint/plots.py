"""Isodensity lines of any joint model."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import series
from .._base.errors import InputError, collected_warnings
from .._contour.figures import plot_contours
from .._model_contours.density import constant_density
from .._model_contours.law import Model, law_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_density(model: Model, data: Any, levels: Any, ax: Any) -> "Figure":
    if (count := len(law_of(model).variables)) != 2:
        raise InputError(f"isodensity lines need two variables, not {count}.")
    contours, labels = [], []
    for level in 10.0 ** np.arange(-2, -8, -1) if levels is None else series(levels, "levels"):
        try:
            with collected_warnings():  # These lines are drawn to show such things.
                contours.append(constant_density(model, density=level))
            labels.append(f"density {level:g}")
        except InputError:
            if levels is not None:
                raise
    return plot_contours(contours, data, ax=ax, labels=labels)
