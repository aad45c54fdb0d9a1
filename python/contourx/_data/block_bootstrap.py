"""The one block bootstrap."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from .._base.arguments import HOURS_PER_YEAR, Array, Duration, Seed, generator, hours, whole
from .._base.errors import FitError, FitWarning, InputError, collected_warnings, warn
from .._base.progress import map_threads
from .record import Record

Result = TypeVar("Result")

_SEASON_HALF_WIDTH = 15 * 24


class BlockBootstrap:
    """Replaces each block of a record by one that starts within 15 days of the same time of year.

    Whole rows are copied, gaps included, so the seasons, the storms and the dependence between
    variables all remain.
    """

    def __init__(self, record: Record, block: Duration) -> None:
        length = max(1, record.steps_in(hours(block, "block")))
        self._record = record
        self._starts = np.flatnonzero(np.diff(record.slots // length, prepend=-1))
        if len(self._starts) < 8:
            raise InputError(
                f"the record holds {len(self._starts)} blocks of {block!r}; a bootstrap needs at"
                " least 8. Shorten block."
            )
        self._lengths = np.diff(self._starts, append=len(record))
        self._steps = np.diff(record.slots, prepend=record.slots[0] - 1)
        season = record.slots * record.step % HOURS_PER_YEAR
        self._by_season = np.argsort(season, kind="stable")
        around = (season[self._by_season] + HOURS_PER_YEAR * np.c_[[-1, 0, 1]]).ravel()
        self._first = np.searchsorted(around, season[self._starts] - _SEASON_HALF_WIDTH)
        self._last = np.searchsorted(around, season[self._starts] + _SEASON_HALF_WIDTH, "right")

    def rows(self, random: np.random.Generator) -> Array:
        n = len(self._record)
        sources = self._by_season[random.integers(self._first, self._last) % n]
        rows = np.arange(n) + np.repeat(sources - self._starts, self._lengths)
        rows[rows >= n] -= n
        return rows

    def resample(self, random: np.random.Generator) -> Record:
        rows = self.rows(random)
        steps = self._steps[rows]
        steps[self._starts] = 1
        values = self._record.values.T.take(rows, axis=1).T
        return replace(self._record, values=values, slots=np.cumsum(steps) - 1)


def replicate(
    analyse: Callable[[np.random.Generator], Result],
    replicates: int,
    seed: Seed,
    threads: int,
    may_fail: float = 0,
) -> list[Result]:
    """Run an analysis many times, each with random numbers of its own, whatever the threads.

    Up to the share `may_fail` of the replicates may be left out, with a warning.
    """
    seeds = generator(seed).integers(2**63, size=whole(replicates, "replicates", 2, 100_000))

    failures: dict[int, str] = {}

    def run(number: int) -> Result | None:
        try:
            with collected_warnings():  # The fit itself has given them.
                return analyse(np.random.default_rng(seeds[number]))
        except (InputError, FitError) as error:
            failures[number] = f"bootstrap replicate {number + 1} failed: {error}"
            if len(failures) > may_fail * len(seeds):
                raise FitError(failures[number]) from None
            return None

    found = map_threads(run, range(len(seeds)), threads, "bootstrap")
    if failures:
        warn(
            f"{len(failures)} of {len(seeds)} replicates are left out of the band. The first: {failures[min(failures)]}",
            FitWarning,
        )
    return [result for result in found if result is not None]
