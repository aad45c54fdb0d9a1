"""What every bootstrap offers once it can draw a contour at a quantile."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from .._base.arguments import number
from .._base.errors import InputError
from .._base.saving import Saveable
from .._data.variables import Column
from .._geometry.warped import Warp, warped
from .checks import Evidence
from .contour import Contour, view_of
from .review import reviewed
from .view import View


def band_quantiles(level: float) -> tuple[float, float]:
    tail = (1 - number(level, "level", 0, 1)) / 2
    return round(tail, 12), round(1 - tail, 12)


class Bands(Saveable, ABC):
    fit: Any

    @property
    @abstractmethod
    def replicates(self) -> int: ...

    def __repr__(self) -> str:
        return f"<{self.replicates} bootstrap replicates of {repr(self.fit).splitlines()[0].strip('<>')}>"

    @abstractmethod
    def contour(self, return_period: Any, *, quantile: float, **options: Any) -> Contour: ...

    def band(
        self, return_period: float | None = None, *, level: float = 0.9, **options: Any
    ) -> tuple[Contour, Contour]:
        """The inner and outer confidence contours. Options are those of the fit's `contour`.

        Args:
            return_period: In years.
            level: The confidence level, such as 0.9.
            options: Those of the fit's `contour`.

        Returns:
            The inner and the outer contour.
        """
        inner, outer = (
            self.contour(return_period, quantile=q, **options) for q in band_quantiles(level)
        )
        return inner, outer

    def design_conditions(
        self,
        return_period: float,
        variable: str | int | None = None,
        /,
        *,
        level: float = 0.9,
        **request: Any,
    ) -> pd.DataFrame:
        """`Contour.design_conditions`, with its last column's band as "lower" and "upper".

        Args:
            return_period: In years.
            variable: The one whose upper value is wanted.
            level: The confidence level, such as 0.9.
            request: The other arguments of `Contour.design_conditions`.

        Returns:
            A sea state in each row, with the ends of its confidence interval.
        """
        options = {name: request.pop(name) for name in ("limits", "method") if name in request}
        if variable is None and not set(request) - {"n"}:
            raise InputError(
                "a confidence interval needs a variable's upper values or a response, not n states."
            )
        band = self.band(return_period, level=level, **options)
        return with_band(self.fit.contour(return_period, **options), band, variable, request)


def with_band(
    contour: Contour, band: Sequence[Contour], variable: Column | None, request: Mapping[str, Any]
) -> pd.DataFrame:
    table = contour.design_conditions(variable, **request)
    for name, edge in zip(("lower", "upper"), band, strict=True):
        values = edge.design_conditions(variable, **request).iloc[:, -1]
        table.insert(table.shape[1], name, values, allow_duplicates=True)
    return table


def band_edge(
    estimate: Contour,
    warp: Warp,
    quantile: float,
    evidence: Evidence | None,
    limits: Mapping[Any, Any] | None,
) -> Contour:
    """A confidence contour that is the estimate, stretched."""
    view = view_of(estimate)
    edge = View(warped(view.region, len(view.variables), warp), view.variables)
    details = {**estimate.details, "quantile": float(quantile)}
    return reviewed(
        Contour(edge, estimate.method, estimate.return_period, details), evidence, limits
    )
