"""The formats in which this package's objects are saved."""

import numpy as np

from .. import _core
from .._base import expecting as e
from .._base.saving import declare, expect
from .._data.space import Space
from .convex import ConvexRegion
from .cutting import LimitedLevel
from .level_region import LevelRegion, RingLevel, TableLevel
from .limits import Limit
from .shape import Boundary, Region
from .warped import Warp, WarpedLevel

declare("boundary", Boundary, "vertices sizes triangles closed")
declare("convex-region", ConvexRegion, "polytope space limits", added={"with_all_planes": None})
declare("limit", Limit, "columns low high", added={"turn": None})
declare("level-region", LevelRegion, "boundary level")
declare("limited-level", LimitedLevel, "level limits")
declare("ring-level", RingLevel, "rings")
declare("table-level", TableLevel, "box levels")

expect(
    "boundary",
    lambda own: sum(own.sizes) == len(own.vertices)
    and (own.triangles is None or own.triangles.max() < len(own.vertices)),
    vertices=e.array("n", "d"),
    sizes=e.many(e.whole(1)),
    triangles=e.maybe(e.array("faces", 3, kind="i", low=0)),
    closed=e.FLAG,
)
expect(
    "convex-region",
    lambda own: all(max(limit.columns) < own.space.size for limit in own.limits)
    # A plain end of one variable is among the planes.
    and not any(
        len(limit.columns) == 1 and not limit.turn and own.space.block_of(limit.columns[0]).monotone
        for limit in own.limits
    ),
    polytope=e.an(_core.Polytope, d=lambda own: len(own.center)),
    space=e.an(Space, d=lambda own: own.size),
    limits=e.many(e.an(Limit)),
    with_all_planes=e.maybe(e.an(_core.Polytope, d=lambda own: len(own.center))),
)
expect(
    "limit",
    lambda limit: len(limit.columns) in (1, 2)
    and limit.low <= limit.high
    and (len(limit.columns) == 1 or limit.high > 0),
    columns=e.many(e.whole()),
    low=e.END,
    high=e.END,
    turn=e.maybe(e.POSITIVE),
)
expect(
    "level-region",
    lambda own: own.level(own.boundary.vertices[:1]).shape == (1,),
    boundary=e.an(Boundary),
)
expect("limited-level", limits=e.many(e.an(Limit)))
expect("ring-level", lambda level: level.rings.vertices.shape[1] == 2, rings=e.an(Boundary))
expect(
    "table-level",
    lambda own: own.levels.shape == own.levels.shape[:1] * own.box.shape[1]
    and np.isfinite(own.levels).all(),
    box=e.array(2, "d"),
)
expect("limit", lambda limit: not limit.turn or 0 < limit.high - limit.low < limit.turn)

declare("warped-level", WarpedLevel, "region warp")
expect("warped-level", region=e.an(Region), warp=e.an(Warp))
