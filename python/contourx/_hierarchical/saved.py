"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.saving import declare, expect
from .._model_contours.law import law_of
from .bins import Bins
from .dependence import Dependence
from .model import HierarchicalModel
from .variable import BinEstimates, Variable, estimates_of

declare(
    "hierarchical-model",
    HierarchicalModel,
    "variables state_duration units structure",
    added={"share": 1.0},
)
declare(
    "variable",
    Variable,
    "distribution given parameters bins method weights as_steepness name estimates",
    attributes={"estimates": "_estimates", "size": "_size"},
    added={"size": 1.0},
)
declare(
    "dependence",
    Dependence,
    "function coefficients bounds fixed weights uses constraints",
    added={"sizes": (), "ends": None},
)
declare("bins", Bins, "width number count min_count at limits")
declare("bin-estimates", BinEstimates, "places counts parameters")


def _can_be_evaluated(model: HierarchicalModel) -> bool:
    """This calls each dependence function with its coefficients."""
    states = np.ones((1, len(model.names)))
    return bool(law_of(model).to_normal(states).shape == states.shape)


_NUMBERS = e.mapping(e.TEXT, e.REAL)
_ENDS = e.many(e.maybe(e.END), 2)
expect(
    "hierarchical-model",
    _can_be_evaluated,
    variables=e.many(e.an(Variable)),
    units=e.many(e.TEXT),
    structure=e.maybe(e.TEXT),
)
expect(
    "variable",
    lambda own: (own.given or not own.as_steepness)
    and (
        (found := estimates_of(own)) is None
        or (
            found.places.shape[1] == len(own.given) and set(own.parameters) <= set(found.parameters)
        )
    ),
    given=e.many(e.either(e.whole(), e.TEXT)),
    parameters=e.mapping(e.TEXT, e.either(e.REAL, e.array(None), e.many(e.REAL), e.an(Dependence))),
    bins=e.maybe(e.either(e.an(Bins), e.many(e.an(Bins)))),
    method=e.TEXT,
    as_steepness=e.FLAG,
    name=e.maybe(e.TEXT),
    estimates=e.maybe(e.an(BinEstimates)),
    size=e.maybe(e.POSITIVE),
)
expect(
    "dependence",
    function=e.TEXT,
    coefficients=_NUMBERS,
    bounds=e.mapping(e.TEXT, _ENDS),
    fixed=_NUMBERS,
    weights=e.maybe(e.TEXT),
    uses=e.many(e.TEXT),
    sizes=e.many(e.POSITIVE),
    ends=e.maybe(e.many(e.END, 2)),
)
expect("bins", limits=e.maybe(_ENDS))
expect(
    "bin-estimates",
    places=e.array("n", "d"),
    counts=e.array("n"),
    parameters=e.mapping(e.TEXT, e.either(e.array("n"), e.array("n", None))),
)
