"""The contours of a hierarchical model, by name."""

from collections.abc import Callable

from .._base.arguments import pair
from .._contour.contour import Contour
from .._method.declaration import STATES_BEYOND_EACH_PLANE, STATES_OUTSIDE, Fitting, Method
from .._method.options import LIMITS, RESOLUTION, SEED, SPACE, STATE_DURATION, THREADS, Option
from .._model_contours.density import constant_density, highest_density
from .._model_contours.direct_sampling import direct_sampling
from .._model_contours.joint_exceedance import and_contour, or_contour
from .._model_contours.normal_space import iform, inverse_directional_simulation, isorm
from .model import HierarchicalModel
from .structures import STRUCTURES

_MODEL = Option(
    "model",
    "the joint model",
    metavar="NAME",
    choices=STRUCTURES,
    usual="by the variables' names",
    argument="structure",
)
_SECTOR = Option(
    "sector",
    "the first variable's range, for inverse directional simulation",
    float,
    ("LOW", "HIGH"),
    2,
    check=pair,
)
_MILD = Option("mild", "a range of the mild region, for highest density", ranges=True)
_FITTING = Fitting(
    HierarchicalModel.fit,
    (_MODEL,),
    plot=lambda model, record: model.plot(record.variables.frame(record.values)),
    plot_title="Hierarchical model: dependence functions and quantiles",
)


def _method(
    name: str,
    exceedance: str,
    draw: Callable[..., Contour],
    *options: Option,
    compared: bool = False,
) -> Method:
    return Method(
        name,
        _FITTING,
        exceedance,
        draw,
        (STATE_DURATION, *options),
        one_period=True,
        compared=compared,
    )


METHODS = (
    _method("iform", STATES_BEYOND_EACH_PLANE, iform, compared=True),
    _method("isorm", STATES_OUTSIDE, isorm, compared=True),
    _method(
        "inverse-directional-simulation", STATES_OUTSIDE, inverse_directional_simulation, _SECTOR
    ),
    _method(
        "direct-sampling",
        STATES_BEYOND_EACH_PLANE,
        direct_sampling,
        SPACE,
        LIMITS,
        RESOLUTION,
        SEED,
        THREADS,
        compared=True,
    ),
    _method("highest-density", STATES_OUTSIDE, highest_density, _MILD, compared=True),
    _method("constant-density", "states beyond one value", constant_density),
    _method("and", "states beyond both values", and_contour, SEED),
    _method("or", "states beyond either value", or_contour, SEED),
)
