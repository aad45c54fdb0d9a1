"""The contours of a hierarchical model, by name."""

from .._base.arguments import pair
from .._joint.fitted import FittedModel
from .._method.declaration import STATES_BEYOND_EACH_PLANE, STATES_OUTSIDE, Fitting, Method
from .._method.options import LIMITS, RESOLUTION, SEED, SPACE, STATE_DURATION, THREADS, Option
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
    bootstrap=FittedModel.bootstrap,
    plot_title="Hierarchical model: dependence functions and quantiles",
)


def _method(name: str, exceedance: str, *options: Option, compared: bool = False) -> Method:
    own = (STATE_DURATION, LIMITS, *options)
    return Method(name, _FITTING, exceedance, FittedModel.contours, own, {"method": name}, compared)


METHODS = (
    _method("iform", STATES_BEYOND_EACH_PLANE, compared=True),
    _method("isorm", STATES_OUTSIDE, compared=True),
    _method("inverse-directional-simulation", STATES_OUTSIDE, _SECTOR),
    _method(
        "direct-sampling", STATES_BEYOND_EACH_PLANE, SPACE, RESOLUTION, SEED, THREADS, compared=True
    ),
    _method("highest-density", STATES_OUTSIDE, _MILD, compared=True),
    _method("constant-density", "states beyond one value"),
    _method("and", "states beyond both values", SEED),
    _method("or", "states beyond either value", SEED),
)
