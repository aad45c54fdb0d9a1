"""Two margins, joined by a copula."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, choice, number
from .._base.errors import FitError, InputError
from .._base.types import Marks, TableLike
from .._contour.checks import Advice
from .._data.record import Record
from .._data.roles import roles_of
from .._distributions.base import Distribution, density, from_normal, to_normal
from .._distributions.from_scipy import as_family
from .._distributions.kernel import Kernel
from .._distributions.normal import LogNormal, Normal
from .._distributions.weibull import ExponentiatedWeibull
from .base import PairLaw, PairModel, description_of, pair_record
from .copulas import FAMILIES, Copula

_ADVICE = Advice(
    "One number cannot describe the dependence, or a margin is too light. Check model.plot, and try other margins or Direct-IFORM.",
    "A margin is too heavy, or the copula does not suit. Check model.plot, and try others.",
)


@dataclass(frozen=True, eq=False, repr=False)
class CopulaModel(PairModel):
    """Two `margins` and a copula with Kendall's `tau`. Make one with `fit`, or from these.

    With a negative tau, the copula joins the first variable to the second's mirror image.

    Args:
        margins: The distribution of each variable.
        family: The name of the copula.
        tau: Kendall's rank correlation, between -1 and 1.
        variable_names: The names of the variables, in order.
        units: The unit of each variable, such as "m".
        state_duration: Of one sea state, such as "3h".
        share: For a model of a subset, its share of the whole record's sea states.
        floored: The positions of the variables that cannot be negative.
    """

    margins: Sequence[Distribution]
    family: str
    tau: float

    def __post_init__(self) -> None:
        if len(self.margins) != 2 or not all(isinstance(own, Distribution) for own in self.margins):
            raise InputError("margins must be two distributions. To fit them, use CopulaModel.fit.")
        self._start(_Joined(self.margins, self._copula, -1 if self.tau < 0 else 1))

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        family: str = "gaussian",
        margins: Any = None,
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "CopulaModel":
        """Fit each margin, and the copula by Kendall's tau.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            family: "gaussian", "gumbel" or "clayton".
            margins: "kernel", or one entry for each column: a family of `contourx.distributions`, a
                pair (family, method of fitting), a name in scipy.stats, "kernel", or a finished
                distribution. By default a period is log-normal, and another positive variable is
                exponentiated Weibull, fitted to its tail.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: Marks a subset, such as a sector. Return periods stay in calendar years.

        Returns:
            The model.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.
        """
        choice(family, "family", FAMILIES)
        record = pair_record(data, time_step, where, "a copula model")
        asked = list(margins) if isinstance(margins, list | tuple) else [margins] * 2
        if len(asked) != 2:
            raise InputError(
                f"margins has {len(asked)} entries. Give one for each of the two columns."
            )
        fitted = tuple(_margin(own, record, j) for j, own in enumerate(asked))
        model = cls(fitted, family, kendall_tau(record.values), **description_of(record))
        return model._fitted_to(record, _ADVICE, family=family, margins=margins)

    @property
    def _copula(self) -> Copula:
        return FAMILIES[choice(self.family, "family", FAMILIES)](
            abs(number(self.tau, "Kendall's tau", -1, 1))
        )

    @property
    def parameter(self) -> float:
        """The Gaussian copula's correlation, or the others' θ."""
        return (
            -self._copula.parameter
            if self.family == "gaussian" and self.tau < 0
            else self._copula.parameter
        )

    @property
    def settings(self) -> dict[str, Any]:
        own = {
            "tau": self.tau,
            "parameter": self.parameter,
            "margins": [repr(m) for m in self.margins],
        }
        return {"structure": f"copula-{self.family}", **super().settings, **own}


def kendall_tau(states: Array) -> float:
    from scipy.stats import kendalltau

    return float(kendalltau(*states.T)[0])


def _margin(asked: Any, record: Record, column: int) -> Distribution:
    x, roles = record.values[:, column], roles_of(record)
    if isinstance(asked, Distribution):
        return asked
    if asked is None:
        period = roles[column] == "period" or (
            column == 1 and roles[1] is None and roles[0] in (None, "hs")
        )
        asked = Normal if x.min() < 0 else LogNormal if period else (ExponentiatedWeibull, "wls")
    family, method = (
        asked if isinstance(asked, tuple | list) and len(asked) == 2 else (asked, "mle")
    )
    try:
        return (
            Kernel.fit(x)
            if family in ("kernel", Kernel)
            else as_family(family).fit(x, method=method)
        )
    except (InputError, FitError) as error:
        raise type(error)(f"fitting {record.variables.names[column]}: {error}") from None


@dataclass(frozen=True, eq=False)
class _Joined(PairLaw):
    margins: Sequence[Distribution]
    copula: Copula
    sign: int

    def _scores(self, columns: Sequence[Array] | Array) -> tuple[Array, Array]:
        z1, z2 = (to_normal(own, x) for own, x in zip(self.margins, columns, strict=True))
        return z1, self.sign * z2

    @property
    def ends_with_its_record(self) -> bool:
        return any(isinstance(own, Kernel) for own in self.margins)

    def density(self, columns: Sequence[Array]) -> Array:
        with np.errstate(all="ignore"):
            first, second = (density(own, x) for own, x in zip(self.margins, columns, strict=True))
            logs = self.copula.log_density(*self._scores(columns))
            return np.nan_to_num(first * second * np.exp(np.clip(logs, -300, 300)), posinf=0)

    def to_normal(self, states: Array) -> Array:
        with np.errstate(all="ignore"):
            z1, z2 = self._scores(states.T)
            return np.c_[z1, self.sign * self.copula.given(z1, z2)]

    def from_normal(self, u: Array) -> Array:
        with np.errstate(all="ignore"):
            z2 = self.sign * self.copula.inverse(u[:, 0], self.sign * u[:, 1])
            return np.c_[from_normal(self.margins[0], u[:, 0]), from_normal(self.margins[1], z2)]

    def margin(self, column: int) -> Distribution:
        return self.margins[column]
