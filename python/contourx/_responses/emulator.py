"""A statistical emulator of a response, from the user's own simulations."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, floats, hours, series, whole
from .._base.errors import FitError, InputError
from .._base.progress import map_threads
from .._base.types import States
from .._data.record import as_frame
from .._data.variables import Variables
from .._distributions.extreme_value import GEV
from .._distributions.family import unchecked
from .._hierarchical.dependence import Dependence
from .._hierarchical.estimation import fit_dependences
from .._hierarchical.variable import BinEstimates, Variable, resolve
from .base import Response

_FEWEST_MAXIMA = 10


def _polynomial(states: Array, values: Array, degree: int, name: str) -> Dependence:
    """A start by linear least squares. The degree in a variable stays below its number of levels."""
    most = [min(degree, len(np.unique(column)) - 1) for column in states.T]
    powers = [p for p in itertools.product(*(range(m + 1) for m in most)) if sum(p) <= degree]
    if len(states) < len(powers):
        raise InputError(
            f"{len(states)} simulations are too few for {len(powers)} terms. Lower the degree."
        )
    terms = np.array([np.prod(states**p, axis=1) for p in powers]).T
    sizes = np.abs(terms).max(axis=0)
    found = np.linalg.lstsq(terms / sizes, values, rcond=None)[0] / sizes
    return Dependence(
        name,
        fixed={"p" + "_".join(map(str, p)): float(c) for p, c in zip(powers, found, strict=True)},
    )


@dataclass(frozen=True, eq=False)
class Emulator(Response):
    """A GEV distribution of block maxima whose parameters depend on the state. Make one with `fit`."""

    variables: Sequence[str] = field()
    parameters: Mapping[str, Any]
    block: float
    duration: float = field()
    _estimates: BinEstimates
    variable_units: Sequence[str] = ()

    @classmethod
    def fit(
        cls,
        states: States,
        simulations: Any,
        *,
        time_step: Duration | None = None,
        block: Duration = "1min",
        duration: Duration = "1h",
        degree: int = 2,
        **parameters: Any,
    ) -> "Emulator":
        """Fit a GEV to each simulation's block maxima, then its parameters to the states.

        Args:
            states: A row for each simulation.
            simulations: For each, its maxima of one `block`; or with `time_step`, its time series.
            time_step: Of the simulations, such as "0.1s".
            block: The length of the blocks whose maxima are fitted.
            duration: The emulator gives the maximum over this time, of independent blocks.
            degree: Of the default polynomials for the location and the log scale.
            parameters: Your own `location`, `scale` or `shape`: a number, a function or a
                `Dependence`. By default the shape is the median of the simulations'.

        Returns:
            The emulator.
        """
        table = as_frame(states)
        stated = Variables.named(table.columns, table.attrs.get("units"))
        names, places = stated.names, floats(table, "states")
        rows = simulations.to_numpy() if isinstance(simulations, pd.DataFrame) else simulations
        maxima = [series(row, "a simulation") for row in rows]
        if len(maxima) != len(places) or not np.isfinite(places).all():
            raise InputError(
                f"there are {len(maxima)} simulations and {len(places)} states. Give a whole state for each."
            )
        length = hours(block, "block")
        if time_step is not None:
            size = whole(round(length / hours(time_step, "time_step")), "the steps in a block")
            maxima = [
                row[: len(row) // size * size].reshape(-1, size).max(axis=1) for row in maxima
            ]
        rules = dict(Variable(GEV, given=range(len(names)), parameters=parameters).parameters)

        def fit_all(**fixed: Any) -> dict[str, Array]:
            def fit_one(row: int) -> dict[str, float]:
                try:
                    whole(
                        np.isfinite(maxima[row]).sum(), "the number of block maxima", _FEWEST_MAXIMA
                    )
                    return GEV.fit(maxima[row], **fixed).parameters
                except (InputError, FitError) as error:
                    raise type(error)(
                        f"in the simulation at {places[row].tolist()}, {error}"
                    ) from None

            fits = map_threads(fit_one, range(len(maxima)), 1, "simulations")
            return {name: np.array([fit[name] for fit in fits]) for name in fits[0]}

        if "shape" not in rules:
            rules["shape"] = float(np.median(fit_all()["shape"]))
        found = fit_all(
            **{name: rule for name, rule in rules.items() if not isinstance(rule, Dependence)}
        )
        degree = whole(degree, "degree", 0, 8)
        if "location" not in rules:
            rules["location"] = _polynomial(places, found["location"], degree, "polynomial")
        if "scale" not in rules:
            rules["scale"] = _polynomial(places, np.log(found["scale"]), degree, "exp-polynomial")
        estimates = BinEstimates(places.copy(), np.array([len(row) for row in maxima]), found)
        return cls(
            names,
            fit_dependences(rules, estimates),
            length,
            hours(duration, "duration"),
            estimates,
            stated.stated_units,
        )

    @property
    def estimates(self) -> pd.DataFrame:
        """Each simulation's state and own GEV parameters, beside the emulator's."""
        places = self._estimates.places
        fitted = {f"emulated {k}": v for k, v in resolve(self.parameters, list(places.T)).items()}
        return pd.DataFrame(places, columns=list(self.variables)).assign(
            **self._estimates.parameters, **fitted
        )

    def _short_term(self, *state: Array) -> GEV:
        values = resolve(self.parameters, state)
        values["scale"] = np.where(values["scale"] > 0, values["scale"], np.nan) + 0 * state[0]
        return unchecked(GEV, **values).of_maximum(self.duration / self.block)
