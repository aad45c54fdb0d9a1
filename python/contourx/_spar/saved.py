"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .estimation import Curves
from .fit import SPAR, SPARBootstrap
from .frame import PolarFrame
from .law import AngularRadial
from .radial import RadialLevel

declare(
    "spar",
    SPAR,
    "exceedance bandwidth penalties frame knots curves record",
    within="_law",
    build=lambda **state: SPAR(AngularRadial(**state)),
)
declare("spar-curves", Curves, "log_threshold log_scale shape angle_density")
declare("spar-bootstrap", SPARBootstrap, "fit curves", attributes={"curves": "_curves"})
declare("polar-frame", PolarFrame, "center spread norm")
declare("radial-level", RadialLevel, "frame radii")
