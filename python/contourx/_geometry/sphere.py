"""Well-spread points in a cube and on a sphere, in closed form."""

import numpy as np

from .._base.arguments import Array


def even_points(n: int, shift: Array) -> Array:
    """n points of the unit cube: evenly spaced in the first column, and by irrational steps in
    the others. A uniformly random shift makes each of them uniformly random."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / max(len(shift), 2))
    steps = np.r_[1 / n, ratio ** -np.arange(1.0, len(shift))]
    points = np.multiply.outer(steps, np.arange(n)) + np.r_[shift[0] / n, shift[1:]][:, None]
    return np.clip(points - np.floor(points), 1e-16, 1 - 1e-16).T


def onto_sphere(uniform: Array, dimensions: int) -> Array:
    """Uniform points of the sphere, from `dimensions` columns of uniform numbers or more."""
    if dimensions == 1:
        return np.sign(uniform[:, :1] - 0.5)
    if dimensions > 3:
        from scipy.special import ndtri

        normal = ndtri(uniform[:, :dimensions])
        return normal / np.linalg.norm(normal, axis=1, keepdims=True)
    angle = 2 * np.pi * uniform[:, dimensions - 2]
    if dimensions == 2:
        return np.array([np.cos(angle), np.sin(angle)]).T
    height = 1 - 2 * uniform[:, 0]
    radius = np.sqrt(1 - height**2)
    return np.array([height, radius * np.cos(angle), radius * np.sin(angle)]).T


def sphere_points(n: int, dimensions: int) -> Array:
    """In 2-D, anticlockwise from the first axis. Otherwise the ends of the axes come first."""
    if dimensions == 2:
        return onto_sphere(np.arange(n)[:, None] / n, 2)
    axes = np.vstack([np.eye(dimensions), -np.eye(dimensions)])
    if dimensions == 1 or n <= len(axes):
        return axes[:n]
    uniform = even_points(n - len(axes), np.full(dimensions if dimensions > 3 else 2, 0.45))
    return np.vstack([axes, onto_sphere(uniform, dimensions)])
