import contourx as cx
import numpy as np
import plain
import pytest
from contourx._direct_iform.fit import fitted_of
from expected import expects
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats


def one_variable(values, **options):
    """Every value is a peak, and a tenth of them are exceedances."""
    return cx.DirectIFORM.fit(
        values, time_step=1, separation=0, directions=[[1]], years=10, **options
    )


@pytest.fixture(scope="module")
def fit(sea):
    return cx.DirectIFORM.fit(sea, space="wind-wave", resolution=5, tail="predictive")


@expects("seasonally lopsided", "times the record's")
@settings(max_examples=10)
@given(
    st.integers(0, 99),
    st.floats(-0.5, 0.4),
    st.sampled_from([150, 600]),
    st.sampled_from([(0, 0.2), (0.1, 0.05), (-0.2, 0.3)]),
)
def test_levels_have_the_posterior_exceedance_rate(seed, shape, n, prior):
    values = stats.genpareto.rvs(shape, size=n, random_state=seed)
    fit = one_variable(values, tail="predictive", shape_prior=prior)
    peaks = (values - fit.center) / fit.spread - fit.threshold
    beyond = plain.predictive_sf(peaks[peaks > 0], *prior)
    for period in (2, 50, 300):
        excess, wanted = (
            fit.return_values(period)[0] - fit.threshold[0],
            10 / period / fit.n_exceedances[0],
        )
        assert beyond(1.015 * excess) < wanted < beyond(0.985 * excess)


@expects("have no effect", "held at a shape", "seasonally lopsided")
def test_the_rate_is_right_where_the_shape_comes_from_the_prior():
    random, rates = np.random.default_rng(0), {"likelihood": [], "predictive": []}
    for shape in random.normal(0, 0.15, 600):
        values = stats.genpareto.rvs(shape, size=600, random_state=random)
        for tail, own in rates.items():
            fit = one_variable(values, tail=tail, shape_prior=(0, 0.15))
            level = fit.center[0] + fit.spread[0] * fit.return_values(50)[0]
            own.append(stats.genpareto.sf(level, shape) * 60 * 50)
    assert np.mean(rates["predictive"]) == pytest.approx(1, abs=0.2)
    assert np.mean(rates["likelihood"]) > 3


@expects("seasonally lopsided")
def test_the_usual_prior_is_firm_only_where_peaks_crowd_against_a_floor():
    values = np.random.default_rng(0).exponential(size=3000)
    for sign, deviation in ((1, 0.18), (-1, 0.05)):
        usual, own = (
            one_variable(sign * values, tail="predictive", shape_prior=p)
            for p in (None, (0, deviation))
        )
        assert usual.return_values(50) == pytest.approx(own.return_values(50))


@expects("convex hull", "stand apart")
def test_smoothing_is_the_stated_mean(sea):
    rough, smooth = (
        fitted_of(cx.DirectIFORM.fit(sea[["Hs", "Tm"]], tail="predictive", smoothing=s)).core.fit
        for s in (0, 12)
    )
    cosines = rough.directions @ rough.directions.T
    weights = np.exp((cosines - 1) / np.radians(12) ** 2)
    weights[weights < np.exp(-7)] = 0
    expected = weights @ rough.curves / (weights * cosines).sum(axis=1, keepdims=True)
    assert smooth.curves == pytest.approx(expected)


@expects("beyond breaking", "convex hull", "lies far beyond", "stand apart", "times the record's")
def test_contours_nest_and_rate_their_own_vertices(fit, sea):
    inner, outer = (contour.working for contour in fit.contours([1, 50]))
    assert outer.contains(inner.vertices).all()
    plane = cx.DirectIFORM.fit(sea[["Hs", "Tm"]], tail="predictive")
    for period in (0.5, 50, 500):
        assert plane.return_period_of(plane.contour(period).vertices) == pytest.approx(
            period, rel=1e-6
        )


@expects("does not determine", "stand apart", "times the record's")
def test_far_levels_are_rated_too(sea):
    level = cx.return_value(sea.Hs, 1e7, tail="predictive")
    assert cx.DirectIFORM.fit(sea[["Hs"]], tail="predictive").return_period_of(
        level
    ) == pytest.approx(1e7)


@expects("lone spike", "stand apart")
def test_no_observed_storm_is_impossible(sea):
    table = sea[["U10", "Hs"]].round(0)
    table.iloc[1000] = 60, 40
    fit = cx.DirectIFORM.fit(table, tail="predictive")
    assert 5 < fit.return_period_of(table).max() < np.inf
    assert np.isfinite(fit.return_period_of([[500, 0], [-50, -50]])).all()


def test_threads_saving_and_the_bootstrap(fit, sea, tmp_path):
    alone = cx.DirectIFORM.fit(sea, space="wind-wave", resolution=5, tail="predictive", threads=1)
    fit.save(tmp_path / "fit.json")
    loaded = cx.load(tmp_path / "fit.json")
    for other in (alone, loaded):
        assert (other.return_values(50) == fit.return_values(50)).all()
    assert loaded.settings["tail"] == fit.contour(5).details["tail"] == "predictive"
    table = loaded.bootstrap(30).design_conditions(20, "Hs", U10=[8, 15])
    assert ((table.lower < table.Hs) & (table.Hs < table.upper)).all()


@expects("does not determine", "stand apart")
def test_one_variable_and_its_diagnostics(sea):
    level = cx.return_value(sea.Hs, 50, tail="predictive")
    fit = cx.DirectIFORM.fit(sea[["Hs"]], tail="predictive")
    assert fit.return_period_of(level) == pytest.approx(50)
    tail = fit.diagnostics.tail("Hs")
    periods = fit.return_period_of(tail.level.to_numpy())
    assert tail.fitted.to_numpy() == pytest.approx(fit.years / len(tail) / periods)


@pytest.mark.parametrize(
    ("options", "words"),
    [({"tail": "bayes"}, "likelihood, predictive"), ({"shape_prior": 0.2}, "mean, standard deviation"),
     ({"shape_prior": (0, 0)}, "deviation"), ({"smoothing": 90}, "between 0 and 20")],
)  # fmt: skip
def test_bad_options(sea, options, words):
    with pytest.raises(cx.InputError, match=words):
        cx.DirectIFORM.fit(sea[["Hs"]], **{"tail": "predictive", **options})


@expects("held at a shape", "stand apart")
@pytest.mark.parametrize(
    "options", [{"shape_prior": (0, 0.1)}, {"tail": "predictive", "shape_bounds": (-1, 1)}]
)
def test_options_of_the_other_tail_are_pointed_out(sea, options):
    with pytest.warns(cx.OptionWarning, match="no effect"):
        cx.DirectIFORM.fit(sea[["Hs"]], **options)


def test_the_contour_stops_at_zero_and_keeps_the_calms(sea):
    table = sea[["U10", "Hs"]].round(1)
    contour = cx.DirectIFORM.fit(table, tail="predictive").contour(50)
    assert contour.extent().U10["min"] == pytest.approx(0, abs=1e-12)
    assert contour.contains(table[table.U10 == 0]).mean() > 0.9
