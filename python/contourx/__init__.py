"""Environmental contours for offshore design."""

import importlib as _importlib
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from . import _core, spaces
from ._contours.contour import Contour
from ._contours.density import constant_density, highest_density
from ._contours.direct_sampling import direct_sampling
from ._contours.exchange import read_contour
from ._contours.joint_exceedance import and_contour, or_contour
from ._contours.normal_space import iform, inverse_directional_simulation, isorm
from ._errors import (
    ContourxWarning,
    DataWarning,
    ExtrapolationWarning,
    FitError,
    FitWarning,
    GeometryWarning,
    InputError,
    OptionWarning,
)
from ._models.direct_iform.fit import DirectIFORM
from ._models.direct_iform.one_variable import return_value
from ._models.extremes import GPFit, decluster, fit_gp
from ._models.joint.base import JointModel
from ._models.joint.bins import Bins
from ._models.joint.dependence import Dependence
from ._models.joint.empirical import EmpiricalModel
from ._models.joint.hierarchical import HierarchicalModel
from ._models.joint.structures import published_model
from ._models.joint.transformed import DensityModel, TransformedModel
from ._models.joint.variable import Variable
from ._models.resampling.conditional import ConditionalExtremes
from ._models.resampling.fit import BlockResampler
from ._models.resampling.margin import PeakMargin
from ._models.resampling.piecewise import PiecewiseLinearGP
from ._models.spar.fit import SPAR
from ._reading import read
from ._saving import load
from ._table.derive import debin, relative_direction
from ._table.synthetic import synthetic_record
from ._versions import build_info

if _TYPE_CHECKING:
    from . import distributions, responses
    from ._plots.contours import plot_contours, plot_slices
    from ._plots.sites import plot_sites
    from ._sites.mapping import map_sites
    from ._studies.comparison import Comparison, compare

__version__: str = _core.version

# These load on first use, because what they import is slow to load.
_LAZY = {
    "responses": ".responses",
    "plot_sites": "._plots.sites",
    "map_sites": "._sites.mapping",
    "compare": "._studies.comparison",
    "Comparison": "._studies.comparison",
    "distributions": ".distributions",
    "plot_contours": "._plots.contours",
    "plot_slices": "._plots.contours",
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
