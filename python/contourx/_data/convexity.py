"""Whether a convex contour can follow a cloud of states."""

import itertools
from dataclasses import replace

import numpy as np

from .._base.arguments import Array
from .._base.errors import GeometryWarning, InputError, warn
from .._base.quantities import PERIODS, columns_of
from .binding import bind
from .record import Record, thinned
from .space import Space

_LEAST_CONVEX_SHARE = 0.88
_CELLS = 20
_ANGLES = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_REACH = np.indices((_CELLS, _CELLS)).reshape(2, -1).T @ np.array(
    [np.cos(_ANGLES), np.sin(_ANGLES)]
)


def _least_convex_pair(sample: Array) -> tuple[float, tuple[int, int]]:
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


def warn_if_far_from_convex(record: Record, working: Record, space: Space) -> None:
    if len(record) < 2000:
        return
    # Components of a direction make a hollow cloud by nature, and no space mends that.
    columns = [c for block in space.blocks if block.seam is None for c in block.columns]
    share, (i, j) = _least_convex_pair(thinned(working.values, 4096)[:, columns])
    if share >= _LEAST_CONVEX_SHARE:
        return
    remedy = "Try a transform from contourx.spaces"
    sample = replace(record, values=thinned(record.values, 4096), slots=thinned(record.slots, 4096))
    best = share + 0.03
    heights, periods = (columns_of(kinds, record.variables.names) for kinds in (["hs"], PERIODS))
    suited = ["sqrt-hs"] * bool(heights) + ["hs-steepness", "hs-hst"] * bool(heights and periods)
    for name in suited if space.linear else ():
        try:
            other = _least_convex_pair(bind(name, sample)[1].values)[0]
        except InputError:
            continue
        if other > best:
            best, remedy = other, f"With space={name!r} the least is {other:.0%}"
    names = working.variables.select(columns).names
    warn(
        f"the states fill only {share:.0%} of their convex hull in {names[i]} and {names[j]}, so"
        f" the contour encloses conditions that never occur. {remedy}.",
        GeometryWarning,
    )
