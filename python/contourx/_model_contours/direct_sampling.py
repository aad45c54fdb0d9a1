"""Direct sampling contours (Huseby et al., 2013), from a sample of the tail alone."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, rows_of, thread_count, whole
from .._base.errors import InputError
from .._contour.contour import Contour
from .._contour.convex import convex_contour
from .._data.binding import bind
from .._data.record import Record
from .._geometry.sphere import sphere_points
from .law import Model, law_of
from .tail_sample import from_tail
from .target import Target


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
    target = Target.of(law_of(model), return_period, state_duration, probability, limits)
    typical = target.law.typical()
    bound, working = bind(
        space, Record(typical, np.arange(len(typical)), None, None, target.law.variables)
    )
    center, spread = working.values.mean(axis=0), working.values.std(axis=0)
    normals = _directions(resolution, directions, spread)

    def estimate(states: Array, rank: float) -> _core.Polytope:
        scaled = np.asfortranarray((bound.forward(states) - center) / spread)
        if not np.isfinite(scaled).all():
            raise InputError(
                "the model gives states that have no value in this space. Use another."
            )
        levels = _core.projected_levels(scaled, normals, rank, thread_count(threads))
        return _core.Polytope(normals, levels, center, spread)

    def encloses(polytope: _core.Polytope, edge: Array) -> bool:
        return bool(polytope.contains(bound.forward(edge), thread_count()).all())

    beyond = 600 if len(spread) == 2 else 300
    polytope, n = from_tail(target, beyond, n_samples, seed, estimate, encloses, sample)
    if not polytope.bounded():
        raise InputError("the directions do not enclose a region. Add some, to point every way.")
    contour = convex_contour(
        polytope, bound, target.law.variables, "direct-sampling", target.return_period,
        target.details(n_samples=n),
    )  # fmt: skip
    return target.finished(contour)


def _directions(resolution: int | None, directions: Any, spread: Array) -> Array:
    dimensions = len(spread)
    if directions is not None:
        given = rows_of(directions, "directions", dimensions)
        return _core.Polytope(given * spread, np.ones(len(given)), [], []).normals
    usual = {2: 45, 3: 12, 4: 7}.get(dimensions, 4)
    resolution = usual if resolution is None else whole(resolution, "resolution", most=100_000)
    if dimensions == 2:
        return sphere_points(4 * resolution, 2).round(15)
    return _core.lattice_directions(dimensions, resolution)
