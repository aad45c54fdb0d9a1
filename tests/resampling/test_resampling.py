import pickle
from itertools import pairwise

import contourx as cx
import numpy as np
import pandas as pd
import plain
import pytest
from contourx import _core
from expected import expects
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.spatial import cKDTree

COLUMNS = {"hs-tz": ["Tm", "Hs"], "wind-wave": ["U10", "Hs"], "general": ["U10", "Hs", "Tm"]}


@pytest.fixture(scope="module", params=COLUMNS)
@expects("held at a shape")
def storms(sea, request):
    return cx.BlockResampler.fit(sea[COLUMNS[request.param]], peak_model=request.param)


def steepness(hs, period):
    return 2 * np.pi * hs / 9.81 / period**2


def rescaled_variables(table, peak_model):
    if peak_model == "wind-wave":
        return table
    height = np.hypot(table.Hs, table.Tm / 2**0.5)
    return table.assign(Hs=height, Tm=steepness(table.Hs, table.Tm))


@given(st.integers(0, 10**6), st.integers(1, 9))
def test_blocks_part_at_the_minima_between_peaks(seed, half_window):
    values = np.random.default_rng(seed).integers(0, 9, 150) * 1.0
    peaks = plain.decluster(values, half_window)
    cuts = [a + 1 + values[a + 1 : b + 1].argmin() for a, b in pairwise(peaks)]
    assert _core.block_starts(values, half_window, np.arange(150)).tolist() == [0, *cuts]


@given(st.integers(0, 10**6), st.integers(2, 4), st.integers(1, 25))
def test_neighbours_equal_those_of_ckdtree(seed, dimensions, count):
    random = np.random.default_rng(seed)
    scores, drawn = (
        random.laplace(size=(300, dimensions)),
        2 * random.laplace(size=(50, dimensions)),
    )
    library = _core.BlockResampler(np.ones((300, dimensions)), np.arange(300), scores)
    expected = cKDTree(scores).query(drawn, range(1, count + 1))[1]
    assert [library.nearest(point, count).tolist() for point in drawn] == expected.tolist()
    chosen = library.plan(
        np.ones((3000, dimensions)), count, seed, np.tile(drawn[0], (3000, 1)), 2
    )[0]
    assert np.bincount(chosen, minlength=300)[expected[0]] == pytest.approx(3000 / count, rel=0.45)


@settings(max_examples=5)
@given(st.integers(0, 10**6))
def test_each_block_has_the_drawn_peaks(storms, seed):
    table, blocks = storms.simulate(3, seed=seed, return_blocks=True)
    peaks = np.maximum.reduceat(
        rescaled_variables(table, storms.peak_model).to_numpy(), blocks.row
    )[:-1]
    assert peaks == pytest.approx(
        storms.sample_peaks(4096, seed=seed).to_numpy()[: len(peaks)], rel=1e-12
    )
    assert peaks == pytest.approx(blocks.iloc[:-1, 3:].to_numpy(), rel=1e-12)


@expects("were rescaled")
def test_a_seed_gives_the_same_years_however_they_are_made(storms):
    whole = storms.simulate(150, seed=2, threads=1)
    assert len(whole) == 150 * 8766
    assert pd.concat(storms.stream(150, chunk_years=7.3, seed=2, threads=3)).equals(whole)
    assert pd.concat(storms.stream(0.2, chunk_years=0.004, seed=2)).equals(whole[:1754])
    totals = storms.accumulate(150, seed=2)
    assert (
        totals.annual_maxima.to_numpy() == whole.to_numpy().reshape(150, 8766, -1).max(axis=1)
    ).all()
    assert (
        np.abs(totals.model.counts - np.histogramdd(whole.to_numpy(), totals.model.edges)[0]).sum()
        <= 4
    )
    assert pickle.loads(pickle.dumps(storms)).simulate(1, seed=2).equals(whole[:8766])
    assert not storms.simulate(1, seed=3).equals(whole[:8766])


def test_simulated_peaks_keep_the_margins_and_dependence(storms):
    drawn, measured = storms.sample_peaks(100_000), storms.blocks.iloc[:, 2:]
    assert drawn.corr("spearman").to_numpy() == pytest.approx(
        measured.corr("spearman").to_numpy(), abs=0.08
    )
    for name, margin in list(storms.margins.items())[
        : 1 if storms.peak_model == "wind-wave" else None
    ]:
        assert stats.kstest(drawn[name], margin.cdf).statistic < 0.01
        assert stats.kstest(measured[name], margin.cdf).pvalue > 0.2
        scores = np.linspace(-6, 12, 50)
        assert margin.to_laplace(margin.from_laplace(scores)) == pytest.approx(scores, abs=1e-7)


def test_gaps_leave_the_rate_of_blocks_right(sea):
    table = sea[["Hs", "Tm"]]
    keep = (np.arange(len(table)) // 1900 % 3 > 0) & (
        np.random.default_rng(0).random(len(table)) > 0.02
    )
    whole, gappy = (cx.BlockResampler.fit(t) for t in (table, table[keep]))
    assert gappy.blocks_per_year == pytest.approx(whole.blocks_per_year, rel=0.1)
    # The lone missing hours are filled, and the long gaps are not.
    assert gappy.blocks.states.sum() == pytest.approx(
        np.sum(np.arange(len(table)) // 1900 % 3 > 0), abs=5
    )
    times = table.index[keep]
    after_gaps = times[1:][np.diff(times) > np.timedelta64(5, "D")]
    assert after_gaps.isin(gappy.blocks.start).all()


def test_conditional_model_recovers_known_parameters():
    random = np.random.default_rng(0)
    x = random.laplace(size=200_000)
    z = random.normal([0.3, -1], [0.7, 1.2], (len(x), 2))
    model = cx.ConditionalExtremes.fit(
        x, [0.7, -0.2] * x[:, None] + np.abs(x[:, None]) ** [0.3, 0.1] * z
    )
    assert [*model.alpha, *model.beta] == pytest.approx([0.7, -0.2, 0.3, 0.1], abs=0.025)
    drawn = model.sample(np.full(50_000, 5.0))
    assert drawn.mean(axis=0) == pytest.approx([3.5 + 0.3 * 5**0.3, -1 - 5**0.1], abs=0.06)
    assert drawn.std(axis=0) == pytest.approx([0.7 * 5**0.3, 1.2 * 5**0.1], rel=0.03)


def test_piecewise_model_recovers_known_parameters():
    random = np.random.default_rng(0)
    x = random.uniform(0, 3, 12_000)
    thresholds, scales = [2, 3, 3.5, 6], [0.5, 1.2, 0.6, 1]
    tail = stats.genpareto.rvs(-0.2, scale=np.interp(x, range(4), scales), random_state=random)
    y = np.interp(x, range(4), thresholds) + np.where(
        random.random(len(x)) < 0.3, tail, -random.exponential(2, len(x))
    )
    model = cx.PiecewiseLinearGP.fit(x, y, nodes=4, limits=(0, 3), repeats=1)
    assert model.thresholds == pytest.approx(thresholds, abs=0.12)
    assert model.scales == pytest.approx(scales, rel=0.12)
    assert model.shape == pytest.approx(-0.2, abs=0.04)
    assert model.penalty < 100
    assert (y > model.isf(0.03, x)).mean() == pytest.approx(0.03, rel=0.1)


def storm_hours(hs, level):
    above = hs > level
    return above.sum() / (above & ~above.shift(fill_value=False)).sum()


@pytest.mark.parametrize(
    ("name", "period", "published"), [("dataset_a", 20, 7.61), ("dataset_d", 50, 13.52)]
)
def test_benchmark_datasets(request, name, period, published):
    table = request.getfixturevalue(name)
    storms = cx.BlockResampler.fit(table)
    series = storms.simulate(300)
    shares = [0.5, 0.75, 0.9, 0.99, 0.999]
    assert series.quantile(shares).to_numpy() == pytest.approx(
        table.quantile(shares).to_numpy(), rel=0.05
    )
    for column in table:
        rare = storms.diagnostics.marginal(column).query("5e-5 < probability < 1e-3")
        assert rare.fitted.between(rare.lower, rare.upper).all()
        for lag in (1, 6, 24):
            assert series[column].autocorr(lag) == pytest.approx(
                table.asfreq("60min")[column].autocorr(lag), abs=0.05
            )
    level = table.Hs.quantile(0.97)
    assert storm_hours(series.Hs, level) == pytest.approx(storm_hours(table.Hs, level), rel=0.1)
    if "Tz" in table:
        assert steepness(series.Hs, series.Tz).max() < min(
            0.1, 1.15 * steepness(table.Hs, table.Tz).max()
        )
    assert storms.contour(period, years=5000).extent().Hs["max"] == pytest.approx(
        published, rel=0.12
    )


@expects("is negative in", "seasonally lopsided")
def test_bad_input(sea):
    with pytest.raises(cx.InputError, match="blocks in 0.5 years, too few"):
        cx.BlockResampler.fit(sea[["Hs", "Tm"]][:4400])
    with pytest.raises(cx.InputError, match="U10 peaks at -.* cannot be rescaled"):
        cx.BlockResampler.fit(sea[["Hs", "U10"]].assign(U10=sea.U10 - 9), peak_model="general")
    with pytest.raises(cx.InputError, match="is a direction"):
        cx.BlockResampler.fit(sea)
    with pytest.raises(cx.InputError, match="GiB of memory. Use stream"):
        cx.BlockResampler.fit(sea[["Hs", "Tm"]]).simulate(1e7)


@expects("held at a shape")
def test_far_rescaling_is_warned_of(sea):
    with pytest.warns(cx.ExtrapolationWarning, match="rescaled by more than 1.5"):
        cx.BlockResampler.fit(sea[["U10", "Hs"]], peak_model="general", neighbours=90).simulate(50)


@expects("held at a shape", "lies far beyond")
def test_plots(sea):
    plots = cx.BlockResampler.fit(sea[["U10", "Hs"]]).diagnostics.plot
    figures = [
        plots.thresholds(),
        plots.peaks(),
        plots.marginal(years=20),
        plots.contours([1], years=50),
        plots.piecewise(),
    ]
    assert [sum(ax.has_data() for ax in figure.axes) for figure in figures] == [6, 1, 2, 1, 4]


def test_a_third_variable_leaves_the_periods_as_they_are(celtic):
    two, three = (
        cx.BlockResampler.fit(celtic[names]).contour(20, years=2000).extent().Tm["max"]
        for names in (["Hs", "Tm"], ["U10", "Hs", "Tm"])
    )
    assert three == pytest.approx(16.6, abs=0.4) and three == pytest.approx(two, rel=0.05)


def test_a_contour_is_smoother_than_its_histogram(sea):
    storms = cx.BlockResampler.fit(sea[["Hs", "Tm"]])
    rough = cx.iform(storms.empirical_model(2000), 10, n_points=360)
    smooth = storms.contour(10, years=2000)
    bends = [np.abs(np.diff(own.vertices[:, 1], 2)).sum() for own in (rough, smooth)]
    assert bends[1] < bends[0] / 5
    assert smooth.area == pytest.approx(rough.area, rel=0.02)
