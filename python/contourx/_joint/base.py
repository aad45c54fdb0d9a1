"""What every joint model offers."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Seed, Values, generator, hours, number, whole
from .._base.errors import InputError
from .._base.notebook import notebook_html
from .._base.types import Numbers, States, TableLike
from .._base.workbook import facts_table
from .._data.variables import Variables
from .._model_contours.law import Law, Model
from .plots import draw_density

if TYPE_CHECKING:
    from matplotlib.axes import Axes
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

    def _repr_html_(self) -> str:
        return notebook_html(repr(self), {"Settings": facts_table(self.settings)})

    @property
    def settings(self) -> dict[str, Any]:
        subset = {"share": self._law.share} if self._law.share < 1 else {}
        return {"state_duration": self.state_duration, **subset}

    def _states(self, points: Any) -> tuple[Array, bool]:
        values, single = self._law.variables.points(points)
        return self._law.on_turn(values), single

    def pdf(self, points: States) -> Values:
        """The joint probability density, in the data's units.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            The density at each sea state.
        """
        values, single = self._states(points)
        density = np.where(np.isnan(values).any(axis=1), np.nan, self._law.density(list(values.T)))
        return float(density[0]) if single else density

    def cdf(self, points: States) -> Values:
        """The probability that no variable exceeds each state's.

        It is good to about 1e-4, and above 0.99, to a few percent of what it leaves.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            The probability for each sea state.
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
        """Draw independent sea states.

        Args:
            n: How many to draw.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            A sea state in each row.
        """
        dimensions = len(self._law.variables)
        n, random = whole(n, "n", most=_MOST_SAMPLED_VALUES // dimensions), generator(seed)
        states = np.empty((n, dimensions), order="F")
        for start in range(0, n, 1 << 16):
            size = min(1 << 16, n - start)
            states[start : start + size] = self._law.draw(
                random.standard_normal((size, dimensions))
            )
        return self._law.variables.frame(states)

    def rosenblatt(self, points: States) -> Array:
        """Map sea states to independent standard normal variables.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            A point in each row.
        """
        values, single = self._states(points)
        return self._law.to_normal(values)[0 if single else slice(None)]

    def inverse_rosenblatt(self, normal: Numbers) -> Array:
        """Map points of standard normal space to sea states.

        Args:
            normal: A point in each row.

        Returns:
            A sea state in each row, in the data's units.
        """
        values, single = self._law.variables.points(np.asarray(normal))
        if not np.isfinite(values).all():
            raise InputError("a point of normal space is not finite.")
        return self._law.from_normal(values)[0 if single else slice(None)]

    def plot_density(
        self,
        data: TableLike | None = None,
        *,
        levels: Numbers | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Isodensity lines of a model of two variables, over the data.

        Args:
            data: The time series to draw under the lines.
            levels: The densities at which lines are drawn, in the data's units. By default, powers
                of ten.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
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
