"""Sites that are each read as `read` would: a file for each, or each place of a long table."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import DataWarning, InputError, collected_warnings, warn
from .._base.units import kind_of
from .._data.record import TimedColumns
from .._reading.joining import in_unit
from .._reading.places import Places, SeveralPlaces, apart
from .._reading.read import read_files
from .._reading.sheet import Options, Place
from .._reading.sources import text_of
from .base import Batch, Loader, Sites, fingerprint_of, stamps_of

_MOST_TRIED = 20
_MOST_PLACES = 2000  # Each reads the whole file.
_USUAL_UNITS: dict[Any, str] = {"length": "m", "time": "s", "speed": "m/s", "angle": "deg"}
_Site = tuple[Sequence[Path], Options]


def _table(site: _Site, units: dict[str, str], own_place: bool) -> TimedColumns:
    """Under the run's names and in its units, whatever this site's own are."""
    paths, options = site
    table = read_files(paths, options)
    stated = table.attrs["units"]
    if (
        own_place
        and options.point
        and apart(Place(*table.attrs["point"]), Place(*options.point)) > 1
    ):
        table = table * np.nan  # It has no data, so a neighbour was read.
    # Where the first site states no unit, it is taken to be in metres, seconds, m/s and degrees.
    units = {
        name: unit or _USUAL_UNITS.get(kind_of(stated.get(own, "")), stated.get(own, ""))
        for own, (name, unit) in zip(table.columns, units.items(), strict=True)
    }
    doubts: list[str] = []
    columns = {
        name: in_unit(name, table[own].to_numpy(), stated.get(own, ""), unit, doubts, [])
        for own, (name, unit) in zip(table.columns, units.items(), strict=True)
    }
    for text in doubts:
        warn(text, DataWarning)
    attrs = table.attrs | {"units": {name: unit for name, unit in units.items() if unit}}
    return TimedColumns(
        table.index.to_numpy("M8[ms]"), np.array(list(columns.values())), list(columns), attrs
    )


def _loaders(sites: Sequence[_Site], units: dict[str, str], own_place: bool) -> list[Loader]:
    return [functools.partial(_table, site, units, own_place) for site in sites]


def _places_in(path: Path, options: Options) -> Places | None:
    try:
        with collected_warnings():
            read_files(path, options)
    except InputError as error:
        return error.places if isinstance(error, SeveralPlaces) else None
    return None


class FileSites(Sites):
    dims = ("site",)

    def __init__(self, paths: Sequence[Path], options: Options) -> None:
        labels = [text_of(path.name) for path in paths]
        self._paths, self._options = [path.resolve() for path in paths], options
        self._sites: list[_Site] = [([path], options) for path in self._paths]
        self.coords: dict[str, Any] = {"site": labels}
        places = _places_in(paths[0], options)
        self.by_place = bool(places and _places_in(paths[-1], options) if paths[1:] else places)
        if places and self.by_place:
            self._take_places(places, labels[0])
        self.shape = (len(self._sites),)
        self.ranges = [range(k, k + 1) for k in range(len(self._sites))]
        self._units = self._common_units()
        self.names = list(self._units)

    def _take_places(self, places: Places, label: str) -> None:
        if len(places) > _MOST_PLACES:
            raise InputError(
                f"{label} holds {len(places):,} places in a form that is read whole for each, and"
                f" the limit is {_MOST_PLACES:,}. Unpack it, or save it as a NetCDF grid."
            )
        each = [places[j] for j in range(len(places))]
        self._sites = [
            (self._paths, replace(self._options, station=own.name or None, point=None if own.name else own.point))
            for own in each
        ]  # fmt: skip
        self.coords = {"site": [own.name or str(own) for own in each]}
        if places.located:
            self.coords["latitude"] = ("site", places.latitudes)
            self.coords["longitude"] = ("site", places.longitudes)

    def _common_units(self) -> dict[str, str]:
        """The first site that can be read gives the variables their names and units."""
        failures = []
        for paths, options in self._sites[:_MOST_TRIED]:
            try:
                with collected_warnings():
                    table = read_files(paths, options)
            except InputError as error:
                failures.append(error)
                continue
            return {name: table.attrs["units"].get(name, "") for name in table.columns}
        if not all(isinstance(name, str) for name in self._options.wanted or ()):
            raise failures[0]
        return dict.fromkeys(map(str, self._options.wanted or ()), "")

    def fingerprint(self) -> str:
        return fingerprint_of(stamps_of(self._paths), self._options)

    def batch(self, sites: range, scratch: Path) -> Batch:
        own = self._sites[sites.start : sites.stop]
        return functools.partial(_loaders, own, self._units, self.by_place)
