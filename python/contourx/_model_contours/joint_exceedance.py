"""AND and OR exceedance boundaries of two variables (Haselsteiner, 2022, appendix A.1)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, Seed, choice
from .._base.errors import InputError
from .._contour.contour import Contour
from .._geometry.shape import Boundary
from .law import Model, law_of
from .tail_sample import from_tail
from .target import Target


@dataclass(frozen=True, eq=False)
class CurveLevel:
    """Positive beyond a falling curve, in variables whose signs make both tails the upper ones."""

    curve: Array
    signs: Array
    both: bool

    def __call__(self, points: Array) -> Array:
        # Turned by 45°, the curve is a function however steep it is.
        scale = np.maximum(np.ptp(self.curve, axis=0), 1e-12 * np.abs(self.curve).max(axis=0))
        far = 1e9 * (np.array([[-1, 0], [0, -1]]) if self.both else np.array([[0, 1], [1, 0]]))
        own = self.curve / scale
        x, y = np.vstack([own[0] + far[0], own, own[-1] + far[1]]).T
        a, b = (points * self.signs / scale).T
        return a + b - np.interp(a - b, x - y, x + y) - 1e-6


def _curve(states: Array, rank: float, both: bool) -> Array:
    """Where the count of states beyond both thresholds, or beyond either, equals the rank."""
    n = len(states)
    above = np.union1d(np.geomspace(1, n, 400), np.linspace(1, n, 200)).astype(int)
    edges = [np.unique(np.sort(column)[n - above]) for column in states.T]
    cells = [
        np.searchsorted(e, column, "right") - 1 for e, column in zip(edges, states.T, strict=True)
    ]
    counts = np.zeros([len(e) for e in edges])
    np.add.at(counts, tuple(cells), 1)
    counts = counts[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
    if not both:
        counts = counts[:, :1] + counts[:1] - counts
    points = []
    for axis, table in enumerate((counts, counts.T)):
        for at, row in zip(edges[axis], table, strict=True):
            if row[0] >= rank > row[-1]:
                crossing = np.interp(-rank, -row, edges[1 - axis])
                points.append((at, crossing)[:: 1 - 2 * axis])
    curve = np.array(points)
    scaled = curve / states.std(axis=0)
    curve = curve[np.argsort(scaled[:, 0] - scaled[:, 1])]
    return np.c_[np.maximum.accumulate(curve[:, 0]), np.minimum.accumulate(curve[:, 1])]


def _boundary(
    both: bool,
    target: Target,
    tails: tuple[str, str],
    n_samples: int | None,
    sample: Any,
    seed: Seed,
) -> Contour:
    if len(target.law.variables) != 2 or len(tails) != 2:
        raise InputError("AND and OR contours need a model of two variables, and a tail for each.")
    signs = np.array(
        [1 if choice(t, "a tail", ("upper", "lower")) == "upper" else -1 for t in tails]
    )
    level, n = from_tail(
        target,
        2500,
        n_samples,
        seed,
        lambda states, rank: CurveLevel(_curve(states * signs, rank, both), signs, both),
        lambda level, edge: bool((level(edge) <= 0).all()),
        sample,
    )
    boundary = Boundary.of([level.curve * signs], closed=False)
    return target.contour("and" if both else "or", boundary, level, tails=tuple(tails), n_samples=n)


def and_contour(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    tails: tuple[str, str] = ("upper", "upper"),
    n_samples: int | None = None,
    sample: Any = None,
    seed: Seed = 0,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The open curve of states (x, y) where P(X > x and Y > y) is the probability. See `iform`.

    `tails` says whether each variable is exceeded in its "upper" or its "lower" tail.
    """
    return _boundary(
        True,
        Target.of(law_of(model), return_period, state_duration, probability, limits),
        tails,
        n_samples,
        sample,
        seed,
    )


def or_contour(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    tails: tuple[str, str] = ("upper", "upper"),
    n_samples: int | None = None,
    sample: Any = None,
    seed: Seed = 0,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The open curve where P(X > x or Y > y) is the probability. See `and_contour`."""
    return _boundary(
        False,
        Target.of(law_of(model), return_period, state_duration, probability, limits),
        tails,
        n_samples,
        sample,
        seed,
    )
