"""Environmental contours for offshore design."""

import importlib as _importlib
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from . import _core, spaces
from ._base.errors import (
    ContourxWarning,
    DataWarning,
    ExtrapolationWarning,
    FitError,
    FitWarning,
    GeometryWarning,
    InputError,
    OptionWarning,
)
from ._base.saving import load
from ._base.versions import build_info
from ._contour.contour import Contour
from ._contour.exchange import read_contour
from ._data.derive import debin, relative_direction
from ._data.synthetic import synthetic_record
from ._direct_iform.fit import DirectIFORM
from ._direct_iform.one_variable import return_value
from ._distributions.extremes import GPFit, decluster, fit_gp
from ._hierarchical.bins import Bins
from ._hierarchical.dependence import Dependence
from ._hierarchical.model import HierarchicalModel
from ._hierarchical.structures import published_model
from ._hierarchical.variable import Variable
from ._joint.base import JointModel
from ._joint.empirical import EmpiricalModel
from ._joint.transformed import DensityModel, TransformedModel
from ._model_contours.density import constant_density, highest_density
from ._model_contours.direct_sampling import direct_sampling
from ._model_contours.joint_exceedance import and_contour, or_contour
from ._model_contours.normal_space import iform, inverse_directional_simulation, isorm
from ._reading import read
from ._resampling.conditional import ConditionalExtremes
from ._resampling.fit import BlockResampler
from ._resampling.margin import PeakMargin
from ._resampling.piecewise import PiecewiseLinearGP
from ._spar.fit import SPAR

if _TYPE_CHECKING:
    from . import distributions, responses
    from ._contour.plots import plot_contours, plot_slices
    from ._sites.mapping import map_sites
    from ._sites.plots import plot_sites
    from ._studies.comparison import Comparison, compare

__version__: str = _core.version

# These load on first use, because what they import is slow to load.
_LAZY = {
    "responses": ".responses",
    "plot_sites": "._sites.plots",
    "map_sites": "._sites.mapping",
    "compare": "._studies.comparison",
    "Comparison": "._studies.comparison",
    "distributions": ".distributions",
    "plot_contours": "._contour.plots",
    "plot_slices": "._contour.plots",
}

__all__ = [
    "SPAR",
    "Bins",
    "BlockResampler",
    "Comparison",
    "ConditionalExtremes",
    "Contour",
    "ContourxWarning",
    "DataWarning",
    "DensityModel",
    "Dependence",
    "DirectIFORM",
    "EmpiricalModel",
    "ExtrapolationWarning",
    "FitError",
    "FitWarning",
    "GPFit",
    "GeometryWarning",
    "HierarchicalModel",
    "InputError",
    "JointModel",
    "OptionWarning",
    "PeakMargin",
    "PiecewiseLinearGP",
    "TransformedModel",
    "Variable",
    "and_contour",
    "build_info",
    "compare",
    "constant_density",
    "debin",
    "decluster",
    "direct_sampling",
    "distributions",
    "fit_gp",
    "highest_density",
    "iform",
    "inverse_directional_simulation",
    "isorm",
    "load",
    "map_sites",
    "or_contour",
    "plot_contours",
    "plot_sites",
    "plot_slices",
    "published_model",
    "read",
    "read_contour",
    "relative_direction",
    "responses",
    "return_value",
    "spaces",
    "synthetic_record",
]


def __getattr__(name: str) -> _Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'contourx' has no attribute {name!r}")
    module = _importlib.import_module(_LAZY[name], __name__)
    return module if _LAZY[name] == f".{name}" else getattr(module, name)


def __dir__() -> list[str]:
    return __all__
