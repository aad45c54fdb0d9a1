"""A mixture of von Mises distributions, for directions in degrees on [0, 360)."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from .._base.arguments import Array, floats, whole
from .._base.errors import InputError
from .._base.types import Numbers
from .._base.units import wrapped
from . import fitting
from .base import Parametric

_CELLS = 1440
_MOST_KAPPA = 1e4


@cache
def _gauss() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(5)


def _kappa(resultant: Array) -> Array:
    """The concentration whose mean resultant length this is, by Newton's method."""
    from scipy import special

    r = np.clip(resultant, 1e-9, 1 - 0.5 / _MOST_KAPPA)
    kappa = r * (2 - r * r) / (1 - r * r)
    for _ in range(4):
        ratio = special.i1e(kappa) / special.i0e(kappa)
        kappa = kappa - (ratio - r) / (1 - ratio / kappa - ratio**2)
    return kappa


def _terms(x: Array, weights: Array, means: Array, kappas: Array) -> Array:
    from scipy import special

    cosine = np.cos(np.radians(x[..., None] - means))
    return weights * np.exp(kappas * (cosine - 1)) / (360 * special.i0e(kappas))


@dataclass(frozen=True, eq=False)
class VonMisesMixture(Parametric):
    """f(θ) ∝ Σ weights · exp(kappas · cos(θ - means)), each term normalised. It is per degree.

    Args:
        weights: Of the components, adding up to 1.
        means: Their mean directions, in degrees.
        kappas: Their concentrations.
    """

    weights: Any
    means: Any
    kappas: Any
    _positive = ("weights", "kappas")

    def __post_init__(self) -> None:
        for name, value in self.parameters.items():
            object.__setattr__(self, name, np.atleast_1d(floats(value, name)))
        super().__post_init__()
        if (
            not len(self.weights) == len(self.means) == len(self.kappas)
            or abs(self.weights.sum() - 1) > 1e-9
        ):
            raise InputError(
                "give a weight, mean and kappa for each term; the weights add up to 1."
            )

    def _terms(self, x: Array) -> Array:
        return _terms(x, self.weights, self.means, self.kappas)

    def _on_turn(self, x: Array) -> Array:
        return wrapped(x, 180, 360)

    def _logpdf(self, x: Array) -> Array:
        return np.where((x < 0) | (x > 360), -np.inf, np.log(self._terms(x).sum(axis=-1)))

    def _integral(self, start: Array, width: Any) -> Array:
        places = start[..., None] + np.multiply.outer(width, (_gauss()[0] + 1) / 2)
        return self._terms(places).sum(axis=-1) @ _gauss()[1] * width / 2

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        edges = np.linspace(0, 360, _CELLS + 1)
        return edges, np.r_[0, np.cumsum(self._integral(edges[:-1], edges[1]))]

    @cached_property
    def _mirrored(self) -> "VonMisesMixture":
        return VonMisesMixture(self.weights, -self.means, self.kappas)

    def _cdf(self, x: Array) -> Array:
        edges, below = self._table
        x = np.clip(x, 0, 360)
        cell = np.nan_to_num(x / edges[1]).astype(int)
        return np.minimum(below[cell] + self._integral(edges[cell], x - edges[cell]), 1)

    def _sf(self, x: Array) -> Array:
        return self._mirrored.cdf(360 - np.clip(x, 0, 360))

    def _ppf(self, p: Array) -> Array:
        edges, below = self._table
        x = np.interp(p, below, edges)
        for _ in range(2):
            step = (self._cdf(x) - p) / np.maximum(self._terms(x).sum(axis=-1), 1e-300)
            x = np.clip(x - np.clip(step, -edges[1], edges[1]), 0, 360)
        return x

    def _isf(self, q: Array) -> Array:
        return 360 - self._mirrored.ppf(q)

    @classmethod
    def fit(  # type: ignore[override]
        cls, x: Numbers, *, components: int = 2, method: str = "mle", **fixed: Any
    ) -> "VonMisesMixture":
        """Maximum likelihood by expectation–maximisation, from several starts.

        Args:
            x: The directions, in degrees.
            components: How many the mixture has.
            method: Only "mle".
            fixed: Parameters to hold, by name.

        Returns:
            The distribution.
        """
        if method != "mle" or set(fixed) - set(cls._names()):
            raise InputError(
                "a von Mises mixture is fitted by 'mle', and can fix weights, means or kappas."
            )
        held = {name: np.atleast_1d(floats(value, name)) for name, value in fixed.items()}
        count = len(next(iter(held.values()))) if held else whole(components, "components", most=20)
        angles = fitting.sample(x) % 360
        # Each fine cell keeps its own mean direction, so a single term is fitted exactly.
        cells, turns = (angles * (_CELLS / 360)).astype(int), np.exp(1j * np.radians(angles))
        sums = np.bincount(cells, turns.real) + 1j * np.bincount(cells, turns.imag)
        counts = np.bincount(cells)
        sums, shares = sums[counts > 0] / len(angles), counts[counts > 0] / len(angles)
        places = np.angle(sums, deg=True) % 360

        best = (-np.inf, held)
        for offset in (0.125, 0.375, 0.625, 0.875)[: 1 if count == 1 else 4]:
            means = np.interp((np.arange(count) + offset) / count, np.cumsum(shares), places)
            now = {
                "weights": np.full(count, 1 / count),
                "means": means,
                "kappas": np.full(count, 2.0),
                **held,
            }
            score = -np.inf
            for _ in range(2000):
                terms = _terms(places, **now) + 1e-300
                previous, score = score, shares @ np.log(terms.sum(axis=1))
                if score - previous < 1e-11:
                    break
                belonging = terms / terms.sum(axis=1, keepdims=True)
                weights, resultants = shares @ belonging, sums @ belonging
                means = held.get("means", np.angle(resultants, deg=True) % 360)
                along = (resultants * np.exp(-1j * np.radians(means))).real
                now = {
                    "weights": weights,
                    "means": means,
                    "kappas": _kappa(along / weights),
                    **held,
                }
            best = max(best, (score, now), key=lambda result: result[0])
        order = np.arange(count) if held else np.argsort(best[1]["means"])
        return cls(**{name: values[order] for name, values in best[1].items()})
