"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.saving import declare, expect
from .._distributions.base import Distribution
from .._distributions.kernel import Kernels
from .base import PairModel
from .copula_model import CopulaModel
from .copulas import FAMILIES
from .kernel_model import KernelModel
from .pca import PCAModel

_SHARED = {
    "variable_names": e.many(e.either(e.TEXT, e.whole())),
    "units": e.many(e.TEXT),
    "state_duration": e.maybe(e.POSITIVE),
    "share": e.POSITIVE,
    "floored": e.many(e.one_of(0, 1)),
}
_NAMES = " ".join(_SHARED)

declare("pca-model", PCAModel, f"axis first mean deviation least_deviation sizes {_NAMES}")
declare("copula-model", CopulaModel, f"margins family tau {_NAMES}")
declare("kernel-model", KernelModel, f"kernels log {_NAMES}", attributes={"kernels": "_kernels"})


def _has_a_middle(model: PairModel) -> bool:
    return bool(np.isfinite(model.inverse_rosenblatt([0, 0])).all())


expect(
    "pca-model",
    _has_a_middle,
    axis=e.many(e.REAL, 2),
    first=e.an(Distribution),
    mean=e.many(e.REAL),
    deviation=e.many(e.REAL),
    least_deviation=e.POSITIVE,
    sizes=e.many(e.POSITIVE, 2),
    **_SHARED,
)
expect(
    "copula-model",
    _has_a_middle,
    margins=e.many(e.an(Distribution), 2),
    family=e.one_of(*FAMILIES),
    tau=e.REAL,
    **_SHARED,
)
expect("kernel-model", _has_a_middle, kernels=e.an(Kernels), log=e.FLAG, **_SHARED)
