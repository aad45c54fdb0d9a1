"""Contours for each of a ring of subsets: the months, or the sectors of a direction."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import choice, periods_of
from .._base.errors import FitError, FitWarning, InputError, collected_warnings, warn
from .._base.progress import progress
from .._contour.contour import Contour, with_details
from .._data.doubts import Doubt, warn_of, without_doubts, worded
from .._studies.analysis import Analysis
from .._studies.anchored import Anchored
from .._studies.methods import METHODS
from .._studies.settings import Settings
from .pooling import Division
from .rows import Subset, Whole, columns_of
from .subsets import Subsets

# Each basis's multiple of the return period for n subsets, and whether the whole record caps it.
BASES: dict[str, tuple[Callable[[int], float], bool]] = {
    "alone": (lambda n: 1, True),
    "together": (lambda n: n, False),
    "together-capped": (lambda n: max(n / 2, 1), True),
}


def settings_for(method: str | None, given: Mapping[str, Any]) -> tuple[str, Settings]:
    """Without a method, it is Direct-IFORM with the predictive tail."""
    method = choice(
        method or ("direct-iform" if given.get("tail") else "direct-iform-predictive"),
        "method",
        METHODS,
    )
    settings = Settings.of(given)
    settings.warn_of_unused([method])
    return method, settings


def divided_plainly(
    division: Division, method: str, settings: Settings, return_periods: Any, basis: str
) -> Subsets:
    contours = Anchored(Analysis(division.whole, settings), method, {})
    return divided(division, contours, periods_of(return_periods), [basis])[basis]


def divided(
    division: Division,
    contours: Anchored,
    periods: Sequence[float],
    bases: Sequence[str],
    heights: Division | None = None,
) -> dict[str, Subsets]:
    """`contours` are those of the whole record.

    With `heights`, which divides the main variable alone, each subset's peak is its own return value.
    """
    filled, years = len(np.unique(division.labels)), division.whole.years
    multiples = {basis: BASES[choice(basis, "basis", BASES)][0](filled) for basis in bases}
    rarest = max(periods) * max(multiples.values())
    needed = {period * multiple for period in periods for multiple in multiples.values()}
    needed |= {years} if rarest > years else set()
    found = {period: contours.contour(period) for period in periods}
    with collected_warnings():
        found |= {period: contours.contour(period) for period in needed - set(periods)}
    whole = Whole(division, contours, found, heights)
    if rarest > max(periods) and (doubt := _core.far_beyond(rarest, years)):
        finding = f"for the {division.kind}s together, {doubt.finding}"
        warn_of([replace(worded(doubt), text=finding, finding=finding)])

    rows: dict[str, list[dict[str, Any]]] = {basis: [] for basis in bases}
    drawn: dict[str, dict[str, list[Contour]]] = {basis: {} for basis in bases}
    with progress(f"{division.kind}s") as report, without_doubts():
        for label, name in enumerate(division.names):
            subset = _subset(whole, label, sorted(needed))
            for basis, period in ((basis, period) for basis in bases for period in periods):
                asked = period * multiples[basis]
                row, contour = subset.row(period, asked, period if BASES[basis][1] else asked)
                rows[basis].append(row)
                if contour:
                    details = {
                        division.kind: name,
                        "basis": basis,
                        "rated_at": subset.rated[asked].period,
                    }
                    contour = with_details(replace(contour, return_period=period), **details)
                    drawn[basis].setdefault(name, []).append(contour)
            report(label + 1, len(division.names))
    if doubted := dict.fromkeys(row[division.kind] for row in rows[bases[0]] if row["doubts"]):
        finding = f"some values of the {division.kind}s {', '.join(doubted)} deserve doubt."
        text = f"{finding} The column 'doubts' says why."
        warn_of([Doubt("subsets", 0, len(doubted), text, finding)])

    results = {}
    for basis in bases:
        table = pd.DataFrame([*rows[basis], *map(whole.row, periods)])
        names, table.attrs["units"] = columns_of(whole)
        drawn[basis][division.whole_name] = [found[period] for period in periods]
        results[basis] = Subsets(
            table[names], drawn[basis], basis, multiples[basis], division.convention
        )
    return results


def _subset(whole: Whole, label: int, periods: Sequence[float]) -> Subset:
    kind, name = whole.division.kind, whole.division.names[label]
    if not (whole.division.labels == label).any():
        return Subset(whole, label, f"empty: the record has no states in this {kind}")
    try:
        return Subset.fitted(whole, label, periods)
    except (InputError, FitError) as error:
        warn(f"the {kind} {name} has no contours: {error}", FitWarning)
        return Subset(whole, label, f"failed: {error}")
