"""Rules for what a saved file's keys hold, so that a damaged one fails when it is loaded.

A size such as "n" takes its value where it first occurs in an object, and must keep it.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

Sizes = dict[str, int]
Rule = Callable[[Any, Sizes], bool]


def _agrees(size: str | int | None, found: int, sizes: Sizes) -> bool:
    if isinstance(size, str):
        return sizes.setdefault(size, found) == found and found > 0
    return size is None or size == found


def real(low: float = -math.inf, high: float = math.inf) -> Rule:
    """A finite number within these ends."""
    return lambda x, _: type(x) in (int, float) and math.isfinite(x) and low <= x <= high


def whole(least: int = 0) -> Rule:
    return lambda x, _: type(x) is int and x >= least


def index(size: str) -> Rule:
    return lambda x, sizes: type(x) is int and 0 <= x < sizes[size]


def an(cls: Any, **measures: Callable[[Any], int]) -> Rule:
    """An instance, with a function that measures each size that it sets."""
    return lambda x, sizes: (
        isinstance(x, cls) and all(_agrees(n, of(x), sizes) for n, of in measures.items())
    )


def array(
    *shape: str | int | None, kind: str = "fi", finite: bool = True, low: float = -math.inf
) -> Rule:
    def holds(x: Any, sizes: Sizes) -> bool:
        return (
            isinstance(x, np.ndarray)
            and x.dtype.kind in kind
            and x.ndim == len(shape)
            and all(_agrees(size, n, sizes) for size, n in zip(shape, x.shape, strict=True))
            and (not finite or bool(np.isfinite(x).all() and (x >= low).all()))
        )

    return holds


def many(rule: Rule, size: str | int | None = None) -> Rule:
    return lambda x, sizes: (
        isinstance(x, tuple) and _agrees(size, len(x), sizes) and all(rule(y, sizes) for y in x)
    )


def row(*rules: Rule) -> Rule:
    return lambda x, sizes: (
        isinstance(x, tuple)
        and len(x) == len(rules)
        and all(rule(y, sizes) for rule, y in zip(rules, x, strict=True))
    )


def mapping(keys: Rule, values: Rule) -> Rule:
    return lambda x, sizes: (
        isinstance(x, Mapping) and all(keys(k, sizes) and values(v, sizes) for k, v in x.items())
    )


def either(*rules: Rule) -> Rule:
    return lambda x, sizes: any(rule(x, sizes) for rule in rules)


def one_of(*values: str | int | tuple[()] | None) -> Rule:
    return lambda x, _: any(type(x) is type(value) and x == value for value in values)


def maybe(rule: Rule) -> Rule:
    return either(one_of(None), rule)


TINY = math.ulp(0)
REAL, POSITIVE, NOT_NEGATIVE, SHARE = real(), real(TINY), real(0), real(TINY, 1)
END = either(REAL, lambda x, _: isinstance(x, float) and math.isinf(x))
TEXT, FLAG = an(str), an(bool)
