"""`contourx.near_cyclones`: which times a tropical cyclone was near, from IBTrACS's tracks."""

import io
from pathlib import Path

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, hours, number, series
from .._base.errors import DataWarning, InputError, warn
from .._base.files import PathLike
from .._base.types import Times
from .assembly import naming
from .layout import first_lines
from .places import distance
from .sheet import check_bytes
from .sources import as_utf8, text_of, unpack

_NEEDED = ("SID", "ISO_TIME", "LAT", "LON")
_HOUR = 3600
_SAME_BASIN_KM = 2000
_LONGEST_STEP = 24 * _HOUR  # Fixes that lie farther apart in time are not joined.


def _table(path: PathLike) -> pd.DataFrame:
    check_bytes(Path(path).stat().st_size)
    text = as_utf8(unpack(Path(path).read_bytes()), None, [])
    lines = first_lines(text)[:50]
    header = next((k for k, line in enumerate(lines) if "ISO_TIME" in line.upper()), 0)

    def is_used(name: str) -> bool:
        return name.strip().upper() in _NEEDED or name.strip().upper().endswith("_WIND")

    try:
        separator = max(",;\t", key=lines[header].count)
        # The basin "NA" is no missing value, and neither is any other text.
        table = pd.read_csv(
            io.BytesIO(text),
            sep=separator,
            skiprows=header,
            usecols=is_used,
            dtype=str,
            na_filter=False,
        )
    except (ValueError, IndexError) as error:
        raise InputError(f"it is no table of tracks ({error}).") from None
    table.columns = table.columns.str.strip().str.upper()
    if lacking := [name for name in _NEEDED if name not in table]:
        raise InputError(f"it has no column {lacking[0]}. Give a CSV file of IBTrACS.")
    return table


def _fixes(table: pd.DataFrame) -> pd.DataFrame:
    """By storm and time, in seconds, degrees and knots."""

    def numbers(name: str) -> pd.Series:
        return pd.to_numeric(table[name].str.strip().str.replace(",", "."), errors="coerce")

    table = table[table["ISO_TIME"].str.contains(r"\d")]  # Not the line of units.
    times = pd.to_datetime(
        table["ISO_TIME"].str.strip(), format="ISO8601", errors="coerce", utc=True
    )
    fixes = pd.DataFrame(
        {"storm": pd.factorize(table["SID"])[0], "lat": numbers("LAT"), "lon": numbers("LON")}
    )
    if not len(fixes):
        raise InputError("it has no tracks.")
    if (bad := times.isna() | fixes.isna().any(axis=1) | (fixes["lat"].abs() > 90)).any():
        row = table[bad].iloc[0]
        raise InputError(
            f"the fix {', '.join(row[list(_NEEDED)])} has no valid ISO time and position. Use the file as IBTrACS gives it."
        )
    fixes["time"] = times.dt.tz_convert(None).to_numpy("M8[s]").astype(np.int64)
    fixes["wind"] = np.nan
    for name in sorted(
        (name for name in table if name.endswith("_WIND")), key=lambda name: name != "WMO_WIND"
    ):
        fixes["wind"] = fixes["wind"].fillna(numbers(name).where(lambda wind: wind > 0))
    return fixes.sort_values(["storm", "time"]).drop_duplicates(["storm", "time"])


def _near_times(
    track: pd.DataFrame, point: tuple[float, float], radius: float, least_wind: float
) -> Array:
    """Each hour of one storm at which it is strong and near. One with no winds at all counts."""
    fixed, known = track["time"].to_numpy(), track.dropna()
    times = np.union1d(fixed, np.arange(fixed[0], fixed[-1], _HOUR))
    after = np.searchsorted(fixed, times)
    times = times[(fixed[after] == times) | (fixed[after] - fixed[after - 1] <= _LONGEST_STEP)]
    longitudes = np.interp(times, fixed, np.unwrap(track["lon"], period=360))
    near = distance(np.interp(times, fixed, track["lat"]), longitudes, point) <= radius
    if len(known):
        near &= np.interp(times, known["time"], known["wind"]) >= least_wind
    return times[near]


def _check_cover(fixes: pd.DataFrame, seconds: Array) -> None:
    """Every basin has cyclones in every year, so a year without any is not in the file."""

    def years(values: Array) -> set[int]:
        return set(np.unique(values.astype("M8[s]").astype("M8[Y]").astype(int) + 1970).tolist())

    covered, needed = years(fixes["time"].to_numpy()), years(seconds)
    lacking = sorted(needed - covered)
    if outside := [year for year in lacking if not min(covered) < year < max(covered)]:
        raise InputError(
            f"its tracks run from {min(covered)} to {max(covered)}, but the record has {len(outside)} year(s) outside"
            f" that, such as {outside[0]}. Give tracks of all the years, or cut the record."
        )
    if lacking:
        warn(
            f"the tracks have no cyclone anywhere in {', '.join(map(str, lacking[:10]))}. If those years are"
            " missing from the file, their cyclones count as ordinary storms.",
            DataWarning,
        )


def near_cyclones(
    times: Times,
    path: PathLike,
    *,
    point: tuple[float, float],
    radius: float = 500,
    window: Duration = "24h",
    least_wind: float = 34,
) -> pd.Series:
    """Mark the times at which a tropical cyclone was near a site, for use as `populations=`.

    Args:
        times: The record's time index. Times without a zone are in UTC.
        path: A CSV file of IBTrACS (Knapp et al., 2010), which may be compressed.
        point: The site's latitude and longitude, in degrees north and east.
        radius: In km, from the site to the cyclone's centre.
        window: A time is marked if a cyclone was within the radius this long before or after it.
        least_wind: The cyclone's sustained wind, in knots. A blank wind is taken from another
            agency, or from along the track.

    Returns:
        True or False for each of the times.

    Raises:
        InputError: If the tracks do not span the record's years, or are of another ocean.
    """
    index = pd.Index(getattr(times, "index", times) if isinstance(times, pd.DataFrame) else times)
    if index.dtype.kind != "M" or index.hasnans or not len(index):
        raise InputError("times must be dates with none missing, such as a table's index.")
    seconds = pd.DatetimeIndex(index).as_unit("s").asi8
    position = series(point, "point")
    if not (len(position) == 2 and (np.abs(position) <= (90, 360)).all()):
        raise InputError(f"point is {point!r}. Give (latitude, longitude) in degrees.")
    site = float(position[0]), float(position[1])
    radius, reach = number(radius, "radius", 0), hours(window, "window", allow_zero=True) * _HOUR
    with naming(text_of(path)):
        fixes = _fixes(_table(path))
        away = distance(fixes["lat"].to_numpy(), fixes["lon"].to_numpy(), site)
        if away.min() > max(_SAME_BASIN_KM, radius):
            raise InputError(
                f"no track comes within {away.min():,.0f} km of {site}. Check the basin, and that west is negative."
            )
        _check_cover(fixes, seconds)
    nearby = fixes[fixes["storm"].isin(fixes["storm"][away < radius + _SAME_BASIN_KM / 2])]
    found = [
        _near_times(track, site, radius, number(least_wind, "least_wind"))
        for _, track in nearby.groupby("storm")
    ]
    passages = np.sort(np.concatenate([np.zeros(0), *found]))
    near = np.searchsorted(passages, seconds + reach, "right") > np.searchsorted(
        passages, seconds - reach
    )
    if not near.any():
        warn(f"no cyclone came within {radius:g} km of {site} during the record.", DataWarning)
    return pd.Series(near, index, name="cyclones")
