"""Contours that are computed when they are made."""

import os
import warnings
from abc import ABC
from functools import cached_property, reduce
from typing import Any, cast

import numpy as np
import pandas as pd

from ... import and_contour, direct_sampling, highest_density, iform, isorm, or_contour
from ..._base.arguments import HOURS_PER_YEAR, Array, Values
from ..._base.errors import InputError, collected_warnings
from ..._base.files import write_csv
from ..._contour.contour import view_of
from ..._core import sphere_points
from ..._geometry.implicit import bisect
from ..._hierarchical.chain import Chain
from ..._model_contours.law import law_of
from .jointmodels import MultivariateModel

__all__ = [
    "AndContour", "DirectSamplingContour", "HighestDensityContour", "IFORMContour", "ISORMContour",
    "OrContour", "calculate_alpha", "save_contour_coordinates",
]  # fmt: skip


def calculate_alpha(state_duration: Any, return_period: Any) -> Values:
    """The exceedance probability, from hours and years."""
    return state_duration / (return_period * HOURS_PER_YEAR)


def default_semantics(n_dim: int) -> dict[str, list[str]]:
    numbers = range(1, n_dim + 1)
    return {
        "names": [f"Variable {k}" for k in numbers],
        "symbols": [f"X_{k}" for k in numbers],
        "units": ["arb. unit"] * n_dim,
    }


def save_contour_coordinates(contour: Any, file_path: Any, semantics: Any = None) -> None:
    """Write the coordinates, parted by semicolons. A path with no ending gets .txt."""
    points = np.asarray(contour.coordinates, float)
    semantics = semantics or default_semantics(points.shape[1])
    headers = [
        f"{name} ({unit})"
        for name, unit in zip(semantics["names"], semantics["units"], strict=True)
    ]
    path = os.fspath(file_path) + ("" if os.path.splitext(file_path)[1] else ".txt")
    write_csv(pd.DataFrame(points, columns=headers), path, separator=";", decimals=6)


# A sample with fewer states beyond the contour cannot place it.
_FEWEST_BEYOND = 5


class Contour(ABC):
    """`coordinates` has a row for each point, and `native` is contourx's own contour."""

    coordinates: Any
    native: Any

    def _begin(self, model: Any, alpha: float, two_only: bool = False) -> Any:
        if not isinstance(model, MultivariateModel):
            raise TypeError(f"model is a {type(model).__name__}, not a joint model.")
        if two_only and model.n_dim != 2:
            raise NotImplementedError(f"{type(self).__name__} takes a model of two dimensions.")
        self.model, self.alpha = model, alpha
        return model.native


class _SphereContour(Contour):
    _draw: Any

    def __init__(self, model: Any, alpha: float, n_points: int = 180) -> None:
        self.native = self._draw(self._begin(model, alpha), probability=alpha, n_points=n_points)
        self.n_points, self.beta = n_points, self.native.details["beta"]
        self.sphere_points = self.beta * sphere_points(n_points, model.n_dim)
        self.coordinates = np.array(self.native.vertices)


class IFORMContour(_SphereContour):
    _draw = staticmethod(iform)


class ISORMContour(_SphereContour):
    _draw = staticmethod(isorm)


class HighestDensityContour(Contour):
    """Without `limits` or `deltas` the grid is contourx's own, and these attributes only describe it."""

    def __init__(self, model: Any, alpha: float, limits: Any = None, deltas: Any = None) -> None:
        joint = self._begin(model, alpha)
        given = limits is not None or deltas is not None
        if limits is None:
            limits = [
                (0, float(joint.marginal(j).isf(0.2**model.n_dim * alpha)))
                for j in range(model.n_dim)
            ]
        if np.shape(limits) != (model.n_dim, 2) or np.shape(deltas) not in ((), (model.n_dim,)):
            raise ValueError(
                f"limits and deltas need an entry for each of the {model.n_dim} dimensions."
            )
        self.limits = limits
        self.deltas = (
            0.0025 * np.ptp(limits, axis=1)
            if deltas is None
            else np.broadcast_to(deltas, model.n_dim).tolist()
        )
        ends = np.sort(limits, axis=1)
        self.cell_center_coordinates = [
            np.arange(a, b + step, step) for (a, b), step in zip(ends, self.deltas, strict=True)
        ]
        try:
            with collected_warnings():
                grid: Any = {"limits": ends, "cell_size": list(self.deltas)} if given else {}
                self.native = highest_density(joint, probability=alpha, **grid)
        except InputError as error:
            if "cannot hold" not in str(error):
                raise
            warnings.warn(f"{error} Wider limits are used.", RuntimeWarning, stacklevel=2)
            self.native = highest_density(joint, probability=alpha)
        self.fm = self.native.details["density"]
        parts = self.native.parts
        self.coordinates = (
            np.array(parts[0]) if len(parts) == 1 else [list(np.array(part).T) for part in parts]
        )

    @staticmethod
    def cumsum_biggest_until(array: Any, limit: float) -> tuple[Array, float]:
        """Which of the largest values add up to no more than the limit, and the least of them."""
        values = np.asarray(array, float)
        if np.isnan(values).any():
            raise ValueError("the array holds NaN.")
        order = np.argsort(values, axis=None, kind="stable")[::-1]
        sums = np.cumsum(values.ravel()[order])
        if sums[-1] < limit:
            warnings.warn("the values do not add up to the limit.", RuntimeWarning, stacklevel=2)
        taken = np.zeros(values.shape)
        taken.flat[order[sums <= limit]] = 1
        return taken, values.flat[order[sums <= limit][-1]]

    def cell_averaged_pdf(self, dist_idx: int, coords: Any) -> Array:
        axes = np.meshgrid(*coords, indexing="ij", sparse=True)
        own, step = (
            cast(Chain, law_of(self.model.native)).conditional(dist_idx, axes),
            coords[dist_idx][1] - coords[dist_idx][0],
        )
        return (own.cdf(axes[dist_idx] + step / 2) - own.cdf(axes[dist_idx] - step / 2)) / step

    def cell_averaged_joint_pdf(self, coords: Any) -> Array:
        return reduce(
            np.multiply, (self.cell_averaged_pdf(j, coords) for j in range(self.model.n_dim))
        )


class _SampledContour(Contour):
    """Only the tail is sampled, so `n` has no effect and `sample` is drawn only if it is asked for."""

    def _sampled(
        self,
        draw: Any,
        model: Any,
        alpha: float,
        n: Any,
        deg_step: float,
        sample: Any,
        **options: Any,
    ) -> None:
        joint = self._begin(model, alpha, two_only=True)
        self.n, self.deg_step = int(100 / alpha) if n is None else n, deg_step
        if sample is not None:
            vars(self)["sample"] = sample
            if (beyond := len(sample) * alpha) < _FEWEST_BEYOND:
                warnings.warn(
                    f"Could not achieve the required precision: {beyond:.2g} of the sample's {len(sample):,} states"
                    " lie beyond the contour. The model's own tail is sampled instead.",
                    UserWarning,
                    stacklevel=3,
                )
                sample = None
        self.native = draw(
            joint,
            probability=alpha,
            sample=None if sample is None else np.asarray(sample),
            **options,
        )

    @cached_property
    def sample(self) -> Array:
        return self.model.draw_sample(self.n)

    def _along_rays(self, degrees: Array) -> Array:
        """Where rays from the origin cross the contour; those that pass it by are left out."""
        far = 1.5 * np.hypot(*self.native.vertices.max(axis=0)) * _rays(degrees)
        far = far[~self.native.contains(far)]
        return bisect(view_of(self.native).shape.level, np.zeros_like(far), far)


def _rays(degrees: Array) -> Array:
    return np.c_[np.cos(np.radians(degrees)), np.sin(np.radians(degrees))]


def _quiet_sampling(*arguments: Any, **options: Any) -> Any:
    with collected_warnings():
        return direct_sampling(*arguments, **options)


class DirectSamplingContour(_SampledContour):
    def __init__(
        self,
        model: Any,
        alpha: float,
        n: int | None = None,
        deg_step: float = 5,
        sample: Any = None,
    ) -> None:
        degrees = 90 - np.arange(0, 360, deg_step)
        self._sampled(
            _quiet_sampling, model, alpha, n, deg_step, sample, directions=_rays(degrees).round(15)
        )
        # The corner between each two neighbouring planes. Where a plane does not touch, it repeats.
        corners = self.native.vertices
        self.coordinates = corners[(corners @ _rays(degrees + deg_step / 2).T).argmax(axis=0)]


class AndContour(_SampledContour):
    def __init__(
        self,
        model: Any,
        alpha: float,
        n: int | None = None,
        deg_step: float = 3,
        sample: Any = None,
        allowed_error: float = 0.01,
    ) -> None:
        self.allowed_error = allowed_error
        self._sampled(and_contour, model, alpha, n, deg_step, sample)
        self.coordinates = np.vstack([self._along_rays(np.arange(0, 90, deg_step)), [0, 0]])


class OrContour(_SampledContour):
    def __init__(
        self, model: Any, alpha: float, n: int | None = None, deg_step: float = 3, sample: Any = None,
        allowed_error: float = 0.01, lowest_theta: float = 10, highest_theta: float = 80,
    ) -> None:  # fmt: skip
        self.allowed_error, self.lowest_theta, self.highest_theta = (
            allowed_error,
            lowest_theta,
            highest_theta,
        )
        self._sampled(or_contour, model, alpha, n, deg_step, sample)
        points = self._along_rays(np.arange(lowest_theta, highest_theta, deg_step))
        points = points[(points < 1.1 * self.native.vertices.max(axis=0)).all(axis=1)]
        self.coordinates = np.vstack([points, [0, points[-1, 1]], [0, 0], [points[0, 0], 0]])
