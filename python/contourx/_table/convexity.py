"""Whether a convex contour can follow a cloud of states."""

import itertools

import numpy as np

from .._arguments import Array

_CELLS = 20
_ANGLES = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_REACH = np.indices((_CELLS, _CELLS)).reshape(2, -1).T @ np.array(
    [np.cos(_ANGLES), np.sin(_ANGLES)]
)


def least_convex_pair(sample: Array) -> tuple[float, tuple[int, int]]:
    """The pair of columns whose cloud fills the least of its convex hull, and that share."""
    if sample.shape[1] < 2:
        return 1.0, (0, 0)
    low, high = np.quantile(sample, [0.002, 0.998], axis=0)
    cells = np.floor((sample - low) / np.where(high > low, high - low, 1) * _CELLS).astype(int)
    cells = cells[((cells >= 0) & (cells < _CELLS)).all(axis=1)]
    # A variable that takes a few steps leaves empty stripes, which are no hollow.
    smooth = [j for j, c in enumerate(cells.T) if np.count_nonzero(np.bincount(c)) >= 0.9 * _CELLS]
    shares = [(1.0, (0, 0))]
    for i, j in itertools.combinations(smooth, 2):
        counts = np.bincount(cells[:, i] * _CELLS + cells[:, j], minlength=_CELLS**2)
        dense = counts > len(cells) / 1500
        hull = (_REACH[dense].max(axis=0) + 1e-9 >= _REACH).all(axis=1)
        shares.append((float((counts[hull] > 0).mean()), (i, j)))
    return min(shares)
