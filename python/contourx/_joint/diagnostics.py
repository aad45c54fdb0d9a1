"""Tables and plots that set a joint model against the record that it was fitted to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._data.record import Record
from .._data.variables import Column
from .._distributions.base import Distribution
from .._drawing.style import draw_quantiles, panels
from .._model_contours.law import Law, law_of
from .base import JointModel

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def record_behind(law: Law) -> Record:
    if law.evidence is None:
        raise InputError(
            "this model does not hold a record: it was built from numbers, or loaded from a file."
            " Fit it to the record again."
        )
    return law.evidence.record


@dataclass(frozen=True)
class ModelDiagnostics:
    """`model.diagnostics`."""

    _model: JointModel
    _marginal: Callable[[Column], Distribution]

    def marginal(self, variable: Column) -> pd.DataFrame:
        """A variable's observed and fitted values, by their probability of exceedance."""
        record = record_behind(law_of(self._model))
        values = np.sort(record.values[:, record.variables.index(variable)])
        ranks = np.unique(np.geomspace(1, len(values) / 2, 60).astype(int))
        probability = ranks / (len(values) + 1)
        return pd.DataFrame(
            {
                "probability": probability,
                "observed": values[-ranks],
                "fitted": self._marginal(variable).isf(probability),
            }
        )

    def normal_scores(self) -> pd.DataFrame:
        """The record's states in normal space, where a right model leaves them independent."""
        law = law_of(self._model)
        return pd.DataFrame(
            law.to_normal(law.on_turn(record_behind(law).values)), columns=self._model.names
        )

    @property
    def plot(self) -> "ModelPlots":
        """The plots: `model.diagnostics.plot.marginal()` and so on. Each returns its Figure."""
        return ModelPlots(self, self._model)


@dataclass(frozen=True)
class ModelPlots:
    _tables: ModelDiagnostics
    _model: JointModel

    def marginal(self) -> "Figure":
        """Each variable's fitted tail over the record's."""
        labels = law_of(self._model).variables.labels
        figure, axes = panels(len(labels), size=(4.0, 3.4))
        for column, ax in enumerate(axes):
            draw_quantiles(ax, self._tables.marginal(column), labels[column], column == 0)
        return figure

    def density(self) -> "Figure":
        """Lines of equal density over the record, for two variables."""
        record = record_behind(law_of(self._model))
        return self._model.plot_density(record.variables.frame(record.values))
