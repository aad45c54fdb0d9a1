"""Choosing one place from a file of several, and telling places apart."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .sheet import NothingHere, Options, Place, some_of

_EARTH_RADIUS_KM = 6371
MOORING_KM = 2  # A buoy swings so far on its mooring.
SAME_SITE_KM = 25  # It may be laid again so far off.
FAR_KM = 100


class SeveralPlaces(InputError):
    """A file holds several places, and none was chosen."""

    def __init__(self, places: "Places") -> None:
        self.places = places
        if len(places) > 8 and places.located and not places.names[0]:
            south, north = np.nanmin(places.latitudes), np.nanmax(places.latitudes)
            west, east = np.nanmin(places.longitudes), np.nanmax(places.longitudes)
            listed = f", from {south:g} to {north:g}° N and {west:g} to {east:g}° E"
        else:
            listed = ": " + "; ".join(str(places[j]) for j in range(min(len(places), 8)))
            listed += "; and more" * (len(places) > 8)
        ways = ["point=(lat, lon) or --point"] * places.located
        ways += ["station= or --station"] * bool(places.names[0])
        super().__init__(f"it holds {len(places):,} places{listed}. Give {', or '.join(ways)}.")


def distance(latitudes: Array | float, longitudes: Array | float, point: Sequence[float]) -> Array:
    """In km along the surface."""
    lat, lon, (at_lat, at_lon) = np.radians(latitudes), np.radians(longitudes), np.radians(point)
    chord = (
        np.sin((lat - at_lat) / 2) ** 2
        + np.cos(lat) * np.cos(at_lat) * np.sin((lon - at_lon) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(chord, 1)))


def apart(one: Place, other: Place) -> float:
    """In km, or 0 if a position is unknown."""
    return float(distance(*one.point, other.point)) if one.point and other.point else 0.0


class Places:
    """The positions and names of a file's places. Either may be unknown."""

    def __init__(
        self, latitudes: Array | None, longitudes: Array | None, names: Sequence[str] | None = None
    ) -> None:
        unknown = np.full(len(names or ()), np.nan)
        self.latitudes = unknown if latitudes is None else latitudes
        self.longitudes = unknown if longitudes is None else longitudes
        self.names = names or [""] * len(self.latitudes)
        self.located = bool(np.isfinite(self.latitudes + self.longitudes).any())

    def __len__(self) -> int:
        return len(self.latitudes)

    def __getitem__(self, j: int) -> Place:
        position = float(self.latitudes[j]), float(self.longitudes[j])
        return Place(*position, self.names[j], len(self) > 1)

    def distances(self, point: Sequence[float]) -> Array:
        return np.nan_to_num(distance(self.latitudes, self.longitudes, point), nan=np.inf)

    def spacing(self, j: int) -> float:
        """How far a grid's cell is from its neighbours, or at least the extent of one site."""
        around = self.distances((self.latitudes[j], self.longitudes[j]))
        return float(
            np.sort(around[(around > 0) & np.isfinite(around)])[:4].max(initial=SAME_SITE_KM)
        )

    def is_like(self, other: "Places") -> bool:
        ours, theirs = ((own.latitudes, own.longitudes) for own in (self, other))
        return np.array_equal(ours, theirs, equal_nan=True)

    def choose(self, options: Options) -> int:
        """The station that is named, or else the place nearest to the point."""
        if options.station is not None and any(self.names):
            names = [name.casefold() for name in self.names]
            if (wanted := options.station.strip().casefold()) not in names:
                raise NothingHere(
                    f"it has no station {options.station!r}, only {some_of(self.names)}."
                )
            return names.index(wanted)
        if options.point is not None and self.located:
            return int(self.distances(options.point).argmin())
        if len(self) > 1:
            raise SeveralPlaces(self)
        return 0


def nearest(places: Places, targets: Places) -> tuple[Array, Array]:
    """For each target, the nearest of the places and how far off it is in km."""
    from scipy.spatial import KDTree

    def in_space(own: Places, unknown: float) -> Array:
        lat, lon = np.radians(own.latitudes), np.radians(own.longitudes)
        points = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        return _EARTH_RADIUS_KM * np.nan_to_num(points, nan=unknown)

    away, found = KDTree(in_space(places, 9)).query(in_space(targets, -9))
    return found, away


def places_of_rows(
    times: Array | None,
    latitudes: Array | None,
    longitudes: Array | None,
    stations: pd.Series | None,
    options: Options,
    warnings: list[str],
) -> tuple[Places, Array] | None:
    """A long table's places, and each row's. None if it says nothing of them."""
    if stations is not None and stations.dtype.kind == "f" and (stations % 1 > 0).any():
        stations = None  # A column called "buoy" may hold the buoy's measurements.
    if latitudes is not None and longitudes is not None:
        known = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 360)
        known &= (latitudes != 0) | (longitudes != 0) | _share_times(times)  # 0, 0 is a lost fix.
        spots = np.where(known, latitudes + 1j * longitudes, np.nan)
    elif stations is not None:
        spots = np.full(len(stations), np.nan, complex)
    else:
        return None

    names: list[str] = []
    which = np.zeros(len(spots), np.int64)
    if stations is not None and stations.notna().any():
        which, labels = pd.factorize(stations.ffill().bfill())
        names = [station_name(label) for label in labels]
    if np.isfinite(spots).any() and (len(names) < 2 or _in_turn(times, which)):
        by_position = _by_position(times, spots, warnings)
        if len(names) < 2:
            which, names = by_position, names if by_position.max() == 0 else []
        elif by_position.max() == 0 and options.station is None:
            warnings.append(f"{some_of(names)} follow one another at one site, and are joined.")
            which, names = by_position, []
    middles = pd.DataFrame(
        {"lat": spots.real, "lon": np.where(np.isnan(spots), np.nan, spots.imag)}
    )
    middles = middles.groupby(which).quantile(0.5, interpolation="lower")
    places = Places(middles["lat"].to_numpy(), middles["lon"].to_numpy(), names or None)
    return (places, which) if places.located or names else None


def station_name(station: object) -> str:
    if isinstance(station, bytes):
        station = station.decode(errors="replace")
    return f"{station:.12g}" if isinstance(station, float) else str(station).strip()


def _share_times(times: Array | None) -> bool:
    """Whether far more rows repeat a time than overlapping deployments would explain."""
    if times is None or (times[1:] > times[:-1]).all():
        return False
    return bool(pd.Index(times).duplicated().mean() > 0.1)


def _in_turn(times: Array | None, which: Array) -> bool:
    """Whether each station's record ends before the next begins."""
    spans = pd.Series(times).groupby(which).agg(["min", "max"]).sort_values("min").to_numpy()
    return bool((spans[1:, 0] >= spans[:-1, 1]).all())


def _by_position(times: Array | None, spots: Array, warnings: list[str]) -> Array:
    """Fixed positions that share times are different places. Otherwise a buoy may wander."""
    which, points = pd.factorize(spots)
    which = pd.Series(which).where(which >= 0).ffill().bfill().to_numpy(np.int64)
    if len(points) == 1:
        return which
    shared = _share_times(times)
    if shared and 2 * len(points) <= len(spots) and not _wanders(which):
        return which
    counts, group = np.bincount(which), np.full(len(points), -1)
    offsets = np.zeros(len(points))
    for number in range(200):
        if not (free := group < 0).any():
            break
        centre = points[np.where(free, counts, 0).argmax()]
        away = distance(points.real, points.imag, (centre.real, centre.imag))
        near = free & (away < (MOORING_KM if shared else SAME_SITE_KM))
        group[near], offsets[near] = number, away[near]
    sizes = np.bincount(group[which] + 1)[1:]
    stays = (group >= 0).all() and np.median(offsets[which]) < MOORING_KM
    if stays and (shared or (sizes.max() < 0.95 * len(spots) and np.median(sizes) > 4)):
        return group[which]
    if strays := len(spots) - sizes.max():
        warnings.append(
            f"{strays:,} of {len(spots):,} rows lie over {SAME_SITE_KM} km from the main position."
            " They are kept, so check that the record is of one site."
        )
    return np.zeros(len(spots), np.int64)


def _wanders(which: Array) -> bool:
    """A grid's cells have about as many rows each, and a swinging buoy's fixes have not."""
    counts = np.bincount(which)
    return bool(np.median(counts) < 0.5 * counts.max())


def choose_rows(
    found: tuple[Places, Array] | None, options: Options, filled: Array | None = None
) -> tuple[Array | slice, Place | None]:
    """The rows of the place that is asked for. A point passes over places with no `filled` row."""
    if found is None:
        return slice(None), None
    places, which = found
    chosen = places.choose(options)
    if options.point and options.station is None and filled is not None and filled.any():
        has_data = np.bincount(which, filled, len(places)) > 0
        chosen = int(np.where(has_data, places.distances(options.point), np.inf).argmin())
    return slice(None) if len(places) == 1 else np.flatnonzero(which == chosen), places[chosen]
