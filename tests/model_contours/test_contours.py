import contourx as cx
import numpy as np
import pytest
from expected import expects
from scipy import stats

d = cx.distributions
VANEM = cx.published_model("vanem-2012")
IEC = cx.published_model("iec-1a-turbulence")


def normal_model(dimensions):
    chain = [
        cx.Variable(d.Normal, given=j, parameters={"mu": lambda x: 0.6 * x, "sigma": 0.8})
        for j in range(dimensions - 1)
    ]
    return cx.HierarchicalModel([cx.Variable(d.Normal(0, 1)), *chain], state_duration=1)


@pytest.fixture(scope="module")
def states():
    return VANEM.sample(1_000_000, seed=5)


@expects("beyond breaking")
@pytest.mark.parametrize(
    ("method", "duration", "largest", "tolerance"),
    [
        (cx.iform, "3h", [15.232, 13.960], {"abs": 5e-4}),
        (cx.iform, "6h", [14.623, 13.685], {"abs": 5e-4}),
        (cx.isorm, "3h", [17.350, 14.899], {"abs": 5e-4}),
        (cx.isorm, "6h", [16.755, 14.638], {"abs": 5e-4}),
        (cx.highest_density, "3h", [16.79, 14.64], {"rel": 2e-3}),
        (cx.highest_density, "6h", [16.19, 14.37], {"rel": 2e-3}),
        (cx.direct_sampling, "6h", [14.62, 13.72], {"rel": 5e-3}),
    ],
)
def test_vanem_model_at_25_years(method, duration, largest, tolerance):
    contour = method(VANEM, 25, state_duration=duration)
    assert contour.vertices.max(axis=0) == pytest.approx(largest, **tolerance)
    assert contour.contains(contour.vertices).mean() > 0.99


@expects("beyond breaking")
def test_vanem_densities_and_equivalent_periods():
    densities = [
        cx.highest_density(VANEM, t, state_duration="3h").details["density"] for t in (1, 10, 25)
    ]
    assert densities == pytest.approx([4.38e-5, 4.30e-6, 1.70e-6], rel=5e-3)
    beta = cx.isorm(VANEM, 25, state_duration="3h").details["beta"]
    assert 3 / 8766 / stats.norm.sf(beta) == pytest.approx(308.8, abs=0.05)


def test_dimitrovs_turbulence_example():
    states_per_year, ids = 6 * 8766, cx.inverse_directional_simulation
    beta = cx.iform(IEC, 50).details["beta"]
    assert beta == pytest.approx(4.945, abs=5e-4)
    assert 1 / (states_per_year * stats.chi2.sf(beta**2, 2)) == pytest.approx(3.89, abs=5e-3)
    assert ids(IEC, 50).details["beta"] == pytest.approx(5.437, abs=5e-4)
    sector = ids(IEC, 50, sector=(4, 25))
    assert sector.details["beta"] == pytest.approx(5.030, abs=5e-4)
    assert sector.vertices[[0, -1], 0] == pytest.approx([25, 4])
    assert ids(IEC, 32.2, sector=(4, 25)).details["beta"] == pytest.approx(4.945, abs=5e-4)
    for method, expected in ((cx.iform, 1088), (ids, 100)):
        radius = method(IEC, 1).details["beta"]
        assert 100 * states_per_year * stats.chi2.sf(radius**2, 2) == pytest.approx(
            expected, abs=0.5
        )


@expects("beyond breaking")
@pytest.mark.parametrize(
    "draw",
    [
        lambda **target: cx.isorm(VANEM, **target),
        lambda **target: cx.inverse_directional_simulation(VANEM, sector=(2, 8), **target),
        lambda **target: cx.highest_density(VANEM, **target),
        lambda **target: cx.highest_density(
            VANEM, limits=[(0, 15), (0, 15)], cell_size=0.05, **target
        ),
        lambda **target: cx.highest_density(VANEM, mild={"Hs": (None, 3)}, **target),
        lambda **target: cx.highest_density(VANEM, mild=lambda hs, tz: tz > 4 + hs, **target),
        lambda **target: cx.highest_density(
            cx.EmpiricalModel.fit(VANEM.sample(2_000_000)), **target
        ),
    ],
)
def test_total_exceedance_by_independent_sampling(states, draw):
    contour = draw(probability=2e-3)
    assert (~contour.contains(states)).sum() == pytest.approx(2000, rel=0.08)
    if contour._view.shape.boundary.closed:
        outside_the_rings = contour._view.shape.boundary.ring_level(states.to_numpy()) > 0
        assert outside_the_rings.sum() == pytest.approx(2000, rel=0.08)


def test_direct_sampling_leaves_alpha_beyond_each_touching_plane(states):
    contour = cx.direct_sampling(VANEM, probability=2e-3)
    edges = np.roll(contour.vertices, -1, axis=0) - contour.vertices
    for (dx, dy), corner in list(zip(edges, contour.vertices, strict=True))[::4]:
        assert ((states.to_numpy() - corner) @ [dy, -dx] > 0).sum() == pytest.approx(2000, rel=0.1)


@pytest.mark.parametrize("dimensions", [1, 2, 3, 4])
def test_normal_models_in_any_dimension(dimensions):
    model, alpha = normal_model(dimensions), 1 / 8766
    marginal, total = stats.norm.isf(alpha), np.sqrt(stats.chi2.isf(alpha, dimensions))
    for method, radius in ((cx.iform, marginal), (cx.isorm, total), (cx.highest_density, total)):
        contour = method(model, 1)
        assert np.linalg.norm(model.rosenblatt(contour.vertices), axis=1) == pytest.approx(
            radius, rel=3e-3
        )
        assert len(contour.parts) == 1
        if dimensions == 3:
            volume = np.linalg.det(contour.vertices[contour.triangles]).sum() / 6
            assert volume == pytest.approx(4 / 3 * np.pi * radius**3 * 0.8**2, rel=0.01)
            assert contour.project([0, 2]).area == pytest.approx(
                np.pi * radius**2 * np.sqrt(1 - 0.36**2), rel=0.01
            )
            assert contour.slice(x0=0).area == pytest.approx(np.pi * radius**2 * 0.8**2, rel=0.01)
            assert contour.design_conditions("x1", x0=0).x1[0] == pytest.approx(
                0.8 * radius, rel=0.005
            )
    assert cx.direct_sampling(model, 1).support(np.eye(dimensions)) == pytest.approx(
        marginal, rel=0.012
    )


def test_any_density_and_separate_parts():
    def two_hills(x):
        return sum(stats.multivariate_normal([m, 100]).pdf(x) for m in (0, 30)) / 2

    model = cx.DensityModel(two_hills, [(-1, 31), (99, 101)])
    contour = cx.highest_density(model, probability=1e-6)
    assert len(contour.parts) == 2
    assert contour.area == pytest.approx(2 * np.pi * stats.chi2.isf(1e-6, 2), rel=2e-3)
    assert len(contour.slice(x1=100).parts) == 2
    assert contour.to_frame().part.unique().tolist() == [0, 1]


def test_a_grid_that_is_too_small_or_too_large():
    with pytest.raises(cx.InputError, match="cannot hold 1 - α"):
        cx.highest_density(VANEM, 25, state_duration=3, limits={"Hs": (0, 14)})
    with pytest.raises(cx.InputError, match="cells; the limit"):
        cx.highest_density(VANEM, 25, state_duration=3, cell_size=1e-6)


@pytest.mark.parametrize("tails", [("upper", "upper"), ("upper", "lower"), ("lower", "lower")])
def test_and_or_contours_against_scipy(tails):
    signs = np.where(np.array(tails) == "upper", 1, -1)
    joint = stats.multivariate_normal(cov=np.array([[1, 0.6], [0.6, 1]]) * np.outer(signs, signs))
    for method in (cx.and_contour, cx.or_contour):
        contour = method(normal_model(2), probability=1e-3, tails=tails)
        points = contour.vertices[::15] * signs
        both = joint.cdf(-points)
        reached = both if method is cx.and_contour else stats.norm.sf(points).sum(axis=1) - both
        assert reached == pytest.approx(1e-3, rel=0.04)
        assert contour.contains([[0, 0], 9 * signs]).tolist() == [True, False]


def test_norsok_contour_passes_through_the_return_value():
    contour = cx.constant_density(VANEM, 25, state_duration="3h")
    hs = VANEM.marginal("Hs").isf(3 / 8766 / 25)
    period = VANEM.conditional("Tz", Hs=hs)
    density = VANEM.pdf([hs, np.exp(period.mu + period.sigma**2 / 2)])
    assert VANEM.pdf(contour.vertices[contour.vertices[:, 0] > 1]) == pytest.approx(
        density, rel=1e-4
    )


def test_empirical_model_follows_its_source(states):
    model = cx.EmpiricalModel.fit(states, time_step="3h")
    for method in (cx.iform, cx.isorm, cx.direct_sampling, cx.highest_density):
        expected = method(VANEM, probability=1e-3).vertices.max(axis=0)
        assert method(model, probability=1e-3).vertices.max(axis=0) == pytest.approx(
            expected, rel=0.025
        )
    with pytest.raises(cx.InputError, match="expected beyond this contour"):
        cx.iform(model, 1000)


def test_many_sphere_points_are_spread_evenly():
    model = normal_model(5)
    u = model.rosenblatt(cx.iform(model, 1, n_points=100_000).vertices) / stats.norm.isf(1 / 8766)
    assert u.T @ u / len(u) == pytest.approx(np.eye(5) / 5, abs=1e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cx.iform(VANEM, 25), "state_duration"),
        (lambda: cx.iform(VANEM, 1e-5, state_duration=3), "in years"),
        (lambda: cx.iform(VANEM), "either a return period"),
        (lambda: cx.iform(VANEM.sample(5), 25), "no joint model"),
        (lambda: cx.and_contour(normal_model(3), 1), "two variables"),
        (
            lambda: cx.inverse_directional_simulation(IEC, 50, sector=(60, 70)),
            "too little probability",
        ),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(cx.InputError, match=words):
        call()


@pytest.mark.parametrize("given", [(0, 1), (0, 0), (2, 0), (0, (0, 1))], ids=str)
def test_a_grid_of_factors_gives_the_contour_of_the_whole_density(given):
    def normal(on):
        mean = {"mu": lambda *x: 0.5 * sum(x), "sigma": 1.0}
        return cx.Variable(cx.distributions.Normal, given=on, parameters=mean)

    first = cx.Variable(cx.distributions.Normal(0, 1))
    model = cx.HierarchicalModel([first, *map(normal, given)])
    whole = cx.DensityModel(model.pdf, [(-5, 5)] * 3)
    grid = {"probability": 1e-3, "limits": [(-9, 9)] * 3, "cells": [100, 105, 110]}
    factored, plain = cx.highest_density(model, **grid), cx.highest_density(whole, **grid)
    np.testing.assert_allclose(factored.vertices, plain.vertices, atol=1e-8)
    radii = np.linalg.norm(model.rosenblatt(factored.vertices), axis=1)
    np.testing.assert_allclose(radii, stats.chi(3).isf(1e-3), rtol=2e-3)
