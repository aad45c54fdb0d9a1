"""Environmental contours for offshore design."""

import importlib as _importlib
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _core, spaces
from ._base.errors import (
    ContourxWarning,
    DataWarning,
    ExtrapolationWarning,
    FarBeyondWarning,
    FitError,
    FitWarning,
    GeometryWarning,
    InputError,
    OptionWarning,
    UnphysicalWarning,
)
from ._base.versions import build_info
from ._data.averaging import average_states
from ._data.derive import debin, relative_direction
from ._data.faults import drop_spikes
from ._data.peaks import decluster
from ._data.synthetic import synthetic_record
from ._data.wind import wind_at_height
from ._reading import read

if _TYPE_CHECKING:
    from . import distributions, responses
    from ._bivariate.copula_model import CopulaModel
    from ._bivariate.kernel_model import KernelModel
    from ._bivariate.pca import PCAModel
    from ._contour.contour import Contour
    from ._contour.exchange import read_contour
    from ._contour.figures import plot_contours, plot_slices
    from ._design.basis import design_basis
    from ._design.document import DesignBasis
    from ._direct_iform.fit import DirectIFORM
    from ._direct_iform.one_variable import return_value
    from ._distributions.extremes import GPFit, fit_gp
    from ._hierarchical.bins import Bins
    from ._hierarchical.dependence import Dependence
    from ._hierarchical.model import HierarchicalModel
    from ._hierarchical.published import published_model
    from ._hierarchical.variable import Variable
    from ._joint.base import JointModel
    from ._joint.empirical import EmpiricalModel
    from ._joint.transformed import DensityModel, TransformedModel
    from ._model_contours.density import constant_density, highest_density, one_sided_density
    from ._model_contours.normal_space import iform, inverse_directional_simulation, isorm
    from ._model_contours.sampled import and_contour, direct_sampling, or_contour
    from ._reading.cyclones import near_cyclones
    from ._resampling.conditional import ConditionalExtremes
    from ._resampling.fit import BlockResampler
    from ._resampling.margin import PeakMargin
    from ._resampling.piecewise import PiecewiseLinearGP
    from ._responses.fatigue import fatigue_cases
    from ._sites.mapping import map_sites
    from ._sites.plots import plot_sites
    from ._spar.fit import SPAR
    from ._studies.comparison import Comparison, compare
    from ._studies.export import export
    from ._studies.loading import load
    from ._studies.validation import Validation, validate
    from ._subsets.entry import by_month, by_sector
    from ._subsets.subsets import Subsets

__version__: str = _core.version

# These load on first use, which keeps `import contourx` quick.
_LAZY = {
    "._bivariate.copula_model": "CopulaModel",
    "._bivariate.kernel_model": "KernelModel",
    "._bivariate.pca": "PCAModel",
    "._studies.export": "export",
    "._contour.contour": "Contour",
    "._contour.exchange": "read_contour",
    "._direct_iform.fit": "DirectIFORM",
    "._direct_iform.one_variable": "return_value",
    "._distributions.extremes": "GPFit fit_gp",
    "._hierarchical.bins": "Bins",
    "._hierarchical.dependence": "Dependence",
    "._hierarchical.model": "HierarchicalModel",
    "._hierarchical.published": "published_model",
    "._hierarchical.variable": "Variable",
    "._joint.base": "JointModel",
    "._joint.empirical": "EmpiricalModel",
    "._joint.transformed": "DensityModel TransformedModel",
    "._model_contours.density": "constant_density highest_density one_sided_density",
    "._model_contours.sampled": "and_contour direct_sampling or_contour",
    "._model_contours.normal_space": "iform inverse_directional_simulation isorm",
    "._resampling.conditional": "ConditionalExtremes",
    "._resampling.fit": "BlockResampler",
    "._resampling.margin": "PeakMargin",
    "._resampling.piecewise": "PiecewiseLinearGP",
    "._spar.fit": "SPAR",
    "._design.basis": "design_basis",
    "._design.document": "DesignBasis",
    "._subsets.entry": "by_month by_sector",
    "._subsets.subsets": "Subsets",
    "._studies.validation": "Validation validate",
    "._studies.loading": "load",
    "._contour.figures": "plot_contours plot_slices",
    "._reading.cyclones": "near_cyclones",
    "._responses.fatigue": "fatigue_cases",
    "._sites.mapping": "map_sites",
    "._sites.plots": "plot_sites",
    "._studies.comparison": "Comparison compare",
}

__all__ = [
    "SPAR",
    "Bins",
    "BlockResampler",
    "Comparison",
    "ConditionalExtremes",
    "Contour",
    "ContourxWarning",
    "CopulaModel",
    "DataWarning",
    "DensityModel",
    "Dependence",
    "DesignBasis",
    "DirectIFORM",
    "EmpiricalModel",
    "ExtrapolationWarning",
    "FarBeyondWarning",
    "FitError",
    "FitWarning",
    "GPFit",
    "GeometryWarning",
    "HierarchicalModel",
    "InputError",
    "JointModel",
    "KernelModel",
    "OptionWarning",
    "PCAModel",
    "PeakMargin",
    "PiecewiseLinearGP",
    "Subsets",
    "TransformedModel",
    "UnphysicalWarning",
    "Validation",
    "Variable",
    "and_contour",
    "average_states",
    "build_info",
    "by_month",
    "by_sector",
    "compare",
    "constant_density",
    "debin",
    "decluster",
    "design_basis",
    "direct_sampling",
    "distributions",
    "drop_spikes",
    "export",
    "fatigue_cases",
    "fit_gp",
    "highest_density",
    "iform",
    "inverse_directional_simulation",
    "isorm",
    "load",
    "map_sites",
    "near_cyclones",
    "one_sided_density",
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
    "validate",
    "wind_at_height",
]


def __getattr__(name: str) -> object:
    if name in ("distributions", "responses"):
        return _importlib.import_module(f".{name}", __name__)
    for module, names in _LAZY.items():
        if name in names.split():
            return globals().setdefault(
                name, getattr(_importlib.import_module(module, __name__), name)
            )
    raise AttributeError(f"module 'contourx' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
