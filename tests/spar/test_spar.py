import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx import _core
from copulas import COPULAS, isodensity_error
from expected import expects
from hypothesis import given
from hypothesis import strategies as st
from scipy import interpolate, stats

ANGLES = np.arange(360)


@pytest.fixture(scope="module", params=["L2", "L1"])
def spar(sea, request):
    return cx.SPAR.fit(
        sea[["Tm", "Hs"]], norm=request.param, origin="mean" if request.param == "L2" else [6, 1.2]
    )


def polar(fit, table):
    x, y = ((table.to_numpy() - fit.center) / fit.spread).T
    return np.degrees(np.arctan2(y, x)) % 360, np.hypot(x, y)


@given(st.integers(0, 10**6), st.integers(4, 12))
def test_splines_against_scipy(seed, count):
    random = np.random.default_rng(seed)
    knots, coefficients = np.sort(random.uniform(0, 2 * np.pi, count)), random.normal(size=count)
    extended = np.r_[knots[-3:] - 2 * np.pi, knots, knots[:4] + 2 * np.pi]
    theirs = interpolate.BSpline(
        extended, np.resize(coefficients, count + 3), 3, extrapolate="periodic"
    )
    at = random.uniform(-7, 7, 50)
    assert _core.cyclic_spline(knots, coefficients, at) == pytest.approx(theirs(at), abs=1e-9)


def test_passes_against_numpy_and_differences():
    random = np.random.default_rng(0)
    angles, radii, weights = (
        random.uniform(-3, 3, 2000),
        random.gamma(2, size=2000),
        random.poisson(1, 2000) * 1.0,
    )
    knots = np.arange(6.0), np.arange(5.0), np.arange(4.0)
    threshold, point = (
        random.normal(0.8, 0.1, 6),
        np.r_[random.normal(0.5, 0.1, 5), 0.1, 0, 1e-4, -0.05],
    )
    rows = _core.SparRows(angles, radii, knots[0])
    tail = _core.SparTail(rows, threshold, weights, *knots[1:])
    u, scale, shape = (
        _core.cyclic_spline(k, c, angles)
        for k, c in zip(knots, (threshold, point[:5], point[5:]), strict=True)
    )
    above = radii > np.exp(u)
    expected = -(
        weights * stats.genpareto.logpdf(radii, shape, np.exp(u), np.exp(scale)).clip(-1e9)
    )[above].sum()
    assert tail.loss(point)[0] == pytest.approx(expected)
    for loss, at in (
        (tail.loss, point),
        (lambda c: rows.threshold_loss(c, weights, 0.3, 0.4), threshold),
    ):
        _, gradient, hessian = loss(at)
        for k, step in enumerate(1e-5 * np.eye(len(at))):
            ahead, behind = loss(at + step), loss(at - step)
            assert gradient[k] == pytest.approx((ahead[0] - behind[0]) / 2e-5, abs=1e-4)
            assert hessian[k] == pytest.approx((ahead[1] - behind[1]) / 2e-5, abs=1e-2)


@expects("rows were dropped")
def test_buoy_b_against_evgam(data, references):
    table = cx.read(data / "spar-buoy-b.csv.gz", ["Tz", "Hs"])
    reference = pd.read_csv(references / "spar-buoy-b.csv")
    fit = cx.SPAR.fit(table)
    angles, radii = polar(fit, table)
    for probability, column in ((1e-2, "radius_1e2"), (1e-4, "radius_1e4")):
        errors = np.abs(fit.radius(reference.angle_deg, probability) / reference[column] - 1)
        assert errors.median() < 0.0035
        assert errors.max() < 0.035
        # This record's tail is not quite GP, so neither fit leaves the nominal share outside.
        theirs = np.mean(
            radii > np.interp(angles, reference.angle_deg, reference[column], period=360)
        )
        assert np.mean(radii > fit.radius(angles, probability)) == pytest.approx(theirs, rel=0.15)


@expects("rows were dropped")
def test_buoy_b_against_its_own_states(data):
    table = cx.read(data / "spar-buoy-b.csv.gz", ["Tz", "Hs"])
    fit = cx.SPAR.fit(table)
    angles, radii = polar(fit, table)
    above = pd.Series(radii > fit.threshold(angles))
    assert above.mean() == pytest.approx(0.3, abs=0.005)
    assert above.groupby(angles // 30).mean().between(0.28, 0.32).all()


@pytest.mark.parametrize("name", COPULAS)
def test_isodensity_lines_follow_the_true_copulas(name):
    errors = isodensity_error(name, 1e-5)
    assert np.median(errors) < 0.03
    assert errors.max() < 0.1


def test_angular_density_against_the_kernel_sum(sea):
    fit = cx.SPAR.fit(sea[["Tm", "Hs"]], shape_knots=1)
    own = np.radians(polar(fit, sea[["Tm", "Hs"]])[0])
    expected = [stats.vonmises.pdf(own - angle, 50).mean() for angle in np.radians(ANGLES[::20])]
    assert np.degrees(fit.angular_density(ANGLES[::20])) == pytest.approx(expected, rel=1e-3)
    assert np.ptp(fit.shape(ANGLES)) == 0


@expects("times the record's")
def test_density_integrates_to_the_exceedance(spar):
    low, high = spar.contour(probability=1e-6).extent().to_numpy()
    cells = np.stack(np.meshgrid(*np.linspace(low, high, 900).T), axis=-1).reshape(-1, 2)
    cells = cells[spar.in_tail(cells)]
    masses = spar.pdf(cells) * np.prod((high - low) / 899)
    assert masses.sum() == pytest.approx(0.3, rel=0.005)
    assert masses[~spar.contour(probability=0.01).contains(cells)].sum() == pytest.approx(
        0.01, rel=0.01
    )


@expects("lies far beyond")
def test_simulated_states_exceed_at_the_stated_rates(spar):
    states, stands_for = spar.sample(600_000), 2_000_000
    assert spar.in_tail(states).all()
    for contour in (spar.contour(probability=1e-3), cx.highest_density(spar, probability=1e-3)):
        assert (~contour.contains(states)).sum() / stands_for == pytest.approx(1e-3, rel=0.08)
    highest = cx.direct_sampling(spar, probability=1e-3).support([0, 1])
    assert spar.probability(Hs=highest) == pytest.approx(1e-3, rel=0.04)
    joint = ((states.Hs > 3) & (states.Tm < 7)).sum() / stands_for
    assert spar.probability(Hs=3, Tm=(None, 7)) == pytest.approx(joint, rel=0.05)


@expects("distinct values", "no wave period is")
def test_real_records_converge(dataset_a, dataset_d, nora10, buoy):
    tables = [
        dataset_a,
        dataset_d,
        nora10[["Hs", "Tp"]],
        nora10[["W10", "Hs"]],
        buoy[["WVHT", "APD"]],
        buoy[["WSPD", "WVHT"]],
    ]
    for table in map(pd.DataFrame.dropna, tables):
        assert 1 - cx.SPAR.fit(table).contour(probability=0.01).contains(
            table
        ).mean() == pytest.approx(0.01, rel=0.4)


@expects("far beyond the record's")
def test_bootstrap(spar):
    one, two = (spar.bootstrap(30, threads=n) for n in (1, 2))
    radii = [one.radius(ANGLES, 1e-4, quantile=q) for q in (0.025, 0.975)]
    assert (radii[0] == two.radius(ANGLES, 1e-4, quantile=0.025)).all()
    assert (
        (radii[0] < spar.radius(ANGLES, 1e-4)) & (spar.radius(ANGLES, 1e-4) < radii[1])
    ).mean() > 0.95
    hourly = spar.bootstrap(30, block="1h")
    assert (
        hourly.band(1)[1].area - hourly.band(1)[0].area < one.band(1)[1].area - one.band(1)[0].area
    )
    assert one.design_conditions(1, "Hs", Tm=7).columns.tolist() == ["Tm", "Hs", "lower", "upper"]


@expects("lies far beyond")
def test_diagnostics(sea):
    again = cx.SPAR.fit(sea[["Tm", "Hs"]]).bootstrap(5)
    local = again.diagnostics.local_fits()
    assert (local.threshold / local["local threshold"]).median() == pytest.approx(1, abs=0.01)
    row = again.diagnostics.marginal("Hs").iloc[40]
    assert again.fit.probability(Hs=row.fitted) == pytest.approx(row.probability, rel=0.03)
    for name, panels in {
        "local_fits": 4,
        "density": 1,
        "tail": 6,
        "contours": 3,
        "marginal": 3,
    }.items():
        assert [ax.has_data() for ax in getattr(again.diagnostics.plot, name)().axes] == [
            True
        ] * panels


@pytest.mark.parametrize(
    "ask",
    [
        lambda s: s.pdf(s.center), lambda s: s.radius(0, 0.5), lambda s: s.contour(probability=0.4),
        lambda s: s.probability(Hs=1), lambda s: cx.iform(s, 1), lambda s: s.isodensity(1),
        lambda s: cx.direct_sampling(s, probability=0.1),
    ],
)  # fmt: skip
def test_the_body_is_not_modelled(spar, ask):
    with pytest.raises(cx.InputError, match="body of the data"):
        ask(spar)


def test_bad_input(sea):
    normal = np.random.default_rng(0).normal(size=(20_000, 2))
    cases = [
        (sea, {}, "two columns, not 4"),
        (normal[:500], {}, "500 rows are too few"),
        (normal, {"shape_bounds": (0, -1)}, r"Give \(lower, upper\)"),
        (normal, {"shape_bounds": (-3, -1)}, "between -0.95 and 1"),
        (normal, {"floors": 0}, "Give it by name"),
        (sea[["Tm", "Hs"]], {"floors": {"Hs": 1}}, "the record goes down to"),
        (normal, {"origin": [9, 9]}, "outside the cloud"),
        (
            normal[(normal > 0).any(axis=1)],
            {"origin": [0, 0]},
            "sector from 1.. *° to 27.°.* is empty",
        ),
    ]
    for table, options, words in cases:
        with pytest.raises(cx.InputError, match=words):
            cx.SPAR.fit(table, **options)
