"""Models from the literature."""

from collections.abc import Callable

import numpy as np

from .._base.arguments import choice
from .._distributions.normal import LogNormal, LogNormalByMoments
from .._distributions.von_mises import VonMisesMixture
from .._distributions.weibull import TranslatedWeibull, Weibull
from .._joint.base import JointModel
from .._joint.transformed import PolarMap, TransformedModel
from .dependence import Dependence
from .model import HierarchicalModel
from .variable import Variable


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

    Args:
        name: One of the names above.

    Returns:
        The model.
    """
    return _PUBLISHED[choice(name, "the published model", _PUBLISHED)]()
