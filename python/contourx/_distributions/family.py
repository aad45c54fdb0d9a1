"""What fitting needs to know of a family of distributions, whether ours or scipy's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from .._base.arguments import Array

Made = TypeVar("Made")


@dataclass(frozen=True)
class Family:
    name: str
    parameters: tuple[str, ...]
    positive: tuple[str, ...]  # The parameters that must be.
    above_zero: bool  # Whether values must be positive.
    make: Callable[..., Any]  # Checks nothing, so that a NaN parameter gives NaN.

    def valid(self, parameter: str, values: Array) -> Array:
        return np.isfinite(values) & ((values > 0) | (parameter not in self.positive))


def family_of(distribution: Any) -> Family:
    """Of a built-in class or a ScipyFamily."""
    return distribution._described()  # noqa: SLF001


def unchecked(cls: type[Made], **parameters: Any) -> Made:
    made = object.__new__(cls)
    made.__dict__.update(parameters)
    return made
