"""Direct-IFORM by name."""

from collections.abc import Callable
from functools import partial

from .._base.arguments import choice, hours, number
from .._method.declaration import STORMS_BEYOND_EACH_PLANE, Fitting, Method
from .._method.options import (
    EXCEEDANCE,
    LIMITS,
    RESOLUTION,
    SEPARATION,
    SHAPE_BOUNDS,
    SPACE,
    THREADS,
    Option,
)
from .fit import DirectIFORM
from .options import TAILS, mean_and_deviation

_YEARS = Option(
    "years", "the record's length", float, check=partial(number, low=0), usual="the observed time"
)
_TAIL = Option(
    "tail", "of Direct-IFORM", metavar="NAME", choices=TAILS, check=partial(choice, options=TAILS)
)
_PRIOR = Option(
    "shape_prior",
    "of the predictive tail",
    float,
    ("MEAN", "DEVIATION"),
    2,
    check=mean_and_deviation,
    usual="0 0.18, and narrower among calms",
)
_SMOOTHING = Option(
    "smoothing", "of the predictive tail over directions", float, "DEGREES", check=number
)
_BLOCK = Option("block", "the length of a block, for block maxima", metavar="TIME", check=hours)
_SHARED = (SPACE, SEPARATION, EXCEEDANCE, RESOLUTION, _YEARS, THREADS, _PRIOR, _SMOOTHING)


def _method(
    name: str, fit: Callable[..., DirectIFORM], title: str, *options: Option, compared: bool = True
) -> Method:
    fitting = Fitting(
        fit,
        (*options, *_SHARED),
        plot_title=f"Direct-IFORM: the {title} tail along each variable",
        bootstrap=DirectIFORM.bootstrap,
        storms_per_year=lambda fit: fit.n_peaks.mean() / fit.years,
    )
    return Method(
        name,
        fitting,
        STORMS_BEYOND_EACH_PLANE,
        DirectIFORM.contours,
        (LIMITS,),
        compared=compared,
        least_variables=1,
    )


METHODS = (
    _method("direct-iform", DirectIFORM.fit, "fitted", _TAIL, SHAPE_BOUNDS, _BLOCK),
    _method("direct-iform-predictive", partial(DirectIFORM.fit, tail="predictive"), "predictive"),
    _method(
        "direct-iform-block-maxima",
        partial(DirectIFORM.fit, tail="block-maxima"),
        "block maxima's",
        SHAPE_BOUNDS,
        _BLOCK,
        compared=False,
    ),
)
