"""The formats in which this package's objects are saved."""

from .._base.saving import declare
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
