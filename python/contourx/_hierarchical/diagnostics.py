"""A hierarchical model's diagnostics: those of any joint model, and its dependence functions."""

from typing import TYPE_CHECKING, cast

import pandas as pd

from .._joint.diagnostics import ModelDiagnostics, ModelPlots
from .._model_contours.law import law_of
from .chain import Chain
from .dependence import Dependence
from .plots import plot_hierarchical
from .variable import estimates_of, resolve

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class HierarchicalPlots(ModelPlots):
    def dependence(self) -> "Figure":
        """The dependence functions over the bins' estimates."""
        return plot_hierarchical(cast(Chain, law_of(self._model)), None)


class HierarchicalDiagnostics(ModelDiagnostics):
    """`model.diagnostics`."""

    def dependence(self) -> pd.DataFrame:
        """Each bin's own estimate of each parameter, beside its dependence function's value."""
        law, rows = cast(Chain, law_of(self._model)), []
        for name, variable in zip(law.variables.names, law.links, strict=True):
            if (bins := estimates_of(variable)) is None:
                continue
            given = ", ".join(law.variables.names[j] for j in variable.given)
            places = bins.places[:, 0] if len(variable.given) == 1 else map(tuple, bins.places)
            fitted = resolve(variable.parameters, list(bins.places.T))
            varying = [p for p, rule in variable.parameters.items() if isinstance(rule, Dependence)]
            for k, place in enumerate(places):
                rows += [
                    (name, p, given, place, bins.counts[k], bins.parameters[p][k], fitted[p][k])
                    for p in varying
                ]
        return pd.DataFrame(
            rows, columns=["variable", "parameter", "given", "at", "states", "estimate", "fitted"]
        )

    @property
    def plot(self) -> HierarchicalPlots:
        return HierarchicalPlots(self, self._model)
