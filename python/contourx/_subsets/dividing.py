"""Contours for each of a ring of subsets: the months, or the sectors of a direction."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, choice, periods_of
from .._base.errors import (
    ExtrapolationWarning,
    FitError,
    FitWarning,
    InputError,
    collected_warnings,
    warn,
)
from .._base.progress import progress
from .._contour.contour import Contour, view_of, with_details
from .._contour.points import peak_state
from .._data.doubts import without_doubts
from .._data.record import Record
from .._studies.analysis import Analysis
from .._studies.methods import METHODS
from .._studies.settings import Settings
from .pooling import Rated, capped, pooled_contours, storm_rows
from .subsets import Subsets

# Each basis's multiple of the return period for n subsets, and whether the whole record caps it.
BASES: dict[str, tuple[Callable[[int], float], bool]] = {
    "alone": (lambda n: 1, True),
    "together": (lambda n: n, False),
    "together-capped": (lambda n: max(n / 2, 1), True),
}


@dataclass(frozen=True, eq=False)
class Division:
    kind: str  # "sector" or "month".
    names: Sequence[str]
    record: Record
    labels: Array  # Each row's subset.
    whole_name: str
    whole: Record  # Which may have rows that lack a direction.
    convention: str = ""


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


def divided(
    division: Division, method: str, settings: Settings, return_periods: Any, bases: Sequence[str]
) -> dict[str, Subsets]:
    periods, record, count = periods_of(return_periods), division.record, len(division.names)
    filled = len(np.unique(division.labels))
    multiples = {basis: BASES[choice(basis, "basis", BASES)][0](filled) for basis in bases}
    needed = sorted({period * multiple for period in periods for multiple in multiples.values()})
    analysis = Analysis(division.whole, settings)
    whole = dict(zip(periods, analysis.contours(method, periods), strict=True))
    with collected_warnings():
        whole |= {
            period: analysis.contours(method, [period])[0]
            for period in needed
            if period not in whole
        }
    rows: dict[str, list[dict[str, Any]]] = {basis: [] for basis in bases}
    contours: dict[str, dict[str, list[Contour]]] = {basis: {} for basis in bases}
    doubted = []
    with progress(f"{division.kind}s") as report, without_doubts():
        for label, name in enumerate(division.names):
            chosen = division.labels == label
            facts = {
                division.kind: name,
                "share (%)": 100 * chosen.mean(),
                "storms": len(storm_rows(record, chosen)),
            }
            found, notes = _subset(division, label, method, settings, needed)
            for basis, period in itertools.product(bases, periods):
                row = {**facts, "return_period": period, "note": "; ".join(notes), "doubts": ""}
                if found:
                    asked = period * multiples[basis]
                    contour, rated = found[asked].contour, found[asked].period
                    # The whole record has already been doubted for its length.
                    doubts = [
                        str(w)
                        for w in found[asked].doubts
                        if not isinstance(w, ExtrapolationWarning)
                    ]
                    row["doubts"] = " ".join(doubts[:1])
                    doubted += [name] * bool(doubts)
                    cap = period if BASES[basis][1] else asked
                    contour, lowered = capped(contour, whole[cap])
                    more = [f"so seldom met that it is rated at {rated:.2g} years"] * (
                        rated > asked
                    )
                    more += [f"capped by the {cap:g}-year contour of the whole record"] * lowered
                    row |= {**_peak(contour), "note": "; ".join(notes + more)}
                    contour = with_details(
                        replace(contour, return_period=period),
                        **{division.kind: name},
                        basis=basis,
                        rated_at=rated,
                    )
                    contours[basis].setdefault(name, []).append(contour)
                rows[basis].append(row)
            report(label + 1, count)
    if doubted:
        warn(
            f"the {division.kind}s {', '.join(dict.fromkeys(doubted))} failed a check at some return period. The column 'doubts' says which, and why.",
            FitWarning,
        )
    facts = {
        division.kind: division.whole_name,
        "share (%)": 100.0,
        "storms": len(storm_rows(division.whole, np.ones(len(division.whole), bool))),
    }
    last = [
        {**facts, "return_period": p, **_peak(whole[p]), "note": "", "doubts": ""} for p in periods
    ]
    results = {}
    for basis in bases:
        table = pd.DataFrame(rows[basis] + last, columns=list(last[0]))
        table.attrs["units"] = {
            **record.variables.frame(record.values[:0]).attrs["units"],
            "return_period": "years",
        }
        contours[basis][division.whole_name] = [whole[period] for period in periods]
        results[basis] = Subsets(
            table, contours[basis], basis, multiples[basis], division.convention
        )
    return results


def _peak(contour: Contour) -> dict[str, float]:
    return dict(
        zip(
            contour.names,
            peak_state(view_of(contour), view_of(contour).own.main).tolist(),
            strict=True,
        )
    )


def _subset(
    division: Division, label: int, method: str, settings: Settings, periods: Sequence[float]
) -> tuple[dict[float, Rated], list[str]]:
    """Its contours by return period, and its notes."""
    if not (division.labels == label).any():
        return {}, [f"empty: the record has no states in this {division.kind}"]
    count = len(division.names)
    try:
        reach, found = pooled_contours(
            division.record, division.labels, label, count, method, settings, periods
        )
    except (InputError, FitError) as error:
        warn(f"the {division.kind} {division.names[label]} has no contours: {error}", FitWarning)
        return {}, [f"failed: {error}"]
    lenders = (
        "the whole record"
        if reach == count // 2
        else f"{reach} {division.kind}{'s' * (reach > 1)} on each side"
    )
    return dict(zip(periods, found, strict=True)), [f"borrows from {lenders}"] * bool(reach)
