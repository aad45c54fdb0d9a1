"""Ready structures, and published models."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._base.arguments import choice
from .._base.errors import InputError
from .._base.quantities import PERIODS, quantity
from .._data.derive import steepness
from .._data.doubts import thinned
from .._data.record import Record
from .._distributions.normal import LogNormal, LogNormalByMoments
from .._distributions.weibull import ExponentiatedWeibull, TranslatedWeibull, Weibull
from .._joint.base import JointModel
from .bins import Bins
from .dependence import Dependence
from .model import HierarchicalModel
from .variable import Variable

_POSITIVE = (0, None)
_AB = {"a": _POSITIVE, "b": _POSITIVE}
_HALF_METRES = Bins(width=0.5)
_TAIL_WEIGHTED = Variable(ExponentiatedWeibull, method="wls")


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
    "dnv-hs-wind": (("hs", "wind"), (Variable(TranslatedWeibull), _DNV_WIND)),
    "hs-steepness": (("hs", "steepness"), (_TAIL_WEIGHTED, _STEEPNESS)),
}


def roles_of(record: Record) -> list[str | None]:
    return ["period" if q in PERIODS else q for q in map(quantity, record.variables.names)]


def columns_for(roles: tuple[str, ...], record: Record, user: str) -> list[int]:
    """The column for each role: by name, and in order among those whose names say nothing."""
    found, names = roles_of(record), record.variables.names
    unnamed = [j for j, role in enumerate(found) if role is None]
    if len(found) != len(roles) or sum(role in found for role in roles) + len(unnamed) != len(
        roles
    ):
        raise InputError(
            f"{user} needs columns for {', '.join(roles)}; these are {', '.join(names)}."
        )
    guessed = bool(unnamed)
    columns = [found.index(role) if role in found else unnamed.pop(0) for role in roles]
    typical = dict(zip(roles, np.median(thinned(record.values), axis=0)[columns], strict=True))
    swapped = typical.get("hs", 0) > typical.get("wind", np.inf)
    swapped |= typical.get("turbulence", 0) > typical.get("wind", np.inf)
    swapped |= steepness(typical.get("hs", 0), typical.get("period") or np.inf) > 0.2
    swapped |= guessed and typical.get("steepness", 0) > 0.2
    if swapped:
        medians = ", ".join(f"{role} {value:.3g}" for role, value in typical.items())
        raise InputError(
            f"the columns seem to be in the wrong order, or not in metres and seconds: {user} takes"
            f" them as {', '.join(roles)}, which gives medians of {medians}. Reorder or name them."
        )
    return columns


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
    placed = {
        c: replace(v, given=[columns[j] for j in v.given])
        for c, v in zip(columns, variables, strict=True)
    }
    return name, [placed[column] for column in range(len(columns))]


def _vanem() -> JointModel:
    period = {
        "mu": Dependence("power", {"a": 0.1, "b": 1.489, "c": 0.1901}),
        "sigma": Dependence("exponential", {"a": 0.04, "b": 0.1748, "c": -0.2243}),
    }
    variables = [
        Variable(TranslatedWeibull(2.776, 1.471, 0.8888), name="Hs"),
        Variable(LogNormal, given=0, parameters=period, name="Tz"),
    ]
    return HierarchicalModel(variables, units=("m", "s"), structure="vanem-2012")


def _iec_turbulence() -> JointModel:
    turbulence = {
        "mean": Dependence("linear", {"a": 0.16 * 3.8, "b": 0.16 * 0.75}),
        "std": 0.16 * 1.4,
    }
    variables = [
        Variable(Weibull(11.28, 2), name="U"),
        Variable(LogNormalByMoments, given=0, parameters=turbulence, name="sigma"),
    ]
    return HierarchicalModel(
        variables, state_duration="10min", units=("m/s", "m/s"), structure="iec-1a-turbulence"
    )


def _directional() -> JointModel:
    from .._distributions.von_mises import VonMisesMixture
    from .._joint.transformed import PolarMap, TransformedModel

    def series(cosines: list[float], sines: list[float]) -> Dependence:
        terms = {f"a{j}": size for j, size in enumerate(cosines)}
        return Dependence("fourier", terms | {f"b{j}": size for j, size in enumerate(sines, 1)})

    height = {
        "alpha": series(
            [1.875, 0.345, -0.21, -0.16, -0.265, -0.09, 0.07, 0.03, 0.03],
            [-0.14, -0.82, -0.2, 0.095, 0.11, 0.07, 0.02, -0.015],
        ),
        "beta": series(
            [1.91, 0.24, -0.08, -0.01, -0.11, 0.0004, 0.06, 0.06, 0.004],
            [-0.13, -0.17, -0.03, 0.03, 0.003, 0.02, 0.02, -0.01],
        ),
        "gamma": 0.5,
    }
    directions = VonMisesMixture([0.21, 0.79], np.degrees([2.10, 5.54]), [0.74, 13.11])
    variables = [
        Variable(directions, name="direction"),
        Variable(TranslatedWeibull, given=0, parameters=height, name="Hs"),
    ]
    polar = HierarchicalModel(variables, state_duration="3h", units=("deg", "m"))
    maps = [PolarMap(way) for way in ("forward", "inverse", "jacobian")]
    return TransformedModel(polar, *maps, variable_names=("hx", "hy"), units=("m", "m"))


_PUBLISHED: dict[str, Callable[[], JointModel]] = {
    "vanem-2012": _vanem,
    "iec-1a-turbulence": _iec_turbulence,
    "directional-hs": _directional,
}


def published_model(name: str) -> JointModel:
    """A model from the literature.

    - "vanem-2012": Hs and Tz, of Vanem and Bitner-Gregersen. It is used with 3- and 6-hour states.
    - "iec-1a-turbulence": ten-minute wind speed U and turbulence sigma, of IEC 61400-1 class 1A.
    - "directional-hs": 3-hour Hs as components hx and hy. Its `base` is in direction and Hs.
    """
    return _PUBLISHED[choice(name, "the published model", _PUBLISHED)]()
