"""What every joint model that is fitted to a record offers."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .._base.arguments import Duration, Seed, number, periods_of, thread_count
from .._base.errors import collected_warnings
from .._contour.bands import Bands, band_edge
from .._contour.checks import Advice
from .._contour.contour import Contour
from .._data.block_bootstrap import BlockBootstrap, replicate
from .._data.doubts import without_doubts
from .._data.record import Record
from .._data.variables import Column
from .._distributions.base import Distribution
from .._model_contours.law import law_of
from .base import JointModel
from .diagnostics import ModelDiagnostics, record_behind
from .named_contours import named_contour
from .stretch import Stretch, radius_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Own = TypeVar("Own", bound="FittedModel")


class FittedModel(JointModel):
    """A joint model with contours, a bootstrap and diagnostics of its own."""

    _refit: Callable[[Record], "FittedModel"] | None = None

    def _fitted_to(self: Own, record: Record, advice: Advice, **options: Any) -> Own:
        """`options` are those with which `fit` repeats this on another record."""
        self._law.rest_on(record, advice)
        object.__setattr__(self, "_refit", partial(type(self).fit, **options))  # type: ignore[attr-defined]
        return self

    @abstractmethod
    def marginal(self, variable: Column) -> Distribution:
        """A variable's own distribution."""

    def contour(
        self,
        return_period: float | None = None,
        *,
        method: str = "iform",
        limits: Mapping[Any, Any] | None = None,
        **options: Any,
    ) -> Contour:
        """The contour for a return period in years.

        Args:
            return_period: In years.
            method: "iform", "isorm", "inverse-directional-simulation", "direct-sampling",
                "highest-density", "constant-density", "one-sided-density", "and" or "or".
            limits: Cuts it to the physical range, as in {"Tz": (None, 20), "steepness": 0.1}.
            options: Those of the method's own function, such as `contourx.iform`.

        Returns:
            The contour, in the data's own variables and units.
        """
        return named_contour(self, return_period, method, limits, options)

    def contours(self, return_periods: Iterable[float], **options: Any) -> list[Contour]:
        """A contour for each return period. See `contour`.

        Args:
            return_periods: One or more return periods, in years.
            options: Those of `contour`.

        Returns:
            A contour for each return period, in the order given.
        """
        return [self.contour(period, **options) for period in periods_of(return_periods)]

    def bootstrap(
        self,
        replicates: int = 200,
        *,
        seed: Seed = 0,
        block: Duration = "30d",
        threads: int | None = None,
    ) -> "ModelBootstrap":
        """Repeat the whole fit on records of resampled blocks, each from its own season.

        Args:
            replicates: How many resampled records are fitted.
            seed: For the random numbers. The same seed gives the same result.
            block: The length of the resampled blocks, such as "30d".
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The replicates, whose `band` and `contour` give confidence contours.
        """
        blocks, refit = BlockBootstrap(record_behind(self._law), block), self._refit
        assert refit is not None

        def again(random: np.random.Generator) -> FittedModel:
            with without_doubts():
                return refit(blocks.resample(random))._forgetting()  # noqa: SLF001

        return ModelBootstrap(
            self, tuple(replicate(again, replicates, seed, thread_count(threads), 0.1))
        )

    def _forgetting(self: Own) -> Own:
        """Without its record, which is far larger than the model."""
        vars(self._law).pop("evidence")
        return self

    @property
    def diagnostics(self) -> ModelDiagnostics:
        """Tables and plots that set the model against its record."""
        return ModelDiagnostics(self, self.marginal)

    def plot(self) -> "Figure":
        """The main diagnostic: each variable's tail beside the record's.

        Returns:
            The matplotlib Figure.
        """
        return self.diagnostics.plot.marginal()


@dataclass(frozen=True, eq=False, repr=False)
class ModelBootstrap(Bands):
    """The sampling uncertainty of a joint model. `fits` holds the model of each replicate."""

    fit: FittedModel
    fits: tuple[FittedModel, ...]

    @property
    def replicates(self) -> int:
        return len(self.fits)

    def contour(
        self,
        return_period: float | None = None,
        *,
        quantile: float,
        limits: Mapping[Any, Any] | None = None,
        **options: Any,
    ) -> Contour:
        """The confidence contour at this quantile. Options are those of the model's `contour`."""
        with collected_warnings():
            estimate = self.fit.contour(return_period, **options)
        stretch = Stretch.of(
            self.fit, self.fits, radius_of(estimate, self.fit), number(quantile, "quantile", 0, 1)
        )
        law = law_of(self.fit)
        return band_edge(estimate, stretch, quantile, law.evidence, law.with_floors(limits))
