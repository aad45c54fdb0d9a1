"""Direct-IFORM by name."""

from functools import partial

from .._base.arguments import number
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

_YEARS = Option(
    "years",
    "the record's length",
    float,
    check=partial(number, low=0),
    usual="valid rows times the time step",
)
_FITTING = Fitting(
    DirectIFORM.fit,
    (SPACE, SEPARATION, EXCEEDANCE, RESOLUTION, SHAPE_BOUNDS, _YEARS, THREADS),
    plot=lambda fit, _: fit.plot(),
    plot_title="Direct-IFORM: the fitted tail along each variable",
    bootstrap=DirectIFORM.bootstrap,
    storms_per_year=lambda fit: fit.n_peaks.mean() / fit.years,
)
METHODS = (
    Method(
        "direct-iform",
        _FITTING,
        STORMS_BEYOND_EACH_PLANE,
        DirectIFORM.contours,
        (LIMITS,),
        compared=True,
    ),
)
