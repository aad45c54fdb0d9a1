"""Contours that are estimated from a sample of a model's tail: direct sampling, AND and OR."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, choice, generator, rows_of, thread_count, whole
from .._base.errors import InputError
from .._base.types import States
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
    directions: States | None = None,
    n_samples: int | None = None,
    sample: States | None = None,
    space: Any = None,
    limits: Mapping[Any, Any] | None = None,
    seed: Seed = 0,
    threads: int | None = None,
) -> Contour:
    """The direct sampling contour (Huseby et al., 2013): a convex one, beyond each of whose tangent
    planes lies the exceedance probability.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        resolution: Of the lattice of directions. In 2-D there are four times as many, evenly
            spaced.
        directions: Your own (m, d) directions, in the variables' own units.
        n_samples: By default, enough to put some hundreds beyond each plane.
        sample: Your own sample of whole states, in place of the model's.
        space: The variables in which the contour is convex, as for `DirectIFORM.fit`.
        limits: Cuts the contour to a physical range, as in {"Hs": (0, None), "steepness": 0.1}.
        seed: For the random numbers. The same seed gives the same result.
        threads: How many threads to use. By default, every CPU that the process may use.

    Returns:
        The contour, in the data's own variables and units.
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
    sample: States | None = None,
    seed: Seed = 0,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The open curve of states (x, y) where P(X > x and Y > y) is the probability. See `iform`.

    `tails` says whether each variable is exceeded in its "upper" or its "lower" tail.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        tails: Whether each variable is exceeded in its "upper" or its "lower" tail.
        n_samples: How many sea states are drawn. The default suits the probability.
        sample: Your own sea states, one in each row, in place of drawn ones.
        seed: For the random numbers. The same seed gives the same result.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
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
    sample: States | None = None,
    seed: Seed = 0,
    limits: Mapping[Any, Any] | None = None,
) -> Contour:
    """The open curve where P(X > x or Y > y) is the probability. See `and_contour`.

    Args:
        model: A joint distribution, such as a `HierarchicalModel`.
        return_period: In years.
        state_duration: Of one sea state, such as "3h". By default, the time step of the model's
            record.
        probability: The exceedance probability of one sea state, in place of a return period.
        tails: Whether each variable is exceeded in its "upper" or its "lower" tail.
        n_samples: How many sea states are drawn. The default suits the probability.
        sample: Your own sea states, one in each row, in place of drawn ones.
        seed: For the random numbers. The same seed gives the same result.
        limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0, None),
            "steepness": 0.1}.

    Returns:
        The contour, in the data's own variables and units.
    """
    return _boundary(
        False,
        Target.of(law_of(model), return_period, state_duration, probability, limits),
        tails,
        n_samples,
        sample,
        seed,
    )
