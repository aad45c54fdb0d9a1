import warnings

import contourx as cx
import numpy as np
import pytest
from expected import expects
from scipy import stats

from benchmarks.calibration import RECORDS, waves


def failed(contour, data=None):
    table = contour.review(data)
    return set(table.check[table.verdict == "failed"])


@pytest.fixture(scope="module")
def sound():
    return cx.synthetic_record(15, seed=4)[["Hs", "Tm"]]


@pytest.fixture(scope="module")
def hurricanes(sound):
    """Three storms of another kind, which rise and fall over two days."""
    table = sound.copy()
    for row, height in ((20_000, 17), (60_000, 16), (100_000, 13)):
        table.iloc[row : row + 49] += np.outer(np.hanning(49), [height, 8])
    return table


def test_a_sound_contour_is_quiet_and_shows_its_figures(sound):
    fit = cx.DirectIFORM.fit(sound, tail="predictive", space="sqrt-hs")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        contour = fit.contour(50)
    table = contour.review().set_index(["check", "variable"])
    assert set(table.verdict) == {"passed"}
    assert table.found["reach"].tolist() == pytest.approx(contour.extent().loc["max"], rel=1e-6)


@expects("convex hull", "fits poorly", "held at a shape")
def test_hurricanes_beyond_a_bounded_tail(hurricanes):
    fit = cx.DirectIFORM.fit(hurricanes)
    with pytest.warns(
        cx.FitWarning,
        match="storm with Hs = 1.*under an observed 1.*bound holds.*tail='predictive'",
    ):
        assert "farthest storm" in failed(fit.contour(50))


def test_too_many_storms_in_any_direction(sound):
    contour = cx.DirectIFORM.fit(sound, tail="predictive").contour(50)
    for shift, side in (([0, 2.5], "high Tm"), ([2, -2], "low Tm")):
        row = contour.review(sound + shift).set_index("check").loc["storms beyond"]
        assert row.verdict == "failed" and side in row.variable


@expects("times the record's")
@pytest.mark.parametrize("expected", [0.01, 0.5, 3, 20])
def test_the_count_s_limit_is_poisson_s(sound, expected):
    fit = cx.DirectIFORM.fit(sound, exceedance=0.3)
    checks = fit.contour(fit.years / expected).review().set_index("check")
    assert checks.limit["storms beyond"] == stats.poisson.isf(1e-3, expected)


def test_a_lone_row_is_no_storm(sound):
    contour = cx.DirectIFORM.fit(sound, tail="predictive", space="sqrt-hs").contour(50)
    table = sound.copy()
    table.iloc[5000, 1] = 30
    assert "farthest storm" not in failed(contour, table)
    table.iloc[4998:5003, 1] = [20, 29, 30, 29, 20]
    assert "farthest storm" in failed(contour, table)


@expects("convex hull", "fits poorly", "held at a shape")
def test_states_beyond_the_user_s_limits_do_not_count(hurricanes):
    assert not {"farthest storm", "storms beyond"} & failed(
        cx.DirectIFORM.fit(hurricanes).contour(50, limits={"Hs": (0, 3)})
    )


@expects("beyond breaking", "far beyond the record's", "physical range")
def test_a_reach_far_beyond_the_record_in_a_band_too(sound):
    fit = cx.DirectIFORM.fit(sound, tail="predictive", shape_prior=(0.9, 0.02))
    again = fit.bootstrap(10)
    for draw in (lambda: fit.contour(150), lambda: again.contour(150, quantile=0.95)):
        with pytest.warns(cx.FitWarning, match="reaches Hs = .*far beyond the record"):
            draw()
    assert "reach" not in failed(fit.contour(150, limits={"Hs": (0, 9), "Tm": (0, 15)}))


@expects("storms exceed")
def test_stepped_peaks_fit_poorly(sound):
    with pytest.warns(cx.FitWarning, match="fits poorly in"):
        cx.DirectIFORM.fit(
            sound[["Hs"]].assign(x=(sound.Tm / 2).round(), Hs=sound.Hs.round())
        ).contour(5)


def test_a_published_model_is_set_against_physics_alone():
    table = cx.iform(cx.published_model("vanem-2012"), 1, state_duration=3).review()
    assert set(table.check) == {"physical range"}


@expects("convex hull", "fits poorly", "held at a shape", "lies far beyond")
def test_the_review_is_saved_and_follows_a_projection(hurricanes, tmp_path):
    contour = cx.DirectIFORM.fit(hurricanes).contour(50)
    contour.project(["Hs"]).save(tmp_path / "contour.json")
    assert cx.load(tmp_path / "contour.json").review().equals(contour.review())


@expects("beyond breaking", "give a steepness", "lies far beyond", "lone spike", "repeat a time")
def test_quiet_on_sound_real_records(data):
    doubted = {
        name
        for name in RECORDS
        if failed(cx.DirectIFORM.fit(waves(name), tail="predictive").contour(50))
        - {"physical range"}
    }
    assert doubted <= {"coffs", "ndbc51002"}  # Each has faulty periods.


@expects("physical range", "repeat a time")
def test_a_space_that_stretches_the_period(data):
    with pytest.warns(cx.FitWarning, match="reaches APD = 4.*space stretches"):
        cx.DirectIFORM.fit(waves("ndbc44014"), space="hs-hst").contour(50)


@expects("beyond breaking", "distinct values", "times the record's")
def test_a_breaking_sea_in_the_lower_half_is_found(nora10):
    fit = cx.DirectIFORM.fit(nora10[["Hs", "Tp"]], tail="predictive")
    checks = fit.contour(10_000).review().set_index("variable")
    assert checks.verdict["steepness"] == "failed"


def test_a_calm_is_no_storm(sound):
    contour = cx.DirectIFORM.fit(sound, tail="predictive").contour(50)
    notes = contour.review(sound.assign(Hs=sound.Hs.where(sound.Hs > 0.4, -3))).note
    assert notes.str.contains("mild sea state").any() and not notes.str.contains("a storm").any()


@expects("mild sea states exceed", "ran to its limit", "stand apart", "times the record's")
def test_a_bounded_level_is_not_doubled(sea):
    hours = np.arange(len(sea))
    table = sea[["Hs"]].assign(SWL=1.4 * np.sin(hours / 1.977) + 0.45 * np.sin(hours / 1.91))
    with pytest.warns(cx.FitWarning, match="reaches SWL"):
        cx.iform(cx.CopulaModel.fit(table), 10)
    checks = cx.DirectIFORM.fit(table, tail="predictive").contour(100).review()
    assert set(checks.query("check == 'reach'").verdict) == {"passed"}


@expects("held at a shape", "lies far beyond")
def test_a_direction_that_rounding_took_past_north(sea):
    angles = np.random.default_rng(0).uniform(0, 360, len(sea))
    angles[5] = 360.003
    fit = cx.DirectIFORM.fit(sea[["Hs"]].assign(mwd=angles), space="components")
    assert fit.contour(1).extent().Hs["max"] < sea.Hs.max()
