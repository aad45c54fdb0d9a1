"""A kernel density of two variables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, thread_count
from .._base.errors import InputError
from .._base.types import Marks, Numbers, TableLike
from .._contour.checks import Advice
from .._distributions.base import Distribution
from .._distributions.kernel import Kernel, Kernels
from .._model_contours.law import as_rows
from .base import PairLaw, PairModel, description_of, pair_record

_ADVICE = Advice(
    "A kernel density ends within a few bandwidths of its record. Use a model with a tail, such as Direct-IFORM.",
    "The bandwidth is too wide there. Give a narrower one.",
)


@dataclass(frozen=True, eq=False, repr=False)
class KernelModel(PairModel):
    """A Gaussian kernel density of two variables, or of their logarithms. Make one with `fit`.

    It describes the record, and cannot reach far beyond it.
    """

    _kernels: Kernels
    log: bool = False

    def __post_init__(self) -> None:
        self._start(_Smoothed(self._kernels, self.log))

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        bandwidth: Numbers | None = None,
        log: bool = False,
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "KernelModel":
        """Fit a kernel density to a record of two variables.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            bandwidth: The kernel's standard deviation for each column, by default Silverman's.
            log: Whether the kernels are in the logarithms, to which the bandwidths then refer.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: Marks a subset, such as a sector. Return periods stay in calendar years.

        Returns:
            The model.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.
        """
        record = pair_record(data, time_step, where, "a kernel model")
        if log and (lowest := record.values.min(axis=0)).min() <= 0:
            raise InputError(
                f"{record.variables.names[lowest.argmin()]!r} goes down to {lowest.min():g}, which has no"
                " logarithm. Set those rows to NaN, or use the plain kernel."
            )
        kernels = Kernels.of(np.log(record.values) if log else record.values, bandwidth)
        model = cls(kernels, bool(log), **description_of(record))
        return model._fitted_to(record, _ADVICE, bandwidth=bandwidth, log=log)

    @property
    def bandwidth(self) -> Array:
        return self._kernels.bandwidth

    @property
    def settings(self) -> dict[str, Any]:
        return {
            "structure": "kernel" + "-log" * self.log,
            **super().settings,
            "bandwidth": self.bandwidth.tolist(),
        }


@dataclass(frozen=True, eq=False)
class _Smoothed(PairLaw):
    kernels: Kernels
    log: bool

    def _inner(self, states: Array) -> Array:
        return np.log(np.maximum(states, 1e-100)) if self.log else states

    @property
    def ends_with_its_record(self) -> bool:
        return True

    def density(self, columns: Sequence[Array]) -> Array:
        states, shape = as_rows(columns)
        found = self.kernels.engine().density(self._inner(states), thread_count())
        return (found / np.maximum(states, 1e-100).prod(axis=1) if self.log else found).reshape(
            shape
        )

    def to_normal(self, states: Array) -> Array:
        return self.kernels.engine().to_normal(self._inner(states), thread_count())

    def from_normal(self, u: Array) -> Array:
        states = self.kernels.engine().from_normal(u, thread_count())
        return np.exp(states) if self.log else states

    def margin(self, column: int) -> Distribution:
        return Kernel(self.kernels.margin(column), self.log)
