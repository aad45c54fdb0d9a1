"""What keeps a SPAR fit steady and within the physical range."""

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx import _core
from contourx._model_contours.law import law_of
from expected import expects
from scipy import stats

ANGLES = np.arange(360)


def reach(table, **options):
    return cx.SPAR.fit(table, **options).contour(50).extent().to_numpy()[1]


def round_sea(shape, n=20_000):
    """States whose radius is generalised Pareto at every angle, and so is its excess."""
    random = np.random.default_rng(0)
    radii, angles = stats.genpareto.rvs(shape, size=n, random_state=random), random.random(n)
    return (radii * [np.cos(2 * np.pi * angles), np.sin(2 * np.pi * angles)]).T


def in_steps(periods):
    return 1.1 ** np.round(np.log(periods) / np.log(1.1))


@pytest.fixture(scope="module")
def calm():
    """Wind speeds that crowd against zero, some of them recorded as 0."""
    random = np.random.default_rng(0)
    wind = np.abs(random.normal(4, 4, 30_000))
    wind[:60] = 0
    table = pd.DataFrame({"U10": wind, "Hs": random.gamma(3, 0.3 + 0.03 * wind)})
    return table, cx.SPAR.fit(table, time_step=1)


def test_the_shape_is_bounded_by_zero_unless_asked():
    heavy = round_sea(0.25)
    assert cx.SPAR.fit(heavy, origin=[0, 0]).shape(ANGLES) == pytest.approx(0, abs=2e-3)
    free = cx.SPAR.fit(heavy, origin=[0, 0], shape_bounds=(None, None))
    assert free.shape(ANGLES) == pytest.approx(0.25, abs=0.07)
    assert free.settings["shape_bounds"] == (-0.95, np.inf)


@pytest.mark.parametrize("bounds", [(-1, 0), (-1, -0.2), (0.3, 0.5), (0.05, 0.05)])
def test_a_bounded_fit_is_the_likeliest_within_its_bounds(bounds):
    states = round_sea(0.1)
    fit = cx.SPAR.fit(states, origin=[0, 0], scale_knots=1, shape_knots=1, shape_bounds=bounds)
    x, y = (states / fit.spread).T
    excesses = np.hypot(x, y) - fit.threshold(np.degrees(np.arctan2(y, x)))
    scale, shape = _core.fit_gp(excesses[excesses > 0], *bounds)[:2]
    assert (fit.scale(0), fit.shape(0)) == pytest.approx((scale, shape), rel=0.02)


@expects("far beyond the record's", "physical range")
def test_hurricanes_do_not_send_the_contour_or_its_band_far_beyond_themselves(sea):
    table = sea[["Tm", "Hs"]].copy()
    rise = np.exp(-0.5 * (np.arange(-36, 36) / 12) ** 2)
    for start, peak in zip(range(5000, 50_000, 7000), (17, 9, 12, 15, 8, 10, 14), strict=True):
        table.iloc[start : start + 72] = np.c_[3.6 * np.sqrt(1 + peak * rise), 1 + peak * rise]
    again = cx.SPAR.fit(table).bootstrap(5, threads=1)
    assert again.band(50)[1].extent()["Hs"].max() < 2.5 * table.Hs.max()
    assert max(fit.shape(ANGLES).max() for fit in again.fits) <= 0


@expects("beyond breaking", "far beyond the record's")
def test_the_bounds_are_an_option_of_the_method(sea):
    table, bounds = sea[["Tm", "Hs"]][::3], (0.1, 0.2)
    found = cx.compare(table, methods=["spar"], bootstrap=0, shape_bounds=bounds).contours["spar"]
    assert found.extent().to_numpy()[1] == pytest.approx(reach(table, shape_bounds=bounds))


def test_nothing_passes_the_floor(calm):
    table, fit = calm
    assert fit.floors == {"U10": 0, "Hs": 0}
    assert (fit.sample(100_000) > 0).all(axis=None)
    assert fit.pdf([-0.01, 1.2]) == fit.probability(U10=(None, -1e-9)) == 0
    contour = fit.contour(probability=1e-5)
    assert contour.vertices.min() == 0
    assert contour.contains(table[:60]).all()
    assert fit.bootstrap(3, block=50, threads=1).band(probability=1e-5)[1].vertices.min() == 0
    assert cx.SPAR.fit(table, floors={"U10": None}).sample(100_000).U10.min() < 0


def test_a_tail_that_is_cut_off_is_rescaled(calm):
    fit = calm[1]
    tail = stats.genpareto(fit.shape(180), fit.threshold(180), fit.scale(180))
    kept = tail.cdf(fit.center[0] / fit.spread[0])
    assert kept < 0.999
    assert fit.radius(180, 3e-4) == pytest.approx(tail.ppf(0.999 * kept))
    states = fit.sample(300_000)
    share = fit.probability(U10=(None, 0.2))
    assert (states.U10 < 0.2).mean() * 0.3 == pytest.approx(share, rel=0.03)
    cells = np.stack(np.meshgrid(np.arange(0.005, 0.2, 0.01), np.arange(0.005, 9, 0.01)), axis=-1)
    assert fit.pdf(cells.reshape(-1, 2)).sum() * 1e-4 == pytest.approx(share, rel=0.005)


def test_only_what_is_never_negative_has_a_floor():
    values = np.random.default_rng(0).normal([9, 1], size=(5000, 2))
    assert cx.SPAR.fit(values).floors == {"x0": 0}
    assert cx.SPAR.fit(values, floors={0: 2, 1: -9}).floors == {"x0": 2, "x1": -9}
    assert cx.SPAR.fit(pd.DataFrame(values - [8, 0], columns=["u10", "v10"])).floors == {}


def test_bounds_and_floors_are_saved(calm, tmp_path):
    again = calm[1].bootstrap(3, block=50, threads=1)
    again.save(tmp_path / "band.json")
    loaded = cx.load(tmp_path / "band.json")
    assert (loaded.fit.floors, loaded.fit.shape_bounds) == ({"U10": 0, "Hs": 0}, (-0.95, 0))
    radii = [each.radius(ANGLES, 1e-5, quantile=0.7) for each in (loaded, again)]
    assert (radii[0] == radii[1]).all()


@pytest.mark.parametrize("digits", [(3, 3), (1, 2)])
def test_a_stepped_period_gives_the_smooth_one_s_contour_within_a_step(sea, digits):
    table = sea[["Tm", "Hs"]]
    steps = in_steps(table.Tm)
    early = np.arange(len(table)) < len(table) // 4
    stepped = table.assign(Tm=np.where(early, *(steps.round(n) for n in digits)))
    with pytest.warns(cx.DataWarning, match="SPAR spread each over its bin") as caught:
        assert reach(stepped) == pytest.approx(reach(table), rel=0.1)
    assert len(caught) == 1


@expects("distinct values")
def test_a_stepped_state_keeps_its_place_when_other_rows_go(sea):
    table = sea[["Tm", "Hs"]][:9000].assign(Tm=in_steps(sea.Tm.clip(5, 9)))
    whole, part = (law_of(cx.SPAR.fit(t)).record.values for t in (table, table[27:]))
    assert (whole[27:] == part).all()
    assert np.abs(np.log(whole[:, 0] / table.Tm)).max() <= np.log(1.1) / 2 + 1e-9


@pytest.mark.parametrize(
    ("name", "turn"), [("mwd", 360), ("dir_rel", 80), ("dir", 360), ("theta", 2 * np.pi)]
)
def test_a_direction_is_refused_with_the_remedy(name, turn):
    random = np.random.default_rng(0)
    table = pd.DataFrame({"Hs": random.gamma(3, size=3000), name: turn * random.random(3000)})
    with pytest.raises(cx.InputError, match=f"'{name}' is a direction.*components"):
        cx.SPAR.fit(table)


def test_a_small_angle_is_no_direction():
    values = np.random.default_rng(0).gamma(3, size=(3000, 2))
    assert cx.SPAR.fit(pd.DataFrame(values, columns=["Hs", "roll angle"])).names[1] == "roll angle"


@expects("distinct values")
def test_real_records_are_steady_and_within_reach(data, dataset_a, nora10):
    era5 = cx.read(data / "formats/era5.csv.gz", ["Tp", "Hs"]).dropna()
    for table in (dataset_a, nora10[["Tp", "Hs"]], era5):
        whole, few = reach(table), round(0.003 * len(table))
        assert (whole < 1.6 * table.max()).all()
        assert reach(table[few:]) == pytest.approx(whole, rel=0.02)
