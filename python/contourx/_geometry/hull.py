"""Convex hulls of points, by Qhull."""

from typing import Any

import numpy as np

from .._base.arguments import Array


def convex_hull(points: Array) -> Any:
    from scipy.spatial import ConvexHull, QhullError

    try:
        return ConvexHull(points, qhull_options="Q12")
    except QhullError:
        return ConvexHull(points, qhull_options="QJ")


def convex_surface(vertices: Array) -> Array:
    """Triangles over convex corners, anticlockwise from outside."""
    scaled = (vertices - vertices.mean(axis=0)) / np.ptp(vertices, axis=0)
    hull = convex_hull(scaled)
    inward = np.linalg.det(scaled[hull.simplices]) < 0
    return np.where(inward[:, None], hull.simplices[:, ::-1], hull.simplices)
