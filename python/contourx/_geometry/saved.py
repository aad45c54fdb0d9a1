"""The formats in which this package's objects are saved."""

from .._base.saving import declare
from .convex import ConvexRegion
from .level_region import LevelRegion, RingLevel, TableLevel
from .limits import Limit
from .shape import Boundary

declare("boundary", Boundary, "vertices sizes triangles closed")
declare("convex-region", ConvexRegion, "polytope space limits")
declare("limit", Limit, "columns low high", added={"turn": None})
declare("level-region", LevelRegion, "boundary level")
declare("ring-level", RingLevel, "rings")
declare("table-level", TableLevel, "box levels")
