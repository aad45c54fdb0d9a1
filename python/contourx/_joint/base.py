"""What every joint model offers."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Seed, Values, generator, hours, number, whole
from .._base.errors import InputError
from .._data.variables import Variables
from .._model_contours.law import Law, Model
from .plots import draw_density

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SAMPLED_VALUES = 500_000_000


class JointModel(Model):
    """A joint distribution of single states. `state_duration` is in hours, where it is known."""

    state_duration: float | None

    def _settle(self, law: Law, share: float | None = None) -> None:
        """Keep the law, and show its state duration."""
        if share is not None:
            vars(law)["share"] = number(share, "share", 0, 1 + 1e-12)
        object.__setattr__(self, "_law", law)
        object.__setattr__(self, "state_duration", law.state_duration)

    @property
    def names(self) -> list[str]:
        return list(self._law.variables.names)

    @property
    def settings(self) -> dict[str, Any]:
        subset = {"share": self._law.share} if self._law.share < 1 else {}
        return {"state_duration": self.state_duration, **subset}

    def _states(self, points: Any) -> tuple[Array, bool]:
        values, single = self._law.variables.points(points)
        return self._law.on_turn(values), single

    def pdf(self, points: Any) -> Values:
        """The joint density at each state."""
        values, single = self._states(points)
        density = np.where(np.isnan(values).any(axis=1), np.nan, self._law.density(list(values.T)))
        return float(density[0]) if single else density

    def cdf(self, points: Any) -> Values:
        """The probability that no variable exceeds each state's.

        It is good to about 1e-4, and above 0.99, to a few percent of what it leaves.
        """
        values, single = self._states(points)
        if self._law.core.modelled_share < 1:
            raise InputError(
                "the cdf needs the body of the data, which this model does not describe."
            )
        states = self._law.core.typical_states(200_000)
        shares = np.array([(states <= point).all(axis=1).mean() for point in values])
        if len(rare := np.flatnonzero(shares > 0.99)):
            states, weights = self._law.core.weighted_states(1e-12, 400_000)
            shares[rare] = [1 - weights @ (states > point).any(axis=1) for point in values[rare]]
        return float(shares[0]) if single else shares

    def sample(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        """Independent states."""
        dimensions = len(self._law.variables)
        n, random = whole(n, "n", most=_MOST_SAMPLED_VALUES // dimensions), generator(seed)
        states = np.empty((n, dimensions), order="F")
        for start in range(0, n, 1 << 16):
            size = min(1 << 16, n - start)
            states[start : start + size] = self._law.draw(
                random.standard_normal((size, dimensions))
            )
        return self._law.variables.frame(states)

    def rosenblatt(self, points: Any) -> Array:
        """States as independent standard normal variables."""
        values, single = self._states(points)
        return self._law.to_normal(values)[0 if single else slice(None)]

    def inverse_rosenblatt(self, normal: Any) -> Array:
        """The states at points of standard normal space."""
        values, single = self._law.variables.points(np.asarray(normal))
        if not np.isfinite(values).all():
            raise InputError("a point of normal space is not finite.")
        return self._law.from_normal(values)[0 if single else slice(None)]

    def plot_density(self, data: Any = None, *, levels: Any = None, ax: Any = None) -> "Figure":
        """Isodensity lines of a model of two variables, over the data. Returns the Figure."""
        return draw_density(self, data, levels, ax)


def described(
    names: Iterable[Any], units: Sequence[str], state_duration: Any
) -> tuple[Variables, float | None]:
    """The checked variables and duration that every model is told."""
    named = Variables.named(names)
    if len(units) not in (0, len(named)):
        raise InputError(
            f"there are {len(units)} units for {len(named)} variables. Give one for each."
        )
    duration = None if state_duration is None else hours(state_duration, "state_duration")
    return Variables(named.names, tuple(units) or named.units), duration


def names_for(names: Sequence[str], dimensions: int) -> Sequence[Any]:
    if len(names) not in (0, dimensions):
        raise InputError(
            f"there are {len(names)} names for {dimensions} variables. Give one for each."
        )
    return names if len(names) else range(dimensions)
