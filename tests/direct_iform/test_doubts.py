"""Diagnostics and uncertainty."""

import contourx as cx
import numpy as np
import pytest
from contourx._data.block_bootstrap import BlockBootstrap
from contourx._data.record import as_record
from scipy import stats


def test_celtic_sea_planes_that_touch(celtic_fit):
    table = celtic_fit.diagnostics.directions(50)
    assert table.touches.mean() == pytest.approx(0.76, abs=0.005)
    assert table.shortfall.max() == pytest.approx(0.26, abs=0.005)
    assert table.on_bound.sum() == 6


def test_misfit_is_the_cramer_von_mises_distance(sea_fit):
    row = sea_fit.diagnostics.directions(5).iloc[7]
    levels = sea_fit.diagnostics.tail(row.iloc[:4].to_numpy(float)).level
    model = stats.genpareto(row["shape"], row.threshold, row.scale)
    assert row.misfit == pytest.approx(stats.cramervonmises(levels, model.cdf).statistic)


def test_a_tail_of_two_populations_is_flagged():
    values = np.random.default_rng(0).normal(size=(200_000, 1))
    values[::2000] += 12
    table = cx.DirectIFORM.fit(values, time_step=1).diagnostics.directions(5)
    assert table.fits_badly.tolist() == [False, True]


def test_tables_agree_with_the_fit(sea_fit, sea):
    tables, along = sea_fit.diagnostics, np.argmax(sea_fit.directions[:, 0])
    wind = sea_fit.center[0] + sea_fit.spread[0] * sea_fit.return_values(5)[along]
    assert tables.peaks("U10").index.equals(sea.index[cx.decluster(sea.U10, 48)])
    assert tables.by_angle("U10", "Tm", return_periods=[5])["5y"][0] == pytest.approx(
        sea_fit.return_values(5)[along]
    )
    assert tables.stability(
        "U10", 5, exceedances=[0.1], separations=[48]
    ).return_value.tolist() == pytest.approx([wind] * 2)
    effect = tables.declustering("U10", return_periods=[0.5, 5])
    assert effect.declustered[1] == pytest.approx(wind)
    assert effect.independent[0] > effect.declustered[0]
    tail = tables.tail("U10")
    assert tail.upper[0] == pytest.approx(1 - 0.025 ** (1 / len(tail)))


def test_extremogram_of_a_moving_maximum():
    noise = np.random.default_rng(0).random(400_000)
    values = np.lib.stride_tricks.sliding_window_view(noise, 4).max(axis=1)
    table = cx.DirectIFORM.fit(values, time_step=1).diagnostics.extremogram(
        0, exceedances=[0.01], max_lag=5
    )
    assert table["0.01"].tolist() == pytest.approx([1, 0.75, 0.5, 0.25, 0, 0], abs=0.02)


def test_resampled_blocks_keep_rows_and_seasons(sea):
    record = as_record(sea)
    rows = BlockBootstrap(record, "30d").rows(np.random.default_rng(0))
    shift = (rows - np.arange(len(rows)) + 4383) % 8766 - 4383
    assert np.abs(shift).max() <= 15 * 24
    assert (np.diff(rows) == 1).mean() > 0.998
    assert len(np.unique(rows)) < 0.8 * len(rows)


def test_bootstrap_bands(sea):
    fit = cx.DirectIFORM.fit(sea[["U10", "Hs"]], space="sqrt-hs", resolution=4)
    one, two = (fit.bootstrap(40, seed=3, threads=n) for n in (1, 2))
    assert (one.return_values(20) == two.return_values(20)).all()
    assert (one.return_values(20) != fit.bootstrap(40, seed=4).return_values(20)).any()
    assert one.contour(20, quantile=0.95).contains(fit.contour(20).vertices).all()
    table = one.design_conditions(20, "Hs", U10=[5, 15])
    assert ((table.lower < table.Hs) & (table.Hs < table.upper)).all()


def test_band_has_the_width_that_theory_gives():
    """With an exponential tail, n exceedances give a level the variance σ² (1 + log² λT) / n."""
    values = np.random.default_rng(1).exponential(size=8766 * 10)
    fit = cx.DirectIFORM.fit(
        values, time_step=1, directions=[[1]], shape_bounds=(0, 0), separation=6
    )
    n = fit.n_exceedances[0]
    expected = fit.scale[0] * np.sqrt((1 + np.log(n / 10 * 50) ** 2) / n)
    assert fit.bootstrap(300).return_values(50).std() == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize(
    ("plot", "arguments", "panels"),
    [("peaks", ["U10"], 1), ("declustering", ["Tm"], 1), ("by_angle", ["HL", "HT"], 1), ("tail", [], 4),
     ("extremogram", [[1, 1, 0, 0]], 1), ("stability", ["U10", 5], 4), ("directions", [5], 3)],
)  # fmt: skip
def test_diagnostic_plots(sea_fit, plot, arguments, panels):
    figure = getattr(sea_fit.diagnostics.plot, plot)(*arguments)
    assert [ax.has_data() for ax in figure.axes] == [True] * panels


def test_contour_plots(sea_fit, sea):
    contour = sea_fit.contour(5)
    (ax,) = contour.project(["Hs", "Tm"]).plot(sea).axes
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Tm (s)", "Hs (m)")
    solid = contour.working.project(["U10", "HL", "Tm"])
    assert solid.plot().axes[0].get_zlabel() == "Tm (s)"
    assert len(solid.plot(interactive=True).data[0].i) == len(solid.triangles)
    assert len(cx.plot_slices([contour], sea, U10=8, Tm=[6, 8, 40]).axes) == 3
