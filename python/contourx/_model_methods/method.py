"""The joint models and their contours, by name."""

from collections.abc import Callable
from functools import partial
from typing import Any

from .._base.arguments import choice, pair
from .._bivariate.copula_model import CopulaModel
from .._bivariate.copulas import FAMILIES
from .._bivariate.kernel_model import KernelModel
from .._bivariate.pca import PCAModel
from .._data.record import Record
from .._hierarchical.model import HierarchicalModel
from .._hierarchical.structures import STRUCTURES
from .._joint.fitted import FittedModel
from .._method.declaration import STATES_BEYOND_EACH_PLANE, STATES_OUTSIDE, Fitting, Method
from .._method.options import LIMITS, RESOLUTION, SEED, SPACE, STATE_DURATION, THREADS, Option

_PAIR_MODELS: dict[str, Callable[..., FittedModel]] = {
    "pca": PCAModel.fit,
    **{f"copula-{name}": partial(CopulaModel.fit, family=name) for name in FAMILIES},
    **{
        f"kernel-copula-{name}": partial(CopulaModel.fit, family=name, margins="kernel")
        for name in FAMILIES
    },
    "kernel": KernelModel.fit,
    "kernel-log": partial(KernelModel.fit, log=True),
}


def _fit(record: Record, structure: Any = None) -> FittedModel:
    if (
        isinstance(structure, str)
        and choice(structure, "model", _MODEL.choices or ()) in _PAIR_MODELS
    ):
        return _PAIR_MODELS[structure](record)
    return HierarchicalModel.fit(record, structure=structure)


_MODEL = Option(
    "model",
    "the joint model",
    metavar="NAME",
    choices=(*STRUCTURES, *_PAIR_MODELS),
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
_SIDE = Option(
    "side", "of a one-sided contour", metavar="NAME", choices=("upper", "lower"), usual="upper"
)
_FITTING = Fitting(
    _fit, (_MODEL,), bootstrap=FittedModel.bootstrap, plot_title="The joint model beside the record"
)


def _method(name: str, exceedance: str, *options: Option, compared: bool = False) -> Method:
    own = (STATE_DURATION, LIMITS, *options)
    return Method(name, _FITTING, exceedance, FittedModel.contours, own, {"method": name}, compared)


def _own_model(name: str, structure: str, contour: str = "iform") -> Method:
    """A model with its usual contour, so that a comparison can hold several models."""
    fitting = Fitting(
        partial(_fit, structure=structure),
        (),
        f"The {name} model beside the record",
        FittedModel.bootstrap,
    )
    exceedance = STATES_BEYOND_EACH_PLANE if contour == "iform" else STATES_OUTSIDE
    return Method(
        name,
        fitting,
        exceedance,
        FittedModel.contours,
        (STATE_DURATION, LIMITS),
        {"method": contour},
        most_variables=2,
    )


METHODS = (
    _method("iform", STATES_BEYOND_EACH_PLANE, compared=True),
    _method("isorm", STATES_OUTSIDE, compared=True),
    _method("inverse-directional-simulation", STATES_OUTSIDE, _SECTOR),
    _method(
        "direct-sampling", STATES_BEYOND_EACH_PLANE, SPACE, RESOLUTION, SEED, THREADS, compared=True
    ),
    _method("highest-density", STATES_OUTSIDE, _MILD, compared=True),
    _method("constant-density", "states beyond one value"),
    _method("one-sided-density", "states beyond one side", _SIDE),
    _method("and", "states beyond both values", SEED),
    _method("or", "states beyond either value", SEED),
    _own_model("lonowe", "lonowe-hs-tp"),
    *(
        _own_model(name, name, "highest-density" if name in ("kernel", "kernel-log") else "iform")
        for name in _PAIR_MODELS
    ),
)
