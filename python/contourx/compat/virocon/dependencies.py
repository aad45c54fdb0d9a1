"""Dependence functions."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arguments import Values
from ..._hierarchical.dependence import Dependence
from ..._hierarchical.least_squares import fit_dependence

__all__ = ["DependenceFunction"]


class DependenceFunction:
    """func(x, *parameters), fitted in place. Keyword arguments are other dependence functions.

    `weights(x, y)` gives each point's uncertainty: its residual is divided by it.
    """

    def __init__(
        self, func: Callable[..., Any], bounds: Any = None, constraints: Any = None, weights: Any = None,
        latex: str | None = None, **kwargs: "DependenceFunction",
    ) -> None:  # fmt: skip
        self.bounds, self.constraints, self.weights, self.latex = (
            bounds,
            constraints,
            weights,
            latex,
        )
        listed = list(inspect.signature(func).parameters.values())[1:]
        self.dependent_parameters = {p.name: kwargs[p.name] for p in listed if p.name in kwargs}
        self.parameters = {
            p.name: 1 if p.default is p.empty else p.default for p in listed if p.name not in kwargs
        }
        self.func = (
            functools.partial(func, **self.dependent_parameters)
            if self.dependent_parameters
            else func
        )
        self.dependents: list[DependenceFunction] = []
        self._fitted = False
        for other in self.dependent_parameters.values():
            other.register(self)

    def __call__(self, x: Any, *args: Any, **kwargs: Any) -> Values:
        if not args and not kwargs:
            return self.func(x, **self.parameters)
        if len(args) + len(kwargs) != len(self.parameters):
            raise ValueError(f"give none of the parameters {list(self.parameters)}, or all.")
        return self.func(x, **dict(zip(self.parameters, args, strict=False)), **kwargs)

    def __repr__(self) -> str:
        name = getattr(self.func, "func", self.func).__name__
        values = {**self.parameters, **self.dependent_parameters}
        return f"DependenceFunction({', '.join([f'func={name}', *(f'{k}={v}' for k, v in values.items())])})"

    @property
    def native(self) -> Dependence:
        """With the parameters as they are now."""
        used = {name: other.native for name, other in self.dependent_parameters.items()}
        func, weights = self.func, self.weights

        def function(x: Any, **coefficients: float) -> Any:
            return func(x, **coefficients, **used)

        return Dependence(
            function,
            dict(self.parameters),
            bounds=dict(zip(self.parameters, self.bounds or (), strict=False)),
            weights=weights and (lambda x, y: 1 / np.asarray(weights(x, y))),
            constraints=self.constraints or (),
        )

    def fit(self, x: Any, y: Any) -> None:
        """Fit now, or once the functions that this one uses have been fitted."""
        self.x, self.y = x, y
        if all(other._fitted for other in self.dependent_parameters.values()):  # noqa: SLF001
            found = fit_dependence(
                self.native, [np.asarray(x, float)], np.asarray(y, float)
            ).coefficients
            self.parameters, self._fitted = {name: found[name] for name in self.parameters}, True
            for dependent in self.dependents:
                dependent.callback(self)

    def register(self, dependent: "DependenceFunction") -> None:
        self.dependents.append(dependent)

    def callback(self, caller: "DependenceFunction") -> None:
        if hasattr(self, "x"):
            self.fit(self.x, self.y)
