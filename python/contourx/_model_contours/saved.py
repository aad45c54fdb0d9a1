"""The formats in which this package's objects are saved."""

from .._base import expecting as e
from .._base.saving import declare, expect
from .._geometry.limits import Limit
from .density import DensityLevel, OneSidedLevel
from .law import Model
from .normal_space import SphereLevel
from .sampled import CurveLevel

declare("curve-level", CurveLevel, "curve signs both")
declare("sphere-level", SphereLevel, "model beta sector")
declare("density-level", DensityLevel, "model density mild")

expect("curve-level", curve=e.array("n", 2), signs=e.array(2), both=e.FLAG)
expect(
    "sphere-level",
    model=e.an(Model),
    beta=e.REAL,
    sector=e.maybe(e.row(e.one_of(0, 1), e.REAL, e.REAL)),
)
expect("density-level", model=e.an(Model), density=e.NOT_NEGATIVE, mild=e.many(e.an(Limit)))

declare("one-sided-level", OneSidedLevel, "curve column sign")
expect("one-sided-level", curve=e.array("n", 2), column=e.one_of(0, 1), sign=e.one_of(-1, 1))
