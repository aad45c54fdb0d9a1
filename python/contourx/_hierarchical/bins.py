"""Dividing a variable's values into intervals."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from .._base.arguments import Array, centres_of, choice, number, pair, whole
from .._base.errors import InputError


@dataclass(frozen=True)
class Bins:
    """Intervals of one `width`, a `number` of equal ones, or ones of `count` values each.

    Intervals of a width are counted from zero, or from the start of `limits`. Those with fewer
    than `min_count` values are left out. Each stands at its "center", "mean" or "median".

    Args:
        width: Of each interval, in the variable's unit.
        number: How many equal intervals there are.
        count: How many values each interval holds.
        min_count: The fewest values with which an interval is kept.
        at: Where an interval stands: "center", "mean" or "median".
        limits: The range that the intervals cover.
    """

    _: KW_ONLY
    width: float | None = None
    number: int | None = None
    count: int | None = None
    min_count: int = 50
    at: str = "center"
    limits: tuple[float | None, float | None] | None = None

    def __post_init__(self) -> None:
        if sum(value is not None for value in (self.width, self.number, self.count)) != 1:
            raise InputError("give bins one of width, number and count.")
        number(self.width or self.number or self.count, "the bins' width, number or count", 0)
        whole(self.min_count, "min_count")
        choice(self.at, "at", ("center", "mean", "median"))


def assign(bins: Bins, x: Array) -> tuple[Array, Array]:
    """Each value's bin, or -1 for none, and where each bin stands."""
    low, high = pair(bins.limits or (None, None), "the bins' limits")
    within = (x >= low) & (x <= high)
    if not within.any():
        return np.full(len(x), -1), np.zeros(0)
    least, most = x[within].min(), x[within].max()
    if bins.count:
        # The highest values matter most, so the short bin is the lowest.
        rows = np.flatnonzero(within)[np.argsort(x[within], kind="stable")]
        labels = np.full(len(x), -1)
        labels[rows] = (np.arange(len(rows)) + -len(rows) % bins.count) // bins.count
        firsts = x[rows[np.diff(labels[rows], prepend=-1) > 0]]
        edges = np.r_[firsts, most]
    else:
        width = bins.width or (
            (high if high < np.inf else most) - (low if low > -np.inf else least)
        ) / (bins.number or 1)
        if low == -np.inf:
            low = np.floor(least / width) * width if bins.width else least
        total = bins.number or int((most - low) / width + 1e-9) + 1
        if total > 100_000:
            raise InputError(
                f"bins of width {width:g} up to {most:g} are too many. Look for fill values."
            )
        labels = np.where(within, np.minimum((x - low) / width + 1e-9, total - 1).astype(int), -1)
        edges = low + width * np.arange(total + 1)
    if bins.at == "center":
        return labels, centres_of(edges)
    middle = np.mean if bins.at == "mean" else np.median
    groups = (x[labels == k] for k in range(len(edges) - 1))
    return labels, np.array([middle(group) if len(group) else np.nan for group in groups])
