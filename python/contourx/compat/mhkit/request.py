"""A call's record, circle and keywords, as every method takes them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ..._base.arguments import Array, number, series, whole
from ..._base.errors import ContourxWarning, InputError, warn
from ..._bivariate.copula_model import kendall_tau
from ..._data.doubts import warn_of, worded
from ..._data.record import as_record
from ..._data.variables import Variables

# x1, x2, and what `return_fit` gives.
Outcome = tuple[Array, Array, dict[str, Any]]


class DepartureWarning(ContourxWarning):
    """The result is MHKiT's, which departs from the method that it names."""


def depart(what: str, native: str) -> None:
    warn(
        f"{what} This result is MHKiT's. For the method itself, use contourx.{native}.",
        DepartureWarning,
    )


def probability_of(sea_state_duration: Any, return_period: Any) -> float:
    seconds, years = (
        number(sea_state_duration, "sea_state_duration", 0),
        number(return_period, "return_period", 0),
    )
    if seconds >= years * 365 * 86400 / 2:
        raise InputError(
            f"a return period of {years:g} years is no longer than two states of {seconds:g} s."
        )
    return seconds / (years * 365 * 86400)


def states_of(x1: Any, x2: Any) -> Array:
    heights, periods = series(x1, "x1"), series(x2, "x2")
    if len(heights) != len(periods):
        raise InputError(f"x1 has {len(heights):,} values and x2 {len(periods):,}. Give pairs.")
    states = np.array([heights, periods]).T
    if (bad := ~(np.isfinite(states).all(axis=1) & (heights >= 0) & (periods > 0))).any():
        raise InputError(
            f"{bad.sum():,} states are missing, negative or have no period, such as {states[bad][0].tolist()}. Leave them out."
        )
    if len(states) < 8 or not np.ptp(states, axis=0).all():
        raise InputError(f"the {len(states)} states are too few, or one variable is constant.")
    record = as_record(states).with_values(states, Variables.named(["Hs", "Tz"]))
    warn_of(worded(d) for d in _core.value_doubts(record.core) if d.kind == "fill_value")
    return states


@dataclass(frozen=True, eq=False)
class Request:
    states: Array
    probability: float
    keywords: dict[str, Any]

    def whole(self, name: str, usual: int) -> int:
        return whole(self.keywords.get(name, usual), name, 2, 10_000_000)

    @cached_property
    def tau(self) -> float:
        return kendall_tau(self.states)

    @cached_property
    def circle(self) -> Array:
        from scipy.special import ndtri

        angles = np.linspace(0, 2 * np.pi, self.whole("nb_steps", 1000))
        return -ndtri(self.probability) * np.c_[np.cos(angles), np.sin(angles)]

    @property
    def circle_fit(self) -> dict[str, Any]:
        from scipy.special import ndtr

        x, y = self.circle.T
        return {
            "exceedance_probability": self.probability,
            "x_component_iso_prob": x,
            "y_component_iso_prob": y,
            "x_quantile": ndtr(x),
            "y_quantile": ndtr(y),
        }
