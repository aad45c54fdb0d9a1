"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .density_level import DensityLevel
from .joint_exceedance import CurveLevel
from .normal_space import SphereLevel

declare("curve-level", CurveLevel, "curve signs both")
declare("sphere-level", SphereLevel, "model beta sector")
declare("density-level", DensityLevel, "model density mild")
