"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.saving import KINDS, declare, expect
from .base import Parametric
from .extreme_value import GEV, GeneralizedPareto
from .from_scipy import ScipyDistribution, ScipyFamily
from .gamma import BetaSecondKind, GeneralizedGamma
from .inverse_gaussian import InverseGaussian
from .kernel import Kernel, Kernels
from .lonowe import LoNoWe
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
declare("inverse-gaussian", InverseGaussian, "mean shape")
declare("lonowe", LoNoWe, "mu sigma eta")
declare("kernels", Kernels, "start step width weights")
declare("kernel", Kernel, "kernels log", attributes={"kernels": "_kernels"})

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
expect(
    "kernels",
    lambda own: np.isclose(own.weights.sum(), 1)
    and (len(own.start) == 2 or (len(own.start), own.weights.shape[1]) == (1, 1)),
    start=e.array("d"),
    step=e.array("d", low=e.TINY),
    width=e.array("d", low=e.TINY),
    weights=e.array("rows", "columns", low=0),
)
expect("kernel", lambda own: np.isfinite(own.ppf(0.5)), kernels=e.an(Kernels), log=e.FLAG)
