"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .base import WithPeriod
from .emulator import Emulator
from .examples import NREL5MW, Directional, DoublePeak, Interpolated, SinglePeak

declare(
    "emulator",
    Emulator,
    "variables parameters block duration estimates",
    attributes={"estimates": "_estimates"},
    added={"variable_units": ()},
)
declare(
    "interpolated-response",
    Interpolated,
    "states values variables extrapolate",
    added={"variable_units": ()},
)
declare("nrel-5mw", NREL5MW, "depth variables")
declare("directional-response", Directional, "a b heading variables")
declare("single-peak", SinglePeak, "period width gain variables")
declare("double-peak", DoublePeak, "periods widths gains variables")
declare("with-period", WithPeriod, "response steepness")
