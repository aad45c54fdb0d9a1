"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.saving import declare, expect
from .base import JointModel
from .empirical import EmpiricalModel
from .fitted import FittedModel, ModelBootstrap
from .stretch import Stretch
from .transformed import PolarMap, TransformedModel

declare(
    "empirical-model",
    EmpiricalModel,
    "counts edges variable_names units state_duration",
    added={"share": 1.0},
)
declare("transformed-model", TransformedModel, "base forward inverse jacobian variable_names units")
declare("polar-map", PolarMap, "way")

_DESCRIBED = {"variable_names": e.many(e.either(e.TEXT, e.whole())), "units": e.many(e.TEXT)}
expect("empirical-model", counts=e.an(np.ndarray), edges=e.many(e.array(None)), **_DESCRIBED)
expect(
    "transformed-model",
    lambda model: len(model.names) == 2,
    base=e.an(JointModel),
    **dict.fromkeys(("forward", "inverse", "jacobian"), e.an(PolarMap)),
    **_DESCRIBED,
)
expect("polar-map", way=e.one_of("forward", "inverse", "jacobian"))

declare("model-bootstrap", ModelBootstrap, "fit fits")
declare("stretch", Stretch, "model factors")
expect(
    "model-bootstrap",
    fit=e.an(FittedModel, d=lambda own: len(own.names)),
    fits=e.many(e.an(FittedModel, d=lambda own: len(own.names)), "replicates"),
)
expect("stretch", model=e.an(JointModel), factors=e.array("n", low=e.TINY))
