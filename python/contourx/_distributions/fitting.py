"""Maximum likelihood and moments for any family, and bootstrap standard errors."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, Duration, Seed, series, thread_count
from .._base.errors import InputError
from .._base.types import Numbers
from .._data.block_bootstrap import BlockBootstrap, replicate
from .._data.record import as_record
from .family import Family

# A parameter stays this near its end at the least, as a share of where it started.
_NEAREST = np.log(1e-10)


def sample(x: Any) -> Array:
    values = series(x, "the sample")
    if not (finite := np.isfinite(values)).all():
        if np.isinf(values).any():
            raise InputError("the sample has an infinite value. Mark missing values with NaN.")
        values = values[finite]
    if len(values) < 3 or values.min() == values.max():
        raise InputError(
            f"the sample has {len(values)} values, {len(np.unique(values))} of them distinct;"
            " a fit needs at least 3, and not all the same."
        )
    return values


def minimise(objective: Callable[[Array], float], start: Array, what: str) -> Array:
    with np.errstate(all="ignore"):
        return _core.minimise(objective, start, what)


def most_likely(
    family: Family,
    x: Array,
    start: dict[str, float],
    fixed: dict[str, float],
    ends: dict[str, float],
) -> dict[str, float]:
    values = np.sort(x)
    # An exact zero is a value too small to record: it counts as below half the least other one.
    zeros = np.searchsorted(values, 0, "right") if family.above_zero else 0
    nodes, counts = _core.condense(values[zeros:], np.ones((len(values) - zeros, 1)))
    shares, zero_share = counts[:, 0] / len(values), zeros / len(values)

    def nll(trial: Any) -> float:
        value = -shares @ trial._logpdf(nodes)  # noqa: SLF001
        value -= zero_share * np.log(trial.cdf(nodes[:1] / 2)[0]) if zeros else 0
        return value if np.isfinite(value) else np.inf

    return _search(family, nll, start, fixed, ends, values.std())


def by_moments(
    family: Family, x: Array, start: dict[str, float], fixed: dict[str, float]
) -> dict[str, float]:
    """Match as many of the sample's first moments as there are free parameters."""
    u = np.linspace(-8, 8, 321)
    weights = np.exp(-u * u / 2) / np.exp(-u * u / 2).sum()
    powers = np.arange(1, len(set(start) - set(fixed)) + 1)[:, None]
    mean, deviation = x.mean(), x.std()
    observed = (((x - mean) / deviation) ** powers).mean(axis=1)

    def error(trial: Any) -> float:
        return np.sum(
            (((trial._from_normal(u) - mean) / deviation) ** powers @ weights - observed) ** 2  # noqa: SLF001
        )

    return _search(family, error, start, fixed, dict.fromkeys(family.positive, 0.0), deviation)


def _search(
    family: Family,
    objective: Callable[[Any], float],
    start: dict[str, float],
    fixed: dict[str, float],
    ends: dict[str, float],
    deviation: float,
) -> dict[str, float]:
    """Parameters with an end move in the logarithm of their distance from it."""
    free = [name for name in start if name not in fixed]

    def parameters(point: Array) -> dict[str, float]:
        found = dict(fixed)
        for name, value in zip(free, point, strict=True):
            if name in ends:
                found[name] = ends[name] + (start[name] - ends[name]) * np.exp(max(value, _NEAREST))
            else:
                found[name] = start[name] + value * (
                    deviation if name in ("location", "gamma") else 1
                )
        return found

    best = minimise(
        lambda point: objective(family.make(**parameters(point))), np.zeros(len(free)), family.name
    )
    return {name: float(value) for name, value in parameters(best).items()}


def standard_errors(
    family: Any,
    x: Numbers,
    *,
    replicates: int = 100,
    block: Duration | None = None,
    time_step: Duration | None = None,
    seed: Seed = 0,
    threads: int | None = None,
    **options: Any,
) -> pd.Series:
    """Bootstrap standard errors of the parameters of `family.fit(x, **options)`.

    Values are drawn one by one, as in the thesis. For a serially correlated record that understates
    the error several times over: give `block`, such as "30d", to draw whole blocks.

    Args:
        family: A class of `contourx.distributions`, or a `ScipyFamily`.
        x: The sample.
        replicates: How many resampled records are fitted.
        block: The length of the resampled blocks, such as "30d".
        time_step: Such as "1h". It is needed where the data has no time index.
        seed: For the random numbers. The same seed gives the same result.
        threads: How many threads to use. By default, every CPU that the process may use.
        options: Those of the family's `fit`.

    Returns:
        The standard error of each parameter.
    """
    record = None if block is None else as_record(x, time_step)
    blocks = None if record is None or block is None else BlockBootstrap(record, block)
    values = sample(x) if record is None else record.values[:, 0]

    def again(random: np.random.Generator) -> dict[str, Any]:
        rows = blocks.rows(random) if blocks else random.integers(len(values), size=len(values))
        return family.fit(values[rows], **options).parameters

    fits = replicate(again, replicates, seed, thread_count(threads))
    return pd.Series({name: np.std([f[name] for f in fits], axis=0, ddof=1) for name in fits[0]})
