"""The formats in which this package's objects are saved."""

import numpy as np

from .._base import expecting as e
from .._base.arguments import hours
from .._base.saving import declare, expect
from .._hierarchical.dependence import Dependence
from .._hierarchical.variable import BinEstimates
from .base import Response, WithPeriod
from .emulator import Emulator
from .examples import NREL5MW, Directional, DoublePeak, Interpolated, SinglePeak
from .rao import RAO
from .waves import CrestHeight, WaveHeight


def _hours(response: Response) -> float:
    return hours(response.duration, "duration")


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

_UNITS = e.either(e.one_of(()), e.many(e.TEXT, "d"))
_TWO = e.many(e.TEXT, 2)
expect(
    "emulator",
    lambda own: own(*np.ones(len(own.variables))).shape == ()
    and set(own.parameters) == {"location", "scale", "shape"},
    variables=e.many(e.TEXT, "d"),
    parameters=e.mapping(e.TEXT, e.either(e.REAL, e.an(Dependence))),
    block=e.POSITIVE,
    duration=e.POSITIVE,
    estimates=e.an(BinEstimates, d=lambda own: own.places.shape[1]),
    variable_units=_UNITS,
)
expect(
    "interpolated-response",
    lambda own: len(np.unique(own.states, axis=0)) == len(own.states),
    states=e.array("n", "d"),
    values=e.array("n"),
    variables=e.maybe(e.many(e.TEXT, "d")),
    extrapolate=e.FLAG,
    variable_units=_UNITS,
)
expect("nrel-5mw", variables=e.many(e.TEXT, 3))
expect("directional-response", a=e.NOT_NEGATIVE, b=e.NOT_NEGATIVE, heading=e.REAL, variables=_TWO)
expect(
    "single-peak", lambda own: own.width, period=e.REAL, width=e.REAL, gain=e.REAL, variables=_TWO
)
expect(
    "double-peak",
    lambda own: all(own.widths),
    **dict.fromkeys(("periods", "widths", "gains"), e.either(e.many(e.REAL, 2), e.array(2))),
    variables=_TWO,
)
expect(
    "with-period",
    response=e.an(Response),
    steepness=e.either(e.POSITIVE, e.an((Dependence, Response))),
)

declare(
    "rao",
    RAO,
    "frequency amplitude unit headings heading bow spectrum gamma spreading period statistic response_unit",
    added={"symmetric": True},
)
expect(
    "rao",
    frequency=e.array("n"),
    headings=e.maybe(e.array(None)),
    heading=e.maybe(e.either(e.REAL, e.TEXT)),
    bow=e.maybe(e.REAL),
    gamma=e.REAL,
    spreading=e.maybe(e.POSITIVE),
    period=e.maybe(e.TEXT),
    response_unit=e.TEXT,
    symmetric=e.FLAG,
)

declare(
    "wave-height",
    WaveHeight,
    "depth duration model period gamma",
    attributes={"duration": _hours},
    build=WaveHeight,
)
declare(
    "crest-height",
    CrestHeight,
    "depth duration model period gamma long_crested",
    attributes={"duration": _hours},
    build=CrestHeight,
)
_WAVE = {
    "depth": e.maybe(e.END),
    "duration": e.POSITIVE,
    "period": e.maybe(e.TEXT),
    "gamma": e.maybe(e.REAL),
}
expect("wave-height", **_WAVE)
expect("crest-height", **_WAVE, long_crested=e.FLAG)
