"""Joint models that are fitted in place."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..._base.arguments import Array, Values
from ..._hierarchical.model import HierarchicalModel
from ..._hierarchical.variable import Variable
from ..._joint import transformed
from ..._joint.base import JointModel
from ..._joint.tabulated import given_the_others
from ..._model_contours.law import law_of
from .distributions import ConditionalDistribution, seed_of
from .intervals import NumberOfIntervalsSlicer

__all__ = ["GlobalHierarchicalModel", "TransformedModel"]

_KEYS = {"distribution", "intervals", "conditional_on", "parameters"}


class MaxIterationWarning(RuntimeWarning):
    """Never raised here, since nothing samples by rejection."""


class CouldNotSampleError(RuntimeError):
    """The model has no density at the given values."""


def _rows(x: Any) -> Array:
    return np.atleast_2d(np.asarray_chkfinite(x, float))


class MultivariateModel(ABC):
    n_dim: int

    @property
    @abstractmethod
    def native(self) -> JointModel:
        """contourx's own model, with the parameters as they are now."""

    def pdf(self, x: Any) -> Values:
        return self.native.pdf(_rows(x))

    def cdf(self, x: Any) -> Values:
        return self.native.cdf(_rows(x))

    def marginal_pdf(self, x: Any, dim: int) -> Array:
        return self.native.marginal(dim).pdf(x)  # type: ignore[attr-defined]

    def marginal_cdf(self, x: Any, dim: int) -> Array:
        return self.native.marginal(dim).cdf(x)  # type: ignore[attr-defined]

    def marginal_icdf(self, p: Any, dim: int, precision_factor: float = 1) -> Array:
        return self.native.marginal(dim).ppf(p)  # type: ignore[attr-defined]

    def draw_sample(self, n: int, *, random_state: Any = None) -> Array:
        return np.array(self.native.sample(n, seed=seed_of(random_state)))

    def _given_the_others(self, dim: int, given: Any) -> Any:
        found = given_the_others(law_of(self.native), dim, np.atleast_1d(np.asarray(given, float)))
        if found is None:
            raise CouldNotSampleError(
                f"the model has no density where the other variables are {given}."
            )
        return found

    def conditional_cdf(self, x: Any, dim: int, given: Any, *, random_state: Any = None) -> Array:
        return np.array(
            [self._given_the_others(dim, g).cdf(v) for v, g in zip(x, given, strict=True)]
        )

    def conditional_icdf(
        self,
        p: Any,
        dim: int,
        given: Any,
        precision_factor: float = 1.0,
        *,
        random_state: Any = None,
    ) -> Array:
        return np.array(
            [self._given_the_others(dim, g).ppf(v) for v, g in zip(p, given, strict=True)]
        )

    def conditional_sample(
        self,
        n: int,
        dim: int,
        given: Any,
        *,
        random_state: Any = None,
        max_iter: int = 100,
        debug: bool = False,
    ) -> Array:
        return self._given_the_others(dim, given).rvs(n, seed=seed_of(random_state))


class GlobalHierarchicalModel(MultivariateModel):
    """Each description has a "distribution", and may have "intervals", "conditional_on" and "parameters"."""

    def __init__(self, dist_descriptions: Any) -> None:
        for dim, own in enumerate(dist_descriptions):
            if (
                "distribution" not in own
                or set(own) - _KEYS
                or ("conditional_on" in own and "parameters" not in own)
            ):
                raise ValueError(
                    f"dimension {dim} is described by {list(own)}. It needs 'distribution', may have"
                    " 'intervals', and with 'conditional_on' needs 'parameters'."
                )
        self.n_dim = len(dist_descriptions)
        self.conditional_on = [own.get("conditional_on") for own in dist_descriptions]
        self.interval_slicers = [
            own.get("intervals", NumberOfIntervalsSlicer(10)) for own in dist_descriptions
        ]
        self.distributions: list[Any] = [
            ConditionalDistribution(own["distribution"], own["parameters"])
            if "conditional_on" in own
            else own["distribution"]
            for own in dist_descriptions
        ]
        if self.conditional_on[0] is not None:
            raise RuntimeError("the first dimension cannot be conditional on another.")

    def __repr__(self) -> str:
        return f"GlobalHierarchicalModel(distributions={self.distributions}, conditional_on={self.conditional_on})"

    _columns: tuple[str | None, ...] = ()

    @property
    def native(self) -> HierarchicalModel:
        variables = []
        for own, given, name in zip(
            self.distributions,
            self.conditional_on,
            self._columns or [None] * self.n_dim,
            strict=True,
        ):
            template: Any = getattr(own, "distribution", own)
            functions = {
                k: getattr(f, "native", f)
                for k, f in getattr(own, "conditional_parameters", {}).items()
            }
            parameters = template._for_native({**template.parameters, **functions})  # noqa: SLF001
            variables.append(
                Variable(
                    template._family,  # noqa: SLF001
                    given=() if given is None else given,
                    parameters=parameters,
                    name=name,
                )
            )
        return HierarchicalModel(variables)

    def fit(self, data: Any, fit_descriptions: Any = None) -> None:
        """Each fit description is None, or a dict with a "method" and perhaps "weights"."""
        values = np.array(data, float, order="F")
        descriptions = [
            own or {"method": "mle"} if own != {} else own
            for own in fit_descriptions or [None] * self.n_dim
        ]
        if len(descriptions) != self.n_dim or not all("method" in own for own in descriptions):
            raise ValueError(f"give {self.n_dim} fit descriptions, each None or with a 'method'.")
        if values.ndim != 2 or values.shape[1] != self.n_dim:
            raise ValueError(
                f"the model has {self.n_dim} dimensions, but the data has shape {values.shape}."
            )
        self._columns = tuple(
            name if isinstance(name, str) else None for name in getattr(data, "columns", ())
        )
        for own, given, how, x in zip(
            self.distributions, self.conditional_on, descriptions, values.T, strict=True
        ):
            if given is None:
                own.fit(x, how["method"], how.get("weights"))
            else:
                masks, *places = self.interval_slicers[given].slice_(values[:, given])
                own.fit([x[mask] for mask in masks], *places, how["method"], how.get("weights"))

    def _conditional(self, function: str, x: Any, dim: int, given: Any) -> Array:
        earlier = self.conditional_on[dim]
        return getattr(self.distributions[dim], function)(
            x, *([] if earlier is None else [_rows(given)[:, earlier]])
        )

    def conditional_cdf(self, x: Any, dim: int, given: Any, *, random_state: Any = None) -> Array:
        return self._conditional("cdf", x, dim, given)

    def conditional_icdf(self, p: Any, dim: int, given: Any, *, random_state: Any = None) -> Array:  # type: ignore[override]
        return self._conditional("icdf", p, dim, given)


class TransformedModel(MultivariateModel):
    """A model of x, where transform(x) follows `model`."""

    def __init__(
        self, model: GlobalHierarchicalModel, transform: Callable[..., Any], inverse: Callable[..., Any],
        jacobian: Callable[..., Any], precision_factor: float = 1.0, random_state: int | None = None,
    ) -> None:  # fmt: skip
        self.model, self.transform, self.inverse, self.jacobian = (
            model,
            transform,
            inverse,
            jacobian,
        )
        self.precision_factor, self.random_state, self.n_dim = (
            precision_factor,
            random_state,
            model.n_dim,
        )

    def __repr__(self) -> str:
        return f"TransformedModel(model={self.model}, transform={self.transform}, inverse={self.inverse})"

    @property
    def native(self) -> transformed.TransformedModel:
        return transformed.TransformedModel(
            self.model.native, self.inverse, self.transform, self.jacobian
        )

    @cached_property
    def sample(self) -> Array:
        return self.draw_sample(1_000_000, random_state=self.random_state)

    def fit(self, data: Any, *args: Any, **kwargs: Any) -> None:
        vars(self).pop("sample", None)
        self.model.fit(self.transform(np.asarray(data, float)), *args, **kwargs)

    def empirical_cdf(self, x: Any, sample: Any = None) -> Array:
        states = self.sample if sample is None else np.asarray(sample)
        return np.array([(states <= point).all(axis=1).mean() for point in _rows(x)])
