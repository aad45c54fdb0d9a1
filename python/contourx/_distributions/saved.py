"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.saving import KINDS, declare, expect
from .base import Parametric
from .extreme_value import GEV, GeneralizedPareto
from .from_scipy import ScipyDistribution, ScipyFamily
from .gamma import BetaSecondKind, GeneralizedGamma
from .normal import LogNormal, LogNormalByMoments, Normal
from .von_mises import VonMisesMixture
from .weibull import ExponentiatedWeibull, TranslatedWeibull, Weibull

declare("scipy-family", ScipyFamily, "family")
declare("scipy-distribution", ScipyDistribution, "family parameters")
declare("von-mises-mixture", VonMisesMixture, "weights means kappas")
declare("exponentiated-weibull", ExponentiatedWeibull, "alpha beta delta")
declare("weibull", Weibull, "alpha beta")
declare("translated-weibull", TranslatedWeibull, "alpha beta gamma")
declare("normal", Normal, "mu sigma")
declare("log-normal", LogNormal, "mu sigma")
declare("log-normal-by-moments", LogNormalByMoments, "mean std")
declare("generalized-gamma", GeneralizedGamma, "m c lambda_")
declare("beta-second-kind", BetaSecondKind, "alpha k n")
declare("generalized-pareto", GeneralizedPareto, "scale shape location")
declare("gev", GEV, "location scale shape")

_NUMBERS = e.either(e.REAL, e.an(np.ndarray))
for _kind in [kind for kind in KINDS.values() if issubclass(kind.cls, Parametric)]:
    expect(_kind.name, **dict.fromkeys(_kind.attributes, _NUMBERS))
expect("scipy-family", family=e.TEXT)
expect(
    "scipy-distribution",
    lambda own: np.isfinite(own.ppf(0.5)).all(),
    family=e.an(ScipyFamily),
    parameters=e.mapping(e.TEXT, _NUMBERS),
)
