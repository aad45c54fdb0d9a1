"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .bins import Bins
from .dependence import Dependence
from .model import HierarchicalModel
from .variable import BinEstimates, Variable

declare("hierarchical-model", HierarchicalModel, "variables state_duration units structure")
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
    added={"sizes": ()},
)
declare("bins", Bins, "width number count min_count at limits")
declare("bin-estimates", BinEstimates, "places counts parameters")
