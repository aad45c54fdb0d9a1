"""A level of a model's density, as the level function of a region."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._geometry.limits import Limit
from .law import Law, Model, law_of

# The density that stands for a mild state, so that it is inside at any level.
MILD = 1e30


@dataclass(frozen=True, eq=False)
class DensityLevel:
    """log(level / density): negative where the density reaches the level, or the state is mild."""

    model: Model
    density: float
    mild: tuple[Limit, ...] | Callable[..., Any] = ()

    @property
    def law(self) -> Law:
        return law_of(self.model)

    def is_mild(self, columns: Sequence[Array]) -> Any:
        mild = self.law.in_body(columns)
        if callable(self.mild):
            full = np.broadcast_arrays(*columns)
            flags = np.asarray(self.mild(*(column.ravel() for column in full)))
            if flags.shape != (full[0].size,) or flags.dtype != bool:
                raise InputError(
                    "mild must take an array for each variable, and return True or False for each state."
                )
            return mild | flags.reshape(full[0].shape)
        ranges: Any = bool(self.mild)
        for limit in self.mild:
            x = columns[limit.columns[0]]
            ranges = ranges & (x >= limit.low) & (x <= limit.high)
        return mild | ranges

    def field(self, columns: Sequence[Array]) -> Array:
        """The density, raised in the mild region so that it is inside at any level."""
        density, mild = self.law.continuous.density(columns), self.is_mild(columns)
        return density if mild is False else np.where(mild, MILD, density)

    def density_factors(self, columns: Sequence[Array]) -> list[Array]:
        return self.law.continuous.factors(columns)

    def factors(self, columns: Sequence[Array]) -> list[Array]:
        """Arrays whose product is the field."""
        if self.mild or self.law.modelled_share < 1:
            return [self.field(columns)]
        return self.density_factors(columns)

    def __call__(self, points: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.clip(np.log(self.density / self.field(list(points.T))), -50, 700) - 1e-5
