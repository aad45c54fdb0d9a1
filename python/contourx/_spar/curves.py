"""The curves of a SPAR model over the angle."""

from dataclasses import dataclass

from .._base.arguments import Array

ANGLE_CELLS = 1440


@dataclass(frozen=True, eq=False)
class Curves:
    """Spline coefficients, and the angular density at equal steps from angle 0."""

    log_threshold: Array
    log_scale: Array
    shape: Array
    angle_density: Array

    @property
    def splines(self) -> tuple[Array, Array, Array]:
        return self.log_threshold, self.log_scale, self.shape
