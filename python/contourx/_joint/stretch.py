"""Confidence contours of a joint model, as a stretch of its own normal space.

Each replicate puts the state at a point of normal space somewhere else. Seen in the fitted model's
normal space, that is a move outwards or inwards. A quantile of those moves stretches any contour.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.arguments import Array, frozen
from .._base.errors import FitError, InputError
from .._contour.contour import Contour
from .._geometry.warped import Warp
from .._model_contours.law import Model, law_of

# Probabilities beyond this radius round to zero.
_FARTHEST = 8.2
_DIRECTIONS = {1: 2, 2: 180}
_MANY_DIRECTIONS = 400


@dataclass(frozen=True, eq=False)
class Stretch(Warp):
    model: Model
    factors: Array  # At `sphere_points`.

    @classmethod
    def of(
        cls, model: Model, replicates: Sequence[Model], radius: float, quantile: float
    ) -> "Stretch":
        law = law_of(model)
        dimensions = len(law.variables)
        directions = _core.sphere_points(_DIRECTIONS.get(dimensions, _MANY_DIRECTIONS), dimensions)
        moves = []
        for replicate_model in replicates:
            try:
                states = law_of(replicate_model).from_normal(radius * directions)
            except InputError:
                continue  # A dependence function that fails out there.
            u = np.clip(law.to_normal(states), -_FARTHEST, _FARTHEST)
            moves.append(np.nansum((u - radius * directions) * directions, axis=1))
        if len(moves) < max(2, 0.9 * len(replicates)):
            raise FitError(
                "many replicates have no states at this return period. Try another model."
            )
        middle, edge = np.quantile(moves, [0.5, quantile], axis=0, method="weibull")
        # The estimate stays within its band, however far the replicates lean.
        lean = np.clip(-middle, -0.3 * np.std(moves, axis=0), 0.3 * np.std(moves, axis=0))
        move = lean + _core.resample_spread * (edge - middle)
        return cls(model, frozen(np.clip(1 + move / radius, 0.2, _FARTHEST / min(radius, 8))))

    def _factors_at(self, u: Array) -> Array:
        if u.shape[1] == 2:
            angles = np.linspace(0, 2 * np.pi, len(self.factors), endpoint=False)
            return np.interp(np.arctan2(u[:, 1], u[:, 0]), angles, self.factors, period=2 * np.pi)
        directions = _core.sphere_points(len(self.factors), u.shape[1])
        sharpness = len(directions) ** (2 / max(u.shape[1] - 1, 1)) / 3
        units = u / np.maximum(np.linalg.norm(u, axis=1, keepdims=True), 1e-300)
        found = []
        for piece in np.array_split(units, len(units) // 4000 + 1):
            cosines = piece @ directions.T
            weights = np.exp(
                np.maximum(sharpness * (cosines - cosines.max(axis=1, keepdims=True)), -30)
            )
            found.append(weights @ self.factors / weights.sum(axis=1))
        return np.concatenate(found)

    def _moved(self, states: Array, power: int) -> Array:
        """States beyond the model's support stay where they are."""
        law, moved = law_of(self.model), np.array(states)
        u = law.to_normal(states)
        rows = np.flatnonzero(np.abs(u).max(axis=1) < _FARTHEST + 0.1)
        if len(rows):
            u = u[rows] * self._factors_at(u[rows])[:, None] ** power
            moved[rows] = law.from_normal(np.clip(u, -_FARTHEST, _FARTHEST))
        return moved

    def forward(self, states: Array) -> Array:
        return self._moved(states, 1)

    def inverse(self, states: Array) -> Array:
        return self._moved(states, -1)


def radius_of(contour: Contour, model: Model) -> float:
    """The contour's usual distance from the origin of normal space."""
    radii = np.linalg.norm(law_of(model).to_normal(contour.vertices), axis=1)
    return float(np.median(radii[np.isfinite(radii)]))
