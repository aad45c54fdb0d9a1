"""Whether the record's own storms pass a contour too often, or too far."""

import math
from collections.abc import Sequence

import numpy as np

from .._base.arguments import Array
from .._geometry.limits import Limit
from .check import Check
from .evidence import Evidence

# How seldom a right contour fails, in one probe.
_CHANCE = 1e-3
# In standard deviations. Less than the first is rounding, and less than the second matters little.
_ROUNDING, _MATERIAL = 0.05, 2.0
# A tail's scale comes from the peaks of these ranks, so that the doubtful ones have no say.
_RANKS = slice(3, 40)


def storm_checks(
    states: Array,
    reach: Array,
    evidence: Evidence,
    expected: float,
    limits: Sequence[Limit],
    title: str,
) -> list[Check]:
    """`expected` storms pass the contour's `reach` in each probe. States beyond a limit do not count."""
    record, most = evidence.record, _most_storms(expected)
    rows, levels = evidence.storms
    for limit in limits:
        within = limit.level(record.values[rows.ravel()][:, limit.columns]).reshape(rows.shape) <= 0
        order = np.argsort(~within, axis=1, kind="stable")
        rows, levels = (
            np.take_along_axis(own, order, 1) for own in (rows, np.where(within, levels, np.nan))
        )
    counts = np.count_nonzero(levels > reach[:, None] + _ROUNDING, axis=1).astype(float)
    overshoots, usual = np.fmax(levels[:, 0] - reach, 0), levels[:, _RANKS]
    known = np.isfinite(usual).sum(axis=1)
    scales = np.where(
        known > 5,
        np.nansum(usual, axis=1) / np.maximum(known, 1) - np.fmin.reduce(usual, axis=1),
        np.inf,
    )
    # Even an exponential tail would seldom put a storm this far out.
    allowed = np.maximum(scales * math.log(max(expected / _CHANCE, 1.01)), _MATERIAL)
    allowed[np.isnan(levels[:, 0])] = _MATERIAL

    def storm(k: int) -> str:
        row = int(rows[k, 0])
        pairs = zip(record.variables.names, record.values[row], strict=True)
        when = record.times([row])[0] if record.time_step else f"row {record.slots[row]}"
        return f"{', '.join(f'{n} = {x:.3g}' for n, x in pairs)} at {when}"

    pairs = zip(record.variables.names, np.nanmax(states, axis=0), evidence.ranges[2], strict=True)
    short = [
        f"{name} = {top:.3g} under an observed {seen:.3g}"
        for name, top, seen in pairs
        if top < seen
    ]
    advice = (
        f"The contour stops at {', and '.join(short)}. " * bool(short and not limits)
        + evidence.advice.too_small
    )
    side = towards(evidence, k := int(counts.argmax()))
    text = (
        ""
        if counts[k] <= most
        else (
            f"{counts[k]:.0f} storms pass {title} towards {side}, where {expected:.2g} are expected."
            f" The farthest has {storm(k)}. {advice}"
        )
    )
    many = Check(
        "storms beyond",
        side,
        counts[k],
        most,
        f"the most in one direction, where {expected:.2g} are expected",
        text,
    )
    side = towards(evidence, k := int((overshoots / allowed).argmax()))
    text = (
        ""
        if overshoots[k] <= allowed[k]
        else f"a storm with {storm(k)} lies far beyond {title}, towards {side}. {advice} If that storm is a fault, drop it."
    )
    far = Check(
        "farthest storm",
        side if overshoots[k] else "",
        overshoots[k],
        allowed[k],
        "standard deviations beyond the contour",
        text,
    )
    return [many, far]


def _most_storms(expected: float) -> float:
    """A Poisson quantile, and at least half again as many as expected, since years differ."""
    if expected > 100:
        return 1.5 * expected
    counts = np.arange(1, 250)
    chances = math.exp(-expected) * np.cumprod(np.r_[1, expected / counts])
    return max(float(np.searchsorted(np.cumsum(chances), 1 - _CHANCE)), 1.5 * expected)


def towards(evidence: Evidence, probe: int) -> str:
    """A probe in words, such as "high Hs and low Tz"."""
    probes, names = evidence.probes, evidence.record.variables.names
    direction, words = probes.directions[probe], []
    for j in np.flatnonzero(np.abs(direction) > 0.45 * np.abs(direction).max()).tolist():
        block = probes.space.block_of(j)
        name = names[j] if block.monotone else probes.working.variables.names[j]
        own = "" if name in names else f" (of {' and '.join(names[c] for c in block.columns)})"
        words.append(f"{'high' if direction[j] > 0 else 'low'} {name}{own}")
    return " and ".join(words)
