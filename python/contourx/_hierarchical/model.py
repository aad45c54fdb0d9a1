"""Global hierarchical models (Haselsteiner, 2022, chapter 4)."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration
from .._base.errors import FitError, FitWarning, InputError, warn
from .._base.types import Marks, TableLike
from .._base.units import wrapped
from .._data.doubts import warn_of_doubts
from .._data.peaks import STORM_HOURS
from .._data.record import Record, as_record
from .._data.variables import Column, Variables
from .._distributions.base import Distribution
from .._distributions.family import family_of
from .._distributions.von_mises import VonMisesMixture
from .._joint.base import described
from .._joint.fitted import FittedModel
from .chain import Chain
from .dependence import Dependence
from .diagnostics import HierarchicalDiagnostics
from .estimation import fit_variable
from .guards import guarded
from .plots import plot_hierarchical
from .sizes import in_own_units
from .structures import advice_for, ready_structure
from .variable import Variable, distribution_at, size_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class HierarchicalModel(FittedModel):
    """A chain of distributions, each conditional on earlier ones.

    Make one with `fit`, or from `Variable`s whose parameters are all known.

    Args:
        variables: A `Variable` for each link of the chain, in order.
        state_duration: Of one sea state, such as "3h".
        units: The unit of each variable, such as "m".
        structure: The name of the ready structure that it has, if any.
        share: For a model of a subset, its share of the whole record's sea states.
    """

    variables: Sequence[Variable]
    _: KW_ONLY
    state_duration: Any = None
    units: Sequence[str] = ()
    structure: str | None = None
    share: float = 1.0  # Of the time, for a model of a subset.
    _law: Chain = field(init=False)

    def __post_init__(self) -> None:
        names = (v.name or j for j, v in enumerate(self.variables))
        named, duration = described(names, self.units, self.state_duration)
        object.__setattr__(self, "variables", _linked(self.variables, named))
        self._settle(Chain(self.variables, named, duration), self.share)
        for name, variable in zip(self.names, self.variables, strict=True):
            lacking = set(family_of(variable.distribution).parameters) - {
                *variable.parameters,
                "loc",
                "scale",
            }
            if lacking:
                raise InputError(
                    f"{name} has no value for {', '.join(sorted(lacking))}. Give it, or use"
                    " HierarchicalModel.fit."
                )
        _ = self._law.order

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        structure: str | Sequence[Variable] | None = None,
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "HierarchicalModel":
        """Fit each variable's distribution in bins of those that it is given, then the functions.

        By default the first of these ready structures that suits the columns' names is used:

        - `omae2020-hs-tz`: Hs is exponentiated Weibull. The period is log-normal.
        - `omae2020-wind-hs`: The wind is exponentiated Weibull. Hs is exponentiated Weibull with δ
          = 5.
        - `wind-hs-tz`: As `omae2020-wind-hs`. Period given Hs is log-normal.
        - `dnv-hs-tz`: Hs is translated Weibull. The period is log-normal.
        - `dnv-hs-wind`: Hs is translated Weibull. The wind is Weibull.
        - `dnv-hs-tz-moments`, `dnv-hs-wind-moments`: The same, fitted by moments, which follows the
          tail far better.
        - `lonowe-hs-tp`: Hs is LoNoWe. The period is log-normal, with a `power` mean and a `root-
          exponential` deviation.
        - `hs-steepness`: Hs is exponentiated Weibull. Steepness, or a period through it, is
          exponentiated Weibull.
        - `wind-turbulence`: The wind is Weibull. The turbulence is log-normal.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            structure: A ready structure's name, or a `Variable` for each column.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: True for each row of a subset, such as a sector. Return periods stay in calendar
                years.

        Returns:
            The model.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.

        Examples:
            >>> model = cx.HierarchicalModel.fit(cx.synthetic_record(5)[["Hs", "Tm"]])
            >>> cx.iform(model, 50).names
            ['Hs', 'Tm']
        """
        record, asked = as_record(data, time_step, where=where), structure
        name = None
        if structure is None or isinstance(structure, str):
            name, structure = ready_structure(structure, record)
        if len(structure) != len(record.variables):
            raise InputError(
                f"the structure has {len(structure)} variables, but the data has"
                f" {len(record.variables)} columns: {', '.join(record.variables.names)}."
            )
        warn_of_doubts(record)
        fitted, advice = [], advice_for(name)
        linked = _linked(structure, record.variables)
        columns = [
            wrapped(x, 180 / size_of(v), 360 / size_of(v))
            if v.distribution is VonMisesMixture
            else x
            for v, x in zip(linked, record.values.T, strict=True)
        ]
        for own_name, variable, x in zip(record.variables.names, linked, columns, strict=True):
            try:
                found = fit_variable(variable, x, [columns[j] for j in variable.given])
            except (InputError, FitError) as error:
                raise type(error)(f"fitting {own_name}: {error}") from None
            fitted.append(replace(guarded(found) if name else found, name=own_name))
            if not found.given and found.distribution is not VonMisesMixture:
                _warn_if_passed(
                    distribution_at(found, [])[0], x, own_name, record, advice.too_small
                )
        model = cls(
            fitted,
            state_duration=record.time_step,
            units=record.variables.units,
            structure=name,
            share=record.share,
        )
        return model._fitted_to(record, advice, structure=name or asked)

    def __repr__(self) -> str:
        return f"<HierarchicalModel of {', '.join(self.names)}\n{self.coefficients.to_string()}>"

    @property
    def coefficients(self) -> pd.Series:
        """Every number of the model, by variable, parameter and coefficient.

        A ready structure's are for metres, seconds and m/s, whatever the record's units.
        """
        found: dict[tuple[str, str, str], float] = {}
        for name, variable in zip(self.names, self.variables, strict=True):
            for parameter, rule in variable.parameters.items():
                own = (
                    {**rule.coefficients, **rule.fixed}
                    if isinstance(rule, Dependence)
                    else {"": rule}
                )
                found |= {(name, parameter, key): value for key, value in own.items()}
        return pd.Series(found)

    @property
    def settings(self) -> dict[str, Any]:
        numbers = {" ".join(key).strip(): value for key, value in self.coefficients.items()}
        return {"structure": self.structure, **super().settings, "coefficients": numbers}

    def conditional(self, variable: Column, at: Any = None, /, **given: Any) -> Distribution:
        """A variable's distribution at values of those that it is given: conditional("Tz", Hs=4).

        Args:
            variable: A variable's name, or its position from 0.
            at: The values that it is given, by name, in their own units.
            given: The same, as keywords.

        Returns:
            The distribution.
        """
        column = self._law.variables.index(variable)
        values = {
            self._law.variables.index(k): np.asarray(v, float)
            for k, v in {**(at or {}), **given}.items()
        }
        directions = self._law.variables.turns.keys() & values.keys()
        values |= {j: self._law.direction_on_turn(j, values[j]) for j in directions}
        if lacking := [self.names[j] for j in self.variables[column].given if j not in values]:
            raise InputError(
                f"{self.names[column]} is conditional on {', '.join(lacking)}. Give values."
            )
        return self._law.conditional(column, values, strict=True)

    def marginal(self, variable: Column) -> Distribution:
        """One variable's marginal distribution, by integration over those before it.

        Args:
            variable: A variable's name, or its position from 0.

        Returns:
            The distribution.
        """
        return self._law.marginal(self._law.variables.index(variable))

    @property
    def diagnostics(self) -> HierarchicalDiagnostics:
        """Tables and plots that set the model against its bins and its record."""
        return HierarchicalDiagnostics(self, self.marginal)

    def plot(self, data: TableLike | None = None) -> "Figure":
        """The dependence functions over the bins' estimates, and QQ plots of the record or `data`.

        Args:
            data: The time series for the QQ plots. By default, the one that was fitted.

        Returns:
            The matplotlib Figure.
        """
        if data is None and (evidence := self._law.evidence):
            data = evidence.record.values
        return plot_hierarchical(self._law, data)


def _warn_if_passed(fitted: Distribution, x: Array, name: str, record: Record, advice: str) -> None:
    """A right model leaves three storms beyond this level in fewer than one record of 5,000."""
    level = float(fitted.isf(0.1 / len(x)))
    reach = record.steps_in(STORM_HOURS) if record.time_step else STORM_HOURS
    storms = len(record.storm_starts(np.flatnonzero(x > level), reach))
    if storms >= 3:
        warn(
            f"the fitted tail of {name} is too light: {storms} storms exceed {level:.3g}, which the"
            f" model expects once in ten such records. Its contours are unsafe. {advice}",
            FitWarning,
        )


def _linked(variables: Sequence[Variable], names: Variables) -> tuple[Variable, ...]:
    """The variables, with those that each is given as column numbers."""
    if not len(variables) or not all(isinstance(variable, Variable) for variable in variables):
        raise InputError(
            "a structure is a name, or a list with a contourx.Variable for each column."
        )
    linked = (replace(v, given=[names.index(column) for column in v.given]) for v in variables)
    return tuple(in_own_units(variable, j, names) for j, variable in enumerate(linked))
