"""Distributions of one variable, for use alone or in a `HierarchicalModel`.

Each has pdf, logpdf, cdf, sf, ppf, isf, rvs, tail_errors and plot. Each family has `fit`.
"""

from ._distributions.base import Distribution
from ._distributions.extreme_value import GEV, GeneralizedPareto
from ._distributions.fitting import standard_errors
from ._distributions.from_scipy import ScipyFamily
from ._distributions.gamma import BetaSecondKind, GeneralizedGamma
from ._distributions.inverse_gaussian import InverseGaussian
from ._distributions.kernel import Kernel
from ._distributions.lonowe import LoNoWe
from ._distributions.normal import LogNormal, LogNormalByMoments, Normal
from ._distributions.von_mises import VonMisesMixture
from ._distributions.weibull import ExponentiatedWeibull, TranslatedWeibull, Weibull

__all__ = [
    "GEV",
    "BetaSecondKind",
    "Distribution",
    "ExponentiatedWeibull",
    "GeneralizedGamma",
    "GeneralizedPareto",
    "InverseGaussian",
    "Kernel",
    "LoNoWe",
    "LogNormal",
    "LogNormalByMoments",
    "Normal",
    "ScipyFamily",
    "TranslatedWeibull",
    "VonMisesMixture",
    "Weibull",
    "standard_errors",
]
