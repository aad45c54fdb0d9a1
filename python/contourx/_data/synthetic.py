"""A made-up wind and wave record, for the demo, the tests and the benchmarks."""

import numpy as np
import pandas as pd

from .._base.arguments import HOURS_PER_YEAR, Array, Seed, generator, number
from .derive import period_at_steepness


def _weather(random: np.random.Generator, size: int, memory: float) -> Array:
    """Smooth standard normal noise that forgets in about `memory` hours."""
    return _follow(random.normal(size=size), memory / 2, 2, keep_variance=True)


def _follow(values: Array, delay: float, order: int = 1, keep_variance: bool = False) -> Array:
    """The response of a lagging system, around a circle of time."""
    gain = (1 + 2j * np.pi * delay * np.fft.rfftfreq(len(values))) ** -float(order)
    if keep_variance:
        gain /= np.sqrt(np.mean(np.abs(gain) ** 2))
    return np.fft.irfft(np.fft.rfft(values) * gain, len(values))


def synthetic_record(years: float = 31, *, seed: Seed = 0, direction: bool = False) -> pd.DataFrame:
    """Hourly U10, Hs, dir_rel and Tm with storms, seasons and serial correlation.

    It resembles an exposed mid-latitude site, but describes no real place. Do not design with it.
    `direction` adds MWD, the compass direction that the waves come from.

    Args:
        years: Its length.
        seed: For the random numbers. The same seed gives the same result.
        direction: Whether to add MWD.

    Returns:
        The time series, in metres, seconds, m/s and degrees.
    """
    random = generator(seed)
    rows = round(number(years, "years", 0, 2000) * HOURS_PER_YEAR)
    size = -(-rows // 8192) * 8192
    winter = np.cos(2 * np.pi * (np.arange(size) / HOURS_PER_YEAR - 0.04))
    wind = np.array([_weather(random, size, 26) + 0.13 * _weather(random, size, 3) for _ in "xy"])
    wind = (wind + np.c_[[0.55, 0.2]]) * 4.3 * (1 + 0.2 * winter)
    speed = np.hypot(*wind)

    sea = np.array([_follow(speed * part, 4) for part in wind])
    sea_hs = 0.0115 * np.hypot(*sea) + 0.02 * _follow(speed, 4) + 0.02
    swell_hs = 0.8 * np.exp(0.35 * _weather(random, size, 50) + 0.3 * winter)
    swell_period = 8.5 * np.exp(0.15 * _weather(random, size, 40) + 0.08 * winter)
    sea_period = period_at_steepness(sea_hs, 0.048 * np.exp(0.08 * _weather(random, size, 20)))
    energy = sea_hs**2 + swell_hs**2

    heading = sea_hs**2 * np.exp(1j * np.arctan2(sea[1], sea[0]))
    heading += swell_hs**2 * np.exp(0.5j * _weather(random, size, 80))
    columns = {
        "U10": speed,
        "Hs": np.sqrt(energy),
        "dir_rel": np.abs(np.angle(heading / (wind[0] + 1j * wind[1]), deg=True)),
        "Tm": energy / (sea_hs**2 / sea_period + swell_hs**2 / swell_period),
    }
    units = {"U10": "m/s", "Hs": "m", "dir_rel": "deg", "Tm": "s"}
    if direction:
        columns["MWD"], units["MWD"] = (270 - np.angle(heading, deg=True)) % 360, "deg"
    times = pd.date_range("1990-01-01", periods=rows, freq="60min", unit="s", name="time")
    table = pd.DataFrame({name: values[:rows] for name, values in columns.items()}, index=times)
    table.attrs["units"] = units
    return table
