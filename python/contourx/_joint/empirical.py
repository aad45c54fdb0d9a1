"""A joint model that is a histogram."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, floats, frozen, series, whole
from .._base.errors import InputError
from .._base.types import Marks, TableLike
from .._contour.checks import Advice
from .._data.record import as_record
from .._data.variables import Column
from .._distributions.base import Distribution
from .._model_contours.law import law_of
from .base import JointModel, described, names_for
from .histogram import Histogram, margin_of


@dataclass(frozen=True, eq=False, repr=False)
class EmpiricalModel(JointModel):
    """A histogram of states: `counts` has an axis for each variable, whose cells have `edges`.

    Whole-number counts are taken as a sample, whose size limits how rare a contour can be. Other
    values are taken as exact probabilities. Each variable is conditional on those before it.

    Args:
        counts: How many sea states each cell holds, or its probability.
        edges: Of each variable's cells, in its own unit.
        variable_names: The names of the variables, in order.
        units: The unit of each variable, such as "m".
        state_duration: Of one sea state, such as "3h".
        share: For a model of a subset, its share of the whole record's sea states.
    """

    counts: Array
    edges: Sequence[Array]
    _: KW_ONLY
    variable_names: Sequence[str] = ()
    units: Sequence[str] = ()
    state_duration: Any = None
    share: float = 1.0  # Of the time, for the states of a subset.
    _law: Histogram = field(init=False)

    def __post_init__(self) -> None:
        counts = frozen(np.array(floats(self.counts, "counts")))
        edges = tuple(frozen(series(e, "edges").copy()) for e in self.edges)
        if counts.shape != tuple(len(e) - 1 for e in edges) or not all(
            (np.diff(e) > 0).all() for e in edges
        ):
            raise InputError(
                f"counts has shape {counts.shape}. Each axis needs one more edge, rising."
            )
        if not ((counts >= 0).all() and 0 < counts.sum() < np.inf):
            raise InputError("counts must be finite and not negative, and not all zero.")
        names = names_for(self.variable_names, counts.ndim)
        self._settle(
            Histogram(counts, edges, *described(names, self.units, self.state_duration)), self.share
        )
        object.__setattr__(self, "counts", counts)
        object.__setattr__(self, "edges", edges)

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        bins: Any = None,
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "EmpiricalModel":
        """The histogram of a large sample. `bins` is as for numpy.histogramdd.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            bins: How many cells each variable has, or their edges.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: True for each row of a subset, such as a sector. Return periods stay in calendar
                years.

        Returns:
            The model.
        """
        record = as_record(data, time_step, where=where)
        dimensions = len(record.variables)
        bins = _core.usual_cells(dimensions) if bins is None else bins
        sizes: list[Any] = (
            [bins] * dimensions
            if np.isscalar(bins)
            else [b if np.isscalar(b) else len(b) for b in bins]
        )
        whole(np.prod(sizes, dtype=float), "the number of cells", most=_core.max_histogram_cells)
        counts, edges = np.histogramdd(record.values, bins)
        if counts.sum() < len(record):
            raise InputError(
                f"{len(record) - counts.sum():,.0f} states lie outside the bins. Widen them."
            )
        names, units = record.variables.names, record.variables.units
        model = cls(
            counts,
            edges,
            variable_names=names,
            units=units,
            state_duration=record.time_step,
            share=record.share,
        )
        law_of(model).rest_on(
            record, Advice("A histogram ends where its sample does. Fit a model with a tail.")
        )
        return model

    def __repr__(self) -> str:
        return f"<EmpiricalModel of {', '.join(self.names)}: {self.counts.shape} cells>"

    @property
    def n_states(self) -> int | None:
        """The size of the sample, or None if the counts are exact probabilities."""
        return None if (states := self._law.core.states) is None else int(states)

    def marginal(self, variable: Column) -> Distribution:
        """One variable's marginal distribution, which is uniform within each cell.

        Args:
            variable: A variable's name, or its position from 0.

        Returns:
            The distribution.
        """
        return margin_of(self._law.core, self._law.variables.index(variable))
