"""Ready structures."""

from dataclasses import replace

import numpy as np

from .._base.arguments import choice
from .._base.errors import InputError
from .._contour.checks import Advice
from .._data.record import Record
from .._data.roles import ROLE_KINDS, columns_for, roles_of
from .._distributions.lonowe import LoNoWe
from .._distributions.normal import LogNormal, LogNormalByMoments
from .._distributions.weibull import ExponentiatedWeibull, TranslatedWeibull, Weibull
from .bins import Bins, assign
from .dependence import Dependence
from .sizes import in_si
from .variable import Variable

_POSITIVE = (0, None)
_AB = {"a": _POSITIVE, "b": _POSITIVE}
_HALF_METRES = Bins(width=0.5)
_TAIL_WEIGHTED = Variable(ExponentiatedWeibull, method="wls")
_BY_MOMENTS = Variable(TranslatedWeibull, method="moments")


def _omae_period(hs: int) -> Variable:
    parameters = {
        "mu": Dependence("log-sqrt", {"a": 3, "b": 5}, bounds=_AB),
        "sigma": Dependence(
            "asymptotic", {"a": 0.02, "b": 0.3, "c": 0.4}, bounds={**_AB, "c": _POSITIVE}
        ),
    }
    return Variable(LogNormal, given=hs, parameters=parameters, bins=_HALF_METRES)


_POWER = Dependence("power", bounds=_AB)
_DNV_PERIOD = Variable(
    LogNormal,
    given=0,
    parameters={"mu": _POWER, "sigma": Dependence("exponential", bounds=_AB)},
    bins=_HALF_METRES,
)
_LONOWE_PERIOD = replace(
    _DNV_PERIOD,
    parameters={
        "mu": _POWER,
        "sigma": Dependence(
            "root-exponential", bounds={"a": (0.001, None), "b": _POSITIVE, "c": _POSITIVE}
        ),
    },
)
_DNV_WIND = Variable(
    Weibull, given=0, parameters={"alpha": _POWER, "beta": _POWER}, bins=_HALF_METRES
)
_OMAE_HS = Variable(
    ExponentiatedWeibull,
    given=0,
    parameters={
        "alpha": Dependence("median-power", bounds=_AB, weights="relative", uses="beta"),
        "beta": Dependence("logistic", bounds=dict.fromkeys("abcd", _POSITIVE), weights="relative"),
        "delta": 5.0,
    },
    bins=Bins(width=2),
    method="wls",
)
_STEEPNESS = Variable(
    ExponentiatedWeibull,
    given=0,
    parameters={
        "alpha": Dependence("saturating", bounds={"a": (0, 1), "b": _POSITIVE}),
        "beta": Dependence("linear", bounds=_AB),
        "delta": 2.35,
    },
    bins=_HALF_METRES,
    method="wls",
)
_QUADRATIC = Dependence("quadratic", bounds={"a": (1e-6, None), "c": _POSITIVE})
_TURBULENCE = Variable(
    LogNormalByMoments,
    given=0,
    parameters={"mean": _QUADRATIC, "std": _QUADRATIC},
    bins=Bins(width=1),
)

# Each structure's quantities, in the order of its variables. The first that suits is the default.
STRUCTURES: dict[str, tuple[tuple[str, ...], tuple[Variable, ...]]] = {
    "omae2020-hs-tz": (("hs", "period"), (_TAIL_WEIGHTED, _omae_period(0))),
    "omae2020-wind-hs": (("wind", "hs"), (_TAIL_WEIGHTED, _OMAE_HS)),
    "wind-hs-tz": (("wind", "hs", "period"), (_TAIL_WEIGHTED, _OMAE_HS, _omae_period(1))),
    "wind-turbulence": (("wind", "turbulence"), (Variable(Weibull), _TURBULENCE)),
    "dnv-hs-tz": (("hs", "period"), (Variable(TranslatedWeibull), _DNV_PERIOD)),
    "dnv-hs-tz-moments": (("hs", "period"), (_BY_MOMENTS, _DNV_PERIOD)),
    "dnv-hs-wind-moments": (("hs", "wind"), (_BY_MOMENTS, _DNV_WIND)),
    "dnv-hs-wind": (("hs", "wind"), (Variable(TranslatedWeibull), _DNV_WIND)),
    "hs-steepness": (("hs", "steepness"), (_TAIL_WEIGHTED, _STEEPNESS)),
    "lonowe-hs-tp": (("hs", "period"), (Variable(LoNoWe), _LONOWE_PERIOD)),
}


def advice_for(name: str | None) -> Advice:
    small = "The distributions may not suit this site. Check model.plot, and try another structure or Direct-IFORM."
    if f"{name}-moments" in STRUCTURES:
        small = f"Maximum likelihood follows the calm seas. Use structure='{name}-moments', the usual fit by moments."
    large = "A dependence function is taken beyond its bins. Check model.plot, and try another structure."
    return Advice(small, large)


def ready_structure(name: str | None, record: Record) -> tuple[str, list[Variable]]:
    """The structure's name, and its variables in the order of the record's columns."""
    found = roles_of(record)
    if name is None:
        suited = (
            n for n, (roles, _) in STRUCTURES.items() if sorted(roles) == sorted(map(str, found))
        )
        if (name := next(suited, None)) is None:
            raise InputError(
                f"no ready structure is known to suit {', '.join(record.variables.names)}. Give"
                f" structure= (--model): one of {', '.join(STRUCTURES)}, or your own variables."
            )
    roles, variables = STRUCTURES[choice(name, "structure", STRUCTURES)]
    if "steepness" in roles and "steepness" not in found and record.values.min(axis=0).max() > 0.2:
        roles, variables = (
            ("hs", "period"),
            (variables[0], replace(variables[1], as_steepness=True)),
        )
    columns = columns_for(roles, record, f"the structure {name!r}")
    sizes = [
        record.variables.factor(j, ROLE_KINDS[roles[columns.index(j)]]) for j in range(len(roles))
    ]
    placed = {
        c: _with_enough_bins(
            in_si(replace(v, given=[columns[j] for j in v.given]), c, sizes), record
        )
        for c, v in zip(columns, variables, strict=True)
    }
    return name, [placed[column] for column in range(len(columns))]


def _with_enough_bins(variable: Variable, record: Record) -> Variable:
    """At a sheltered site the usual bins are too wide to show a dependence, so they are halved."""
    if variable.bins is None:
        return variable
    x = record.values[:, variable.given[0]]

    def filled(bins: Bins) -> int:
        labels = assign(bins, x)[0]
        return int((np.bincount(labels[labels >= 0]) >= bins.min_count).sum())

    if filled(variable.bins) >= 3:
        return variable
    narrower = (replace(variable.bins, width=variable.bins.width / 2**k) for k in range(1, 5))
    return replace(variable, bins=next((b for b in narrower if filled(b) >= 6), variable.bins))
