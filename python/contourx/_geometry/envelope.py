"""The projection of a convex body on one variable of a curved pair, such as Hs of (HL, HT).

Over each point of the other variables the body's slice is a polygon. That is connected, so the
variable takes one interval there, and the projection lies between two sheets.
"""

import numpy as np

from .._base.arguments import Array, box_axes
from .._data.space import Space
from .body import Body
from .implicit import grid_points
from .mapped import physical_rings
from .shape import Boundary, anticlockwise, subdivide


def envelope(body: Body, space: Space, column: int) -> Boundary:
    """The boundary in the body's order of columns, without the partner of `column`."""
    pair = sorted(space.block_of(column).columns)
    base = [j for j in range(len(body.axes)) if j not in pair]
    own, place = space.restricted(pair), pair.index(column)

    def interval(polygon: Body) -> tuple[float, float]:
        if own.blocks[0].mirrored and column == space.block_of(column).columns[0]:
            nearest, farthest = own.inverse(_radial_ends(polygon.vertices))[:, place]
            return nearest, farthest
        values = np.concatenate(physical_rings(polygon.vertices, own))[:, place]
        return values.min(), values.max()

    if not base:
        return Boundary.of([np.array(interval(body))[:, None]])
    whole = Body.whole(body.half_spaces)
    points = _base_points(whole, base, space.inverse(whole.vertices)[:, column])
    intervals = [interval(whole.sliced(dict(zip(base, point, strict=True)))) for point in points]
    physical = space.restricted(base).inverse(points)
    low, high = (np.c_[physical, sheet] for sheet in np.array(intervals).T)
    if len(base) == 1:
        boundary = Boundary.of([anticlockwise(np.vstack([low, high[::-1]]))])
    else:
        boundary = Boundary.of([np.vstack([low, high])], _closed_sheets(points))
    return boundary.reordered(np.argsort([*base, column]).tolist())


def _radial_ends(polygon: Array) -> Array:
    """A convex polygon's points nearest to the origin and farthest from it."""
    sides = np.roll(polygon, -1, axis=0) - polygon
    shares = -(polygon * sides).sum(axis=1) / np.maximum((sides**2).sum(axis=1), 1e-300)
    feet = polygon + np.clip(shares, 0, 1)[:, None] * sides
    around = (polygon[:, 0] * sides[:, 1] >= polygon[:, 1] * sides[:, 0]).all()
    return np.array(
        [feet[np.hypot(*feet.T).argmin()] * (not around), polygon[np.hypot(*polygon.T).argmax()]]
    )


def _base_points(body: Body, base: list[int], heights: Array) -> Array:
    """Points over the base that pass under the highest corner."""
    corners = body.vertices[:, base]
    tips = corners[[heights.argmin(), heights.argmax()]]
    if len(base) == 1:
        low, high = corners.min(), corners.max()
        # Closer towards the ends, where the outline turns fastest.
        spaced = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 160))) / 2
        return np.union1d(np.clip(spaced, low, high), tips)[:, None]
    shadow = body.projected(base)
    rim = subdivide(shadow.vertices, 60)
    middle = rim.mean(axis=0)
    grid = grid_points(box_axes(shadow.box, 26))
    inner = np.vstack([middle + 0.97 * (rim - middle), grid[shadow.excess(grid) < -0.05]])
    return np.vstack([rim, inner, middle + (1 - 1e-7) * (tips - middle)])


def _closed_sheets(points: Array) -> Array:
    from scipy.spatial import Delaunay

    sheet = Delaunay(points / np.ptp(points, axis=0)).simplices
    sides = np.stack([sheet, np.roll(sheet, -1, axis=1)], axis=2).reshape(-1, 2)
    known = set(map(tuple, sides.tolist()))
    a, b = np.array([side for side in known if side[::-1] not in known]).T
    n = len(points)
    return np.vstack([sheet[:, ::-1], sheet + n, np.c_[a, b, b + n], np.c_[a, b + n, a + n]])
