import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._data.doubts import doubts_about
from contourx._data.record import as_record
from expected import expects


def fault_doubts(record):
    kinds = ("outlier", "too_steep", "wrong_unit")
    return [doubt.text for doubt in doubts_about(record) if doubt.kind in kinds]


@pytest.fixture
def table(sea):
    return sea[["U10", "Hs", "Tm"]][:20_000].copy()


def test_a_sound_record_loses_nothing(table):
    assert cx.drop_spikes(table).equals(table)


@expects("convex hull", "held at a shape")
@pytest.mark.parametrize(
    ("name", "rows", "value"),
    [("Hs", [5000], 97), ("Hs", [0], 40), ("Hs", [5000, 5001], 60), ("U10", [5000], 80)],
)
@pytest.mark.parametrize("every", [1, 3])
def test_a_spike_is_named_and_dropped(table, name, rows, value, every):
    table = table[::every].copy()
    table.loc[table.index[rows], name] = value
    with pytest.warns(cx.DataWarning, match=f"'{name}' has a lone spike.*{table.index[rows[0]]}"):
        cx.DirectIFORM.fit(table, directions=[[1, 1, 1]])
    with pytest.warns(cx.DataWarning, match="taken as gaps"):
        kept = cx.drop_spikes(table)
    assert kept.index[kept[name].isna()].equals(table.index[rows])
    assert kept.isna().sum().sum() == len(rows)


@pytest.mark.parametrize("every", [1, 3, 6, 12])
def test_a_hurricane_is_no_spike(table, every):
    storm = 15 * np.exp(-np.abs(np.arange(len(table)) - 6000) / 6)
    table["Hs"] += storm
    table["Tm"] += 0.7 * storm
    assert fault_doubts(as_record(table[::every])) == []


def test_an_impossible_steepness(table):
    table.loc[table.index[900], "Tm"] = np.sqrt(2 * np.pi * table.Hs.iloc[900] / 9.81 / 0.2)
    in_feet = table.assign(Hs=table.Hs / 0.3048)
    assert "state their units" in fault_doubts(as_record(in_feet))[0]
    in_feet.attrs["units"] = {"Hs": "ft"}
    for own in (table, in_feet):
        (doubt,) = fault_doubts(as_record(own))
        assert f"steepness of up to 0.2, where no sea exceeds 0.12, at {table.index[900]}." in doubt


def test_real_buoys(data):
    def doubts(site):
        return " ".join(
            fault_doubts(as_record(cx.read(data / f"sites/{site}.csv.gz", ["Hs", "T"])))
        )

    hawaii = doubts("ndbc51002")
    assert "1998-08-27" in hawaii
    assert "1994-07-22" not in hawaii
    assert "steepness" in doubts("coffs")


@pytest.mark.parametrize("jitter", [0, 60])
@pytest.mark.parametrize("share", [0.1, 0.7])
def test_a_buoy_that_samples_faster_in_storms(table, jitter, share):
    hourly = table[["Hs"]]
    kept = hourly[(np.arange(len(hourly)) % 3 == 1) | (hourly.Hs > hourly.Hs.quantile(1 - share))]
    shifts = np.random.default_rng(0).integers(-jitter, jitter + 1, len(kept))
    with pytest.warns(cx.DataWarning, match="often faster"):
        record = as_record(kept.set_axis(kept.index + pd.to_timedelta(shifts, "s")))
    assert record.step == 3
    assert record.values[-6000:-1, 0].mean() == pytest.approx(hourly.Hs[1::3][-6000:].mean(), 1e-3)


def test_scattered_gaps_are_no_slower_step(table):
    assert as_record(table.sample(frac=0.5, random_state=0)).step == 1


@expects("lone spike")
def test_a_period_that_doubles_for_one_hour_past_all_others_is_a_spike(sea):
    table = sea[["Hs", "Tm"]].copy()
    row = table.index[np.abs(table.Tm - 0.7 * table.Tm.max()).argmin()]
    table.loc[row, "Tm"] *= 2
    assert cx.drop_spikes(table).Tm.isna().to_numpy().nonzero()[0] == [table.index.get_loc(row)]
