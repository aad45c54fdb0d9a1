"""Contours that are estimated from a sample of a model's tail: direct sampling, AND and OR."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, choice, generator, rows_of, thread_count, whole
from .._base.errors import InputError
from .._contour.contour import Contour
from .._contour.review import convex_contour
from .._data.binding import bind
from .._data.record import Record
from .._data.space import Space
from .law import Law, Model, law_of
from .target import Target


def _sampling(law: Law, n_samples: int | None, sample: Any, seed: Seed) -> _core.Sampling:
    count = 0 if n_samples is None else whole(n_samples, "n_samples")
    states = None if sample is None else law.variables.points(sample)[0]
    return _core.Sampling(count, states, generator(seed))


def direct_sampling(
    model: Model,
    return_period: float | None = None,
    *,
    state_duration: Duration | None = None,
    probability: float | None = None,
    resolution: int | None = None,
    directions: Any = None,
    n_samples: int | None = None,
    sample: Any = None,
    space: Any = None,
    limits: Mapping[Any, Any] | None = None,
    seed: Seed = 0,
    threads: int | None = None,
) -> Contour:
    """The convex contour with the probability beyond each of its planes. See `iform`.

    Args:
        resolution: Of the lattice of directions. In 2-D there are four times as many, evenly spaced.
        directions: Your own (m, d) directions, in the variables' own units.
        n_samples: By default, enough to put some hundreds beyond each plane.
        sample: Your own sample of whole states, in place of the model's.
        space, limits: As for `DirectIFORM`.
    """
    target = Target.of(law := law_of(model), return_period, state_duration, probability, limits)
    bound = Space.over(law.variables.names)
    if space is not None:
        typical = law.core.typical_states(2000)
        bound = bind(space, Record(typical, np.arange(len(typical)), None, None, law.variables))
    found = _core.direct_sampling(
        law.core,
        target.probability,
        _sampling(law, n_samples, sample, seed),
        0 if resolution is None else whole(resolution, "resolution", most=100_000),
        None if directions is None else rows_of(directions, "directions", len(law.variables)),
        bound.core,
        thread_count(threads),
    )
    details = target.details(n_samples=found.samples)
    contour = convex_contour(
        found.body, bound, law.variables, "direct-sampling", target.return_period, details
    )
    return target.finished(contour, found.doubts)


@dataclass(frozen=True, eq=False)
class CurveLevel:
    """Positive beyond a falling curve, in variables whose signs make both tails the upper ones."""

    curve: Array
    signs: Array
    both: bool

    def __call__(self, points: Array) -> Array:
        return _core.JointExceedance(self.both, self.signs).level(self.curve * self.signs, points)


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
    sampling = _sampling(target.law, n_samples, sample, seed)
    found = _core.exceedance_curve(
        target.law.core, target.probability, _core.JointExceedance(both, signs), sampling
    )
    level = CurveLevel(found.boundary.vertices * signs, signs, both)
    details = {"tails": tuple(tails), "n_samples": found.samples}
    return target.drawn("and" if both else "or", found, level, **details)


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
