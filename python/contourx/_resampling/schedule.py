"""The endless sequence of rescaled blocks that a seed stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from .. import _core
from .._base.arguments import Array, Seed, generator
from .._base.errors import ExtrapolationWarning, warn
from .blocks import Blocks

# Peaks are drawn in batches of a fixed size, so that no result depends on how the years are cut.
_BATCH = 4096
_FAR = 1.5


@dataclass(frozen=True)
class Stretch:
    """The blocks that cover some states, of which the first `skipped` were given out before."""

    blocks: Array
    factors: Array
    skipped: int


class Schedule:
    def __init__(
        self,
        library: _core.BlockResampler,
        blocks: Blocks,
        draw: Callable[[int, np.random.Generator], tuple[Array, Array]],
        neighbours: int,
        seed: Seed,
        threads: int,
    ) -> None:
        self.library, self.blocks, self.threads = library, blocks, threads
        self._lengths, self._draw = blocks.lengths, draw
        self._neighbours, self._random = neighbours, generator(seed)
        self._waiting: list[tuple[Array, Array]] = []
        self._available = self._skipped = self._count = self._far = 0
        self._log_sum = 0.0
        self._largest = 1.0

    def take(self, states: int) -> Stretch:
        while self._available < states:
            peaks, scores = self._draw(_BATCH, self._random)
            seed = int(self._random.integers(2**63))
            self._waiting.append(
                self.library.plan(peaks, self._neighbours, seed, scores, self.threads)
            )
            self._available += int(self._lengths[self._waiting[-1][0]].sum())
        blocks, factors = (np.concatenate(part) for part in zip(*self._waiting, strict=True))
        ends = np.cumsum(self._lengths[blocks]) - self._skipped
        needed, finished = np.searchsorted(ends, states) + 1, np.searchsorted(ends, states, "right")
        stretch = Stretch(blocks[:needed], factors[:needed], self._skipped)
        self._note(factors[self._skipped > 0 : needed])
        self._skipped = states - int(ends[finished - 1]) if finished else self._skipped + states
        self._waiting, self._available = (
            [(blocks[finished:], factors[finished:])],
            self._available - states,
        )
        return stretch

    def _note(self, factors: Array) -> None:
        changes = reduce(np.maximum, np.abs(np.log(factors)).T)
        self._count += len(changes)
        self._far += int((changes > np.log(_FAR)).sum())
        self._log_sum += float(changes.sum())
        self._largest = float(factors.max(initial=self._largest))

    @property
    def rescaling(self) -> dict[str, float]:
        """The typical factor up or down, the largest up, and the share of blocks beyond 1.5."""
        return {
            "typical": float(np.exp(self._log_sum / self._count)),
            "largest": self._largest,
            "share_far": self._far / self._count,
        }

    def warn_if_far(self) -> None:
        report = self.rescaling
        if report["share_far"] > 0.02 or report["largest"] > 2.5:
            warn(
                f"{report['share_far']:.1%} of the blocks were rescaled by more than {_FAR} times,"
                f" and one by {report['largest']:.2f}, so their storms may be unrealistic. Use fewer"
                " neighbours or a longer record.",
                ExtrapolationWarning,
            )
