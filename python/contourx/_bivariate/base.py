"""What the models of two variables share."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._base.arguments import Duration
from .._base.errors import ExtrapolationWarning, InputError, warn
from .._data.doubts import warn_of_doubts
from .._data.record import Record, as_record
from .._data.variables import Column, Variables
from .._distributions.base import Distribution
from .._joint.base import described, names_for
from .._joint.fitted import FittedModel
from .._model_contours.law import Law

_FEWEST_STATES = 30


class PairLaw(Law):
    @property
    def ends_with_its_record(self) -> bool:
        return False

    def check_reach(self, probability: float) -> None:
        if (
            self.ends_with_its_record
            and self.evidence
            and probability * len(self.evidence.record) < 1
        ):
            warn(
                "a kernel density ends within a few bandwidths of its record, so it understates a return"
                " period that is longer than the record. Use a model with a tail.",
                ExtrapolationWarning,
            )

    def described_as(
        self, variables: Variables, state_duration: float | None, floored: Sequence[int]
    ) -> "PairLaw":
        vars(self).update(
            variables=variables, state_duration=state_duration, floored=tuple(floored)
        )
        return self

    def margin(self, column: int) -> Distribution:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, repr=False)
class PairModel(FittedModel):
    """`floored` lists the columns whose contours and samples stop at zero."""

    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = None
    share: float = 1.0
    floored: Sequence[int] = ()

    def _start(self, law: PairLaw) -> None:
        named, duration = described(
            names_for(self.variable_names, 2), self.units, self.state_duration
        )
        self._settle(law.described_as(named, duration, self.floored), self.share)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {', '.join(self.names)}>"

    def marginal(self, variable: Column) -> Distribution:
        """One variable's marginal distribution.

        Args:
            variable: A variable's name, or its position from 0.

        Returns:
            The distribution.
        """
        assert isinstance(self._law, PairLaw)
        return self._law.margin(self._law.variables.index(variable))


def pair_record(data: Any, time_step: Duration | None, where: Any, model: str) -> Record:
    record = as_record(data, time_step, where=where)
    names = record.variables.names
    if len(names) != 2:
        raise InputError(f"{model} takes two columns, not {len(names)}. Choose two.")
    if record.variables.turns:
        raise InputError(
            f"{model} cannot describe a direction, as {names[min(record.variables.turns)]!r} is. Use"
            " Direct-IFORM with space='components', or contourx.by_sector."
        )
    if len(record) < _FEWEST_STATES:
        raise InputError(
            f"the record has {len(record)} states; {model} needs at least {_FEWEST_STATES}."
        )
    for name, column in zip(names, record.values.T, strict=True):
        if column.min() == column.max():
            raise InputError(f"column {name!r} is constant at {column[0]:g}. Leave it out.")
    warn_of_doubts(record)
    return record


def description_of(record: Record) -> dict[str, Any]:
    return {
        "variable_names": record.variables.names,
        "units": record.variables.units,
        "state_duration": record.time_step,
        "share": record.share,
        "floored": tuple(np.flatnonzero(record.values.min(axis=0) >= 0).tolist()),
    }
