"""From the headings of an operator's table to those that are asked for."""

import numpy as np

from .._base.arguments import Array, number
from .._base.errors import InputError

_WIDEST_GAP = 45


def heading_weights(
    headings: Array, wanted: Array, spreading: float | None, symmetric: bool
) -> Array:
    """Each tabulated heading's share in the response's variance, as (tabulated, wanted)."""
    columns, angles = np.arange(len(headings)), headings % 360
    if not np.isfinite(angles).all():
        raise InputError("a heading is not a number.")
    if len(set(headings)) < len(headings):
        raise InputError("a heading occurs twice. Give one column of amplitudes for each.")
    is_half = angles.max() <= 180
    if is_half and symmetric:
        columns, angles = np.r_[columns, columns], np.r_[angles, -angles % 360]
    angles, first = np.unique(angles, return_index=True)
    offsets = np.arange(-89.5, 90) if spreading else np.zeros(1)
    shares = np.cos(np.radians(offsets)) ** (number(spreading, "spreading", 0) if spreading else 1)
    needed = (wanted[:, None] + offsets) % 360
    around = np.r_[angles[-1] - 360, angles, angles[0] + 360]
    after = np.searchsorted(around, needed)
    gaps = (around[after] - around[after - 1]) * (around[after] - needed > 1e-9)
    if gaps.max() > _WIDEST_GAP:
        reason = (
            " It is for a point off the centreline, so it is not mirrored."
            if is_half and not symmetric
            else ""
        )
        raise InputError(
            f"the operator has no headings near {needed.flat[gaps.argmax()]:g}°. It has {', '.join(f'{h:g}' for h in headings[:20])}.{reason}"
        )
    weights = np.zeros((len(headings), len(wanted)))
    tabulated = columns[first][np.r_[-1, : len(angles), 0]]
    onward = (needed - around[after - 1]) / (around[after] - around[after - 1])
    for side, nearness in ((after - 1, 1 - onward), (after, onward)):
        places = tabulated[side], np.arange(len(wanted))[:, None]
        np.add.at(weights, places, nearness * shares / shares.sum())
    return weights
