import contourx as cx
import numpy as np
import plain
import pytest
from contourx import _core
from contourx._data.record import as_record
from expected import expects
from hypothesis import given
from hypothesis import strategies as st


def time_doubts(record):
    return [doubt.message for doubt in _core.time_doubts(record.core)]


@given(st.lists(st.integers(1, 20), min_size=1, max_size=30), st.sampled_from([0.5, 1, 3, 12]))
def test_short_gaps_count_and_long_ones_do_not(steps, step):
    values = np.full(sum(steps), np.nan)
    values[np.cumsum(steps) - 1] = np.cumsum(steps)
    record = as_record(values, step)
    seen = 1 + sum(n if (n - 1) * step < 12 else 1 for n in steps[1:])
    assert record.years * 8766 == pytest.approx(seen * step)
    filled = record.core.without_short_gaps()
    assert len(filled.slots) == seen and filled.values[:, 0] == pytest.approx(filled.slots + 1)


@given(st.lists(st.integers(0, 9) | st.just(np.nan), max_size=90), st.integers(0, 9))
def test_the_probes_peaks_are_those_of_plain_declustering(values, floor):
    values = np.array([*values, 5.0, 1.0])
    record = as_record(values, "12h")
    probes = _core.Probes(_core.Space(1, [], []), record.core)
    floors = probes.directions[:, 0] * (floor + 0.5 - probes.center) / probes.spread
    rows, _ = probes.peaks(floors, 1)[probes.directions.argmax()]
    assert record.slots[rows].tolist() == [
        i for i in plain.decluster(values, 4) if values[i] > floor
    ]


def test_every_third_hour_missing(celtic):
    holed = celtic.Hs[np.arange(len(celtic)) % 3 > 0]
    assert cx.return_value(holed, 1, time_step="1h") == pytest.approx(
        cx.return_value(celtic.Hs, 1), rel=0.01
    )


def test_scattered_gaps_do_not_shorten_resampled_storms(dataset_d):
    holed = dataset_d[np.random.default_rng(0).random(len(dataset_d)) > 0.3]
    whole, fit = (cx.BlockResampler.fit(table) for table in (dataset_d, holed))
    assert fit.blocks_per_year == pytest.approx(whole.blocks_per_year, rel=0.05)
    blocks = fit.simulate(100, return_blocks=True)[1]
    assert len(blocks) / 100 == pytest.approx(whole.blocks_per_year, rel=0.05)


@expects("held at a shape")
@pytest.mark.parametrize(
    ("months", "years", "words"),
    [([12, 1, 2], 9999, "nothing in Dec–Feb. The months beside it are stormy for Hs, so return values are probably too low"),
     ([7], 9999, "nothing in Jul. If that time has storms of its own, such as hurricanes, return values are too low"),
     ([1, 2, 11], 1994, "in Jan–Feb, Nov. That is a stormy time for Hs, so return values are too low"),
     ([6, 7, 8], 1994, "in Jun–Aug. That is a calm time for Hs, so return values are too high")],
)  # fmt: skip
def test_missing_months_are_named_with_the_bias(sea, months, years, words):
    table = sea[~(sea.index.month.isin(months) & (sea.index.year < years))]
    with pytest.warns(cx.DataWarning, match=words):
        cx.return_value(table.Hs, 1)


def test_an_array_is_judged_by_position_in_the_year(sea):
    assert time_doubts(as_record(sea.Hs.to_numpy(), 1)) == []
    values = sea.Hs.where(~sea.index.month.isin([8, 9])).to_numpy()
    with pytest.warns(cx.DataWarning, match="days 213–273 of each year"):
        cx.return_value(values, 1, time_step=1)


def test_a_buoy_that_is_lifted_every_winter(data):
    (doubt,) = time_doubts(as_record(cx.read(data / "ndbc45004-no-winters.csv.gz", ["Hs"])))
    assert "Dec–Apr" in doubt and "too low" in doubt
