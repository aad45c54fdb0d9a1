"""From the headings of an operator's table to those that are asked for."""

import numpy as np

from .._base.arguments import Array, number
from .._base.errors import InputError

_WIDEST_GAP = 45


def heading_weights(headings: Array, wanted: Array, spreading: float | None) -> Array:
    """Each tabulated heading's share in the response's variance, as (tabulated, wanted)."""
    columns, angles = np.arange(len(headings)), headings % 360
    if not np.isfinite(angles).all():
        raise InputError("a heading is not a number.")
    if angles.max() <= 180:
        columns, angles = np.r_[columns, columns], np.r_[angles, -angles % 360]
    angles, first = np.unique(angles, return_index=True)
    offsets = np.arange(-89.5, 90) if spreading else np.zeros(1)
    shares = np.cos(np.radians(offsets)) ** (number(spreading, "spreading", 0) if spreading else 1)
    needed = (wanted[:, None] + offsets) % 360
    around = np.r_[angles[-1] - 360, angles, angles[0] + 360]
    after = np.searchsorted(around, needed)
    gaps = (around[after] - around[after - 1]) * (around[after] - needed > 1e-9)
    if gaps.max() > _WIDEST_GAP:
        raise InputError(
            f"the operator has no headings near {needed.flat[gaps.argmax()]:g}°. It has {', '.join(f'{h:g}' for h in headings[:20])}."
        )
    weights = np.zeros((len(headings), len(wanted)))
    for column, unit in zip(columns[first], np.eye(len(angles)), strict=True):
        weights[column] += np.interp(needed, angles, unit, period=360) @ shares / shares.sum()
    return weights
