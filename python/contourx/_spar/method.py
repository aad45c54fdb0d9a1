"""SPAR by name."""

from .._method.declaration import STATES_OUTSIDE, Fitting, Method
from .._method.options import EXCEEDANCE, LIMITS, SHAPE_BOUNDS, STATE_DURATION
from .fit import SPAR

_FITTING = Fitting(
    SPAR.fit,
    (EXCEEDANCE, SHAPE_BOUNDS),
    plot_title="SPAR: the splines beside local fits",
    bootstrap=SPAR.bootstrap,
)
METHODS = (
    Method(
        "spar",
        _FITTING,
        STATES_OUTSIDE,
        SPAR.contours,
        (STATE_DURATION, LIMITS),
        compared=True,
        most_variables=2,
    ),
)
