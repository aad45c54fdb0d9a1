"""Block resampling by name."""

from .._base.arguments import whole
from .._method.declaration import STATES_BEYOND_EACH_PLANE, Fitting, Method
from .._method.options import EXCEEDANCE, LIMITS, SEED, SEPARATION, SHAPE_BOUNDS, THREADS, Option
from .fit import PEAK_MODELS, BlockResampler

_PEAK_MODEL = Option(
    "peak_model",
    "of the blocks' peaks",
    choices=PEAK_MODELS,
    metavar="NAME",
    usual="by the variables' names",
)
_NEIGHBOURS = Option("neighbours", "the blocks to choose among", int, "N", check=whole)
_YEARS = Option(
    "simulated_years",
    "behind a contour",
    int,
    "N",
    check=whole,
    usual="500 return periods",
    argument="years",
)
_FITTING = Fitting(
    BlockResampler.fit,
    (_PEAK_MODEL, SEPARATION, _NEIGHBOURS, EXCEEDANCE, SHAPE_BOUNDS, THREADS),
    plot_title="Block resampling: simulated and observed tails",
    bootstrap=BlockResampler.bootstrap,
)
METHODS = (
    Method(
        "block-resampling",
        _FITTING,
        STATES_BEYOND_EACH_PLANE,
        BlockResampler.contours,
        (_YEARS, SEED, THREADS, LIMITS),
        compared=True,
    ),
)
