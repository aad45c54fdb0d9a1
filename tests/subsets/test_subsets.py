"""Sectors and months, where each sector's true levels are known."""

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from expected import expects

SCALES, SHARES, DAYS = np.array([1.0, 0.6, 0.8, 1.2]), np.array([0.4, 0.3, 0.2, 0.1]), 365.25


@pytest.fixture(scope="module")
def days():
    """Independent days, with an exponential Hs whose scale follows the sector."""
    random = np.random.default_rng(0)
    sector = random.choice(4, n := int(200 * DAYS), p=SHARES)
    columns = {
        "Hs": random.exponential(SCALES[sector]),
        "direction": (90 * sector + random.uniform(-45, 45, n)) % 360,
    }
    return pd.DataFrame(columns, pd.date_range("1900", periods=n, freq="D"))


def true_rates(subsets, period):
    table = subsets.table[subsets.table.return_period == period]
    return DAYS * SHARES * np.exp(-table.Hs.to_numpy()[:4] / SCALES)


def sectors(days, basis):
    return cx.by_sector(
        days, "direction", sectors=4, return_periods=[2], basis=basis, separation=0, exceedance=0.02
    )


def test_each_sector_alone_has_the_return_period(days):
    found = sectors(days, "alone")
    assert true_rates(found, 2) == pytest.approx([1 / 2] * 4, rel=0.25)
    assert found.table.Hs[:4].max() <= found.table.Hs.iloc[-1]


def test_sectors_together_keep_the_omnidirectional_probability(days):
    assert true_rates(sectors(days, "together"), 2).sum() == pytest.approx(1 / 2, rel=0.2)
    capped = sectors(days, "together-capped")
    assert capped.multiple == 2 and capped.table.Hs[:4].max() <= capped.table.Hs.iloc[-1] + 1e-9


@expects("deserve doubt")
def test_a_month_keeps_calendar_years(days):
    found = cx.by_month(days[["Hs"]], return_periods=[2], separation=0, exceedance=0.02).table
    rates = DAYS / 12 * (SHARES * np.exp(-found.Hs.to_numpy()[:12, None] / SCALES)).sum(axis=1)
    assert rates.mean() == pytest.approx(1 / 2, rel=0.1)


@expects(
    "convex hull",
    "deserve doubt",
    "lies far beyond",
    "mild sea states exceed",
    "ran to its limit",
    "stand apart",
)
@pytest.mark.parametrize("method", [None, "iform"])
def test_thin_and_empty_sectors(sea, method, tmp_path):
    table = sea[["Hs", "Tm"]][::3].assign(direction=0.877 * sea.dir_rel)
    found = cx.by_sector(table, "direction", sectors=8, return_periods=[1, 10], method=method)
    rows = found.table.set_index(["sector", "return_period"])
    assert rows.note["270°", 10].startswith("empty") and np.isnan(rows.Hs["270°", 10])
    assert "borrows" in rows.note["180°", 10] and 0 < rows.Hs["180°", 10] < rows.Hs["0°", 10]
    assert rows.Hs.max() == pytest.approx(rows.Hs["all directions", 10])
    ax = found.plot().axes[0]
    assert ax.get_theta_offset() == np.pi / 2 and ax.get_theta_direction() == -1
    found.save(tmp_path / "sectors.xlsx")
    assert pd.read_excel(tmp_path / "sectors.xlsx", "Peaks").iloc[:, 4].max() == pytest.approx(
        rows.Hs.max()
    )


@expects("deserve doubt")
def test_nora10(data):
    table = cx.read(data / "nora10.txt.gz", ["Hs", "Tm", "DIRM"])
    for found in (cx.by_sector(table, "DIRM"), cx.by_month(table[["Hs", "Tm"]])):
        heights = found.table.Hs.to_numpy().reshape(13, 3)
        assert (np.diff(heights) > 0).all() and (heights <= heights[-1] + 1e-9).all()
