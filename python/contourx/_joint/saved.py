"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .empirical import EmpiricalModel
from .transformed import PolarMap, TransformedModel

declare("empirical-model", EmpiricalModel, "counts edges variable_names units state_duration")
declare("transformed-model", TransformedModel, "base forward inverse jacobian variable_names units")
declare("polar-map", PolarMap, "way")
