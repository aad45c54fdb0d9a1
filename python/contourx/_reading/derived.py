"""Columns that a file lacks, and that follow from those it has."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import key, quantity
from . import providers
from .providers import is_like
from .sheet import Field
from .wind import with_wind

_FEWEST_FREQUENCIES = 8
_SEA_STATE = {"Hs": "m", "Tp": "s", "Tz": "s", "Te": "s"}


def with_derived(fields: Sequence[Field]) -> list[Field]:
    """Adds the wind from its components, and the sea state from a peak frequency or from spectra."""
    found = with_wind(fields)
    present = {quantity(field.name) for field in fields}
    for field in (*_from_frequency(fields), *_from_spectra(fields)):
        # A column called tp may be rain, so it does not keep the period from being worked out.
        if field.name not in {other.name for other in found} and (field.name == "Tp" or field.name.lower() not in present):  # fmt: skip
            found.append(field)
    return found


def _from_frequency(fields: Sequence[Field]) -> list[Field]:
    for j, field in enumerate(fields):
        if any(
            is_like(providers.PEAK_FREQUENCY, key(text)) for text in (field.name, field.described)
        ):
            angular = "rad" in field.unit.lower() or "omega" in field.name.lower()
            formula = partial(_period, 2 * np.pi if angular else 1)
            return [Field("Tp", "s", field.axis, parts=(j,), formula=formula)]
    return []


def _period(cycle: float, columns: Sequence[Array]) -> Array:
    return cycle / np.where(columns[0] > 0, columns[0], np.nan)


def _from_spectra(fields: Sequence[Field]) -> list[Field]:
    bands = {
        j: float(found[1].replace(",", "."))
        for j, field in enumerate(fields)
        if (found := re.fullmatch(providers.SPECTRAL_BAND, field.name, re.IGNORECASE))
        and is_like(providers.SPECTRAL_UNITS, key(field.unit))
    }
    frequencies = tuple(bands.values())
    if len(bands) < _FEWEST_FREQUENCIES or not (np.diff(frequencies) > 0).all():
        return []
    if not (0 < frequencies[0] < 0.1 and 0.2 < frequencies[-1] < 2.1):
        return []
    axis = fields[next(iter(bands))].axis
    return [
        Field(name, unit, axis, parts=tuple(bands), formula=_OfSpectra(name, frequencies))
        for name, unit in _SEA_STATE.items()
    ]


@dataclass(frozen=True)
class _OfSpectra:
    """A parameter of densities in m²/Hz. Each band reaches halfway to its neighbours."""

    name: str
    frequencies: tuple[float, ...]

    def __call__(self, columns: Sequence[Array]) -> Array:
        densities, f = np.array(columns), np.array(self.frequencies)
        measured = ~np.isnan(densities).all(axis=1)
        if measured.sum() < _FEWEST_FREQUENCIES:
            return np.full(densities.shape[1], np.nan)
        densities, f = densities[measured], f[measured]
        means = np.nanmean(densities, axis=1)
        # Directions and their coefficients come in tables of the same shape.
        if means.max() > 0 and (means[-1] > 0.3 * means.max() or means.min() < 0):
            raise InputError(
                f"its columns are frequencies, but do not hold wave spectra in m²/Hz, so {self.name}"
                " cannot be worked out. Give the file of spectral densities."
            )

        def moment(order: int) -> Array:
            return (np.gradient(f) * f**order) @ densities

        m0 = moment(0)
        if self.name == "Hs":
            return 4 * np.sqrt(m0)
        m0 = np.where(m0 > 0, m0, np.nan)
        if self.name == "Tp":
            return np.where(np.isnan(m0), np.nan, 1 / f[densities.argmax(axis=0)])
        return np.sqrt(m0 / moment(2)) if self.name == "Tz" else moment(-1) / m0
