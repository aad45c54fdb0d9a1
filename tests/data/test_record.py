import warnings

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import xarray
from contourx._data.record import as_record
from expected import expects
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats


def levels(table, **options):
    return cx.DirectIFORM.fit(table, resolution=2, **options).return_values(5)


@pytest.fixture(scope="module")
def table(sea):
    return sea[["U10", "Tm"]]


@expects("convex hull")
@settings(max_examples=15)
@given(st.integers(0, 10**6), st.floats(0, 0.7), st.integers(0, 20_000))
def test_leaving_rows_out_is_the_same_as_nan(table, seed, share, longest):
    keep = np.random.default_rng(seed).random(len(table)) > share
    keep[9000 : 9000 + longest] = False
    blanked = table.assign(Tm=table.Tm.where(keep))
    assert (levels(table[keep]) == levels(blanked)).all()
    assert (levels(table[keep]) == levels(blanked.to_numpy(), time_step="1h")).all()


def test_stamps_that_move_or_wander(table):
    minutes = np.where(np.arange(len(table)) > 20_000, -10, 0)
    jitter = np.random.default_rng(0).integers(-90, 90, len(table))
    for offsets in (minutes * 60, jitter):
        moved = table.set_axis(table.index + pd.to_timedelta(offsets, "s"))
        assert (levels(moved) == levels(table)).all()


def test_faster_stretches_are_thinned_and_reported(table):
    extra = table[5000:20_000] + 50
    extras = [extra.set_axis(extra.index + pd.Timedelta(minutes=m)) for m in range(10, 60, 10)]
    with pytest.warns(cx.DataWarning, match="75,000 of .* rows were dropped"):
        assert (levels(pd.concat([table, *extras])) == levels(table)).all()


def test_slower_stretches_are_reported(table):
    with pytest.warns(cx.DataWarning, match="sampled every 3 h.*time_step='3 h'"):
        as_record(pd.concat([table[:12_000:3], table[12_000:]]))


def test_a_mistyped_year_takes_no_room(table):
    times = table.index.to_numpy().copy()
    times[100] = np.datetime64("9990-01-05T04")
    with pytest.warns(cx.DataWarning, match="9990.*mistyped year"):
        fit = cx.DirectIFORM.fit(table.set_axis(pd.DatetimeIndex(times)), resolution=2)
    assert fit.years == pytest.approx(6 + 1 / 8766)  # The row leaves a short gap behind.
    assert len(fit.diagnostics.extremogram("U10")) == 241


def test_other_containers(table):
    expected = levels(table)
    for other in (
        table.to_xarray(),
        table.reset_index(),
        table.tz_localize("UTC").tz_convert("CET"),
        table[::-1],
    ):
        assert (levels(other) == expected).all()


@expects("convex hull")
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t: t.assign(U10=t.U10.mask(t.U10 < 0.3, 99)), "'U10' is 99 in .* fill value"),
        (lambda t: t.assign(Tm=t.Tm.mask(t.U10 < 0.3, -999)), "'Tm' is -999 in .* fill value"),
        (lambda t: t.assign(Tm=t.Tm - 4), "'Tm' is negative"),
        (lambda t: t.assign(Tm=t.Tm.mask(t.U10 < 0.3, 0)), "'Tm' is 0 in"),
        (lambda t: t.assign(Tm=1.1 ** np.round(np.log(t.Tm) / np.log(1.1))), "distinct values"),
        (lambda t: t[(t.index.month > 4) | (t.index.year > 1994)], "seasonally lopsided"),
    ],
)
def test_fits_warn_of_doubts(table, change, words):
    with pytest.warns(cx.DataWarning, match=words):
        cx.DirectIFORM.fit(change(table), directions=[[1, 1]])


def test_a_sound_record_raises_no_doubt(sea):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cx.DirectIFORM.fit(
            sea.assign(dir_rel=sea.dir_rel.clip(upper=99)), space="wind-wave", resolution=2
        )


def test_debin_restores_a_smooth_distribution():
    smooth = np.random.default_rng(0).lognormal(2, 0.25, 50_000)
    stepped = 1.1 ** np.round(np.log(smooth) / np.log(1.1))
    spread = cx.debin(stepped, seed=1)
    assert np.abs(np.log(spread / stepped)).max() <= np.log(1.1) / 2 + 1e-9
    assert stats.ks_2samp(smooth, spread).statistic < 0.01
    assert (spread == cx.debin(stepped, seed=1)).all()


def test_relative_direction():
    wind, waves = [350, 90, 0], [10, 270, 270]
    assert cx.relative_direction(wind, waves, wind="from", waves="from").tolist() == [20, 180, 90]
    signed = cx.relative_direction(wind, waves, wind="from", waves="towards", fold=False)
    assert signed.tolist() == [-160, 0, 90]
    with pytest.raises(cx.InputError, match="999"):
        cx.relative_direction([999], [0], wind="from", waves="from")


def test_pyarrow_times(sea):
    table = sea[["Hs"]][:100].reset_index().astype({"time": "timestamp[us][pyarrow]"})
    for own in (table, table.set_index("time")):
        assert as_record(own).times().equals(sea.index[:100])


def test_a_calendar_in_which_every_year_leaps():
    times = xarray.date_range("2001-02-27", periods=5, freq="D", calendar="all_leap")
    with pytest.warns(cx.DataWarning, match="29 February that never was"):
        record = as_record(xarray.Dataset({"Hs": ("time", np.arange(5.0))}, {"time": times}))
    assert record.times().day.tolist() == [27, 28, 1, 2] and record.values[:, 0].tolist() == [
        0,
        1,
        3,
        4,
    ]
