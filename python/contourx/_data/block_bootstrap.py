"""The one block bootstrap."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, generator, hours, whole
from .._base.errors import FitError, FitWarning, InputError, collected_warnings, warn
from .._base.progress import map_threads
from .record import Record

Result = TypeVar("Result")


class BlockBootstrap:
    """Replaces each block of a record by one that starts within 15 days of the same time of year."""

    def __init__(self, record: Record, block: Duration) -> None:
        self._record, self.hours = record, hours(block, "block")
        self._engine = _core.BlockBootstrap(record.slots, record.step, self.hours)
        self._choices = np.array(self._engine.choices)

    def draw(self, random: np.random.Generator) -> Array:
        return random.integers(self._choices)

    def draws(self, replicates: int, seed: Seed) -> list[Array]:
        """For a bootstrap that runs in the core."""
        shape = whole(replicates, "replicates", 2, 100_000), len(self._choices)
        return list(generator(seed).integers(self._choices, size=shape))

    def rows(self, random: np.random.Generator) -> Array:
        return self._engine.resample(self.draw(random))[0]

    def resample(self, random: np.random.Generator) -> Record:
        rows, slots = self._engine.resample(self.draw(random))
        return replace(self._record, values=self._record.values.T.take(rows, axis=1).T, slots=slots)


def seeds_of(replicates: int, seed: Seed) -> Array:
    return generator(seed).integers(2**63, size=whole(replicates, "replicates", 2, 100_000))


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
    seeds = seeds_of(replicates, seed)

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
            f"{len(failures)} of {len(seeds)} replicates are left out of the confidence band. The first: {failures[min(failures)]}",
            FitWarning,
        )
    return [result for result in found if result is not None]
