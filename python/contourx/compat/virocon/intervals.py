"""Dividing a variable's values into intervals."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ..._base.arguments import Array

__all__ = ["NumberOfIntervalsSlicer", "PointsPerIntervalSlicer", "WidthOfIntervalSlicer"]

Interval = tuple[Array, tuple[float, float]]  # Which values it holds, and its ends.
_PLACES = {"left": 0.0, "center": 0.5, "right": 1.0}


class IntervalSlicer(ABC):
    def __init__(self, **kwargs: Any) -> None:
        self.min_n_points = kwargs.pop("min_n_points", 50)
        self.min_n_intervals = kwargs.pop("min_n_intervals", 3)
        self.reference: Any = None
        if kwargs:
            raise TypeError(f"__init__() got an unexpected keyword argument {next(iter(kwargs))!r}")

    @abstractmethod
    def _intervals(self, data: Array) -> list[Interval]: ...

    def _place(self, values: Array, ends: tuple[float, float]) -> float:
        if callable(self.reference):
            return self.reference(values)
        if not isinstance(self.reference, str):
            raise TypeError(f"reference is {self.reference!r}; it must be a name or a function.")
        if self.reference.lower() not in _PLACES:
            raise ValueError(f"reference is {self.reference!r}. Choose from: {', '.join(_PLACES)}.")
        return ends[0] + _PLACES[self.reference.lower()] * (ends[1] - ends[0])

    def slice_(self, data: Any) -> tuple[list[Array], list[float], list[tuple[float, float]]]:
        """Each filled interval's mask, reference value and ends."""
        data = np.asarray(data, float)
        filled = [
            own for own in self._intervals(data) if np.count_nonzero(own[0]) >= self.min_n_points
        ]
        places = [self._place(data[mask], ends) for mask, ends in filled]
        if len(filled) < self.min_n_intervals:
            raise RuntimeError(
                f"only {len(filled)} intervals have {self.min_n_points} values; at least"
                f" {self.min_n_intervals} are needed. Use narrower intervals or more data."
            )
        return [mask for mask, _ in filled], places, [ends for _, ends in filled]


def _between(data: Array, edges: Array, right_open: bool = True) -> list[Interval]:
    labels = np.searchsorted(edges, data, "right" if right_open else "left") - 1
    return [(labels == k, (edges[k], edges[k + 1])) for k in range(len(edges) - 1)]


def _range(value_range: Any, low: float, high: float) -> tuple[float, float]:
    first, last = value_range or (None, None)
    return low if first is None else first, high if last is None else last


class WidthOfIntervalSlicer(IntervalSlicer):
    """Intervals of one width, from 0 or the start of `value_range`."""

    def __init__(
        self,
        width: float,
        reference: Any = "center",
        right_open: bool = True,
        value_range: Any = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self.width, self.reference, self.right_open, self.value_range = (
            width,
            reference,
            right_open,
            value_range,
        )

    def _intervals(self, data: Array) -> list[Interval]:
        low, high = _range(self.value_range, 0, np.nanmax(data))
        count = int(np.ceil((high - low) / self.width + 1))
        if self.value_range is not None and self.value_range[1] is not None:
            count = int(np.ceil((high - low) / self.width + 0.5))
        return _between(data, low + self.width * np.arange(count + 1.0), self.right_open)


class NumberOfIntervalsSlicer(IntervalSlicer):
    """So many equal intervals across the data, or across `value_range`."""

    def __init__(
        self,
        n_intervals: int,
        reference: Any = "center",
        include_max: bool = True,
        value_range: Any = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(**kwargs)
        self.min_n_intervals = min(self.min_n_intervals, n_intervals)
        self.n_intervals, self.reference, self.include_max, self.value_range = (
            n_intervals,
            reference,
            include_max,
            value_range,
        )

    def _intervals(self, data: Array) -> list[Interval]:
        edges = np.linspace(
            *_range(self.value_range, np.nanmin(data), np.nanmax(data)), self.n_intervals + 1
        )
        intervals = _between(data, edges)
        intervals[-1][0][data == edges[-1]] = self.include_max
        return intervals


class PointsPerIntervalSlicer(IntervalSlicer):
    """Intervals of so many values each. The short one comes first, unless `last_full` is False."""

    def __init__(
        self, n_points: int, reference: Any = np.median, last_full: bool = True, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.min_n_points = min(self.min_n_points, n_points)
        self.n_points, self.reference, self.last_full = n_points, reference, last_full

    def _intervals(self, data: Array) -> list[Interval]:
        order = np.argsort(data, kind="stable")
        first = (len(data) % self.n_points if self.last_full else 0) or self.n_points
        groups = [
            g
            for g in np.split(order, range(first, len(data), self.n_points))
            if len(g) >= self.min_n_points
        ]
        if not groups:
            return []
        lows, highs = (data[[group[end] for group in groups]] for end in (0, -1))
        edges = np.r_[lows[0], (highs[:-1] + lows[1:]) / 2, highs[-1]]
        masks = (np.bincount(group, minlength=len(data)) > 0 for group in groups)
        return [(mask, (edges[k], edges[k + 1])) for k, mask in enumerate(masks)]
