"""The further joint models, on samples whose truth is known."""

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx import distributions as d
from contourx._cli import main
from expected import expects
from scipy import integrate, stats

N = 60_000
HS, TZ = stats.weibull_min(1.5, scale=2), stats.lognorm(0.2, scale=7)
NORMAL = np.random.default_rng(0).uniform(-5, 5, (300, 2))


def frame(hs, tz):
    return pd.DataFrame({"Hs": hs, "Tz": tz}, pd.date_range("2000", periods=len(hs), freq="h"))


def copula_sample(family, tau):
    """By the frailty construction of Marshall and Olkin, which needs no conditional inverse."""
    random = np.random.default_rng(1)
    spans = random.exponential(size=(2, N))
    if family == "gaussian":
        rho = np.sin(np.pi * tau / 2)
        return stats.norm.cdf(random.multivariate_normal([0, 0], [[1, rho], [rho, 1]], N)).T
    if family == "clayton":
        theta = 2 * tau / (1 - tau)
        return (1 + spans / random.gamma(1 / theta, size=N)) ** (-1 / theta)
    a, angle = 1 - tau, random.uniform(0, np.pi, N)
    stable = (
        np.sin(a * angle)
        / np.sin(angle) ** (1 / a)
        * (np.sin(tau * angle) / random.exponential(size=N)) ** (tau / a)
    )
    return np.exp(-((spans / stable) ** a))


def assert_independent_normal(scores):
    cells = np.histogram2d(*stats.norm.cdf(scores).T, [[0, 0.01, 0.1, 0.5, 0.9, 0.99, 1]] * 2)[0]
    shares = np.diff([0, 0.01, 0.1, 0.5, 0.9, 0.99, 1])
    assert (
        stats.chisquare(cells.ravel(), cells.sum() * np.outer(shares, shares).ravel()).pvalue > 1e-3
    )


def assert_consistent(model, normal=NORMAL):
    """The transformation inverts, and the density is its Jacobian."""
    states = model.inverse_rosenblatt(normal)
    assert model.rosenblatt(states) == pytest.approx(normal, abs=1e-4)
    slopes = [
        (model.inverse_rosenblatt(normal + h) - model.inverse_rosenblatt(normal - h)) / 2e-4
        for h in 1e-4 * np.eye(2)
    ]
    areas = np.abs(np.linalg.det(np.stack(slopes, axis=1)))
    assert model.pdf(states) * areas == pytest.approx(stats.norm.pdf(normal).prod(axis=1), rel=2e-3)


@expects("beyond breaking", "give a steepness", "storms exceed")
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("family", ["gaussian", "gumbel", "clayton"])
def test_copulas(family, sign):
    u, v = copula_sample(family, 0.4)
    table = frame(HS.ppf(u), TZ.ppf(v if sign > 0 else 1 - v))
    model = cx.CopulaModel.fit(table, family=family, margins=[d.Weibull, d.LogNormal])
    assert model.tau == pytest.approx(0.4 * sign, abs=0.01)
    assert_independent_normal(model.rosenblatt(table))
    assert_consistent(model)
    usual = cx.CopulaModel.fit(table, family=family).contour(1).extent().Hs["max"]
    assert usual == pytest.approx(HS.isf(1 / 8766), rel=0.03)


@expects("give a steepness")
def test_a_kernel_margin():
    u, v = copula_sample("gumbel", 0.3)
    model = cx.CopulaModel.fit(
        table := frame(HS.ppf(u), TZ.ppf(v)), family="gumbel", margins="kernel"
    )
    plain = stats.gaussian_kde(table.Tz, "silverman")
    assert model.marginal("Tz").pdf([4, 7, 12]) == pytest.approx(plain([4, 7, 12]), rel=2e-3)
    assert model.marginal("Hs").isf(0.01) == pytest.approx(HS.isf(0.01), rel=0.02)


def test_the_inverse_gaussian():
    for mean, shape in ((5, 80), (1, 0.5), (8, 5000)):
        own, theirs = d.InverseGaussian(mean, shape), stats.invgauss(mean / shape, scale=shape)
        x = own.isf(beyond := np.array([1 - 1e-9, 0.9, 0.5, 1e-3, 1e-12]))
        assert theirs.sf(x) == pytest.approx(beyond, rel=1e-6) and own.pdf(x) == pytest.approx(
            theirs.pdf(x)
        )


@expects("beyond breaking", "give a steepness")
def test_principal_components():
    random = np.random.default_rng(2)
    along = stats.invgauss(8 / 100, scale=100).rvs(N, random_state=random)
    across = (0.1 + 0.01 * along + 0.002 * along**2) * random.normal(size=N)
    table = frame(0.6 * along + 0.8 * across, 0.8 * along - 0.6 * across)
    model = cx.PCAModel.fit(table)
    assert model.axis == pytest.approx((0.6, 0.8), abs=2e-3)
    assert model.first.shape == pytest.approx(100, rel=0.02)
    assert_independent_normal(model.rosenblatt(table))
    assert_consistent(model)
    assert model.marginal("Hs").isf(0.01) == pytest.approx(table.Hs.quantile(0.99), rel=0.01)
    in_feet = cx.PCAModel.fit(
        (table / [0.3048, 1]).rename(columns={"Hs": "Hs (ft)"})[["Tz", "Hs (ft)"]]
    )
    assert in_feet.contour(5).extent().to_numpy()[:, ::-1] * [0.3048, 1] == pytest.approx(
        model.contour(5).extent().to_numpy(), rel=1e-6
    )


@pytest.mark.parametrize("log", [False, True])
def test_a_kernel_model_is_a_density(log):
    states = np.exp(
        np.random.default_rng(3).multivariate_normal([0.5, 2], [[0.09, 0.02], [0.02, 0.04]], 20_000)
    )
    model, inner = cx.KernelModel.fit(states, log=log), np.log if log else np.asarray
    kernels = stats.norm.pdf(inner(states[:20, None]), inner(states), model.bandwidth).prod(axis=2)
    assert model.pdf(states[:20]) == pytest.approx(
        kernels.mean(axis=1) / states[:20].prod(axis=1) ** log, rel=5e-3
    )
    assert_consistent(model, NORMAL / 2.5)
    region = model.contour(probability=0.01, method="highest-density")
    assert 1 - region.contains(model.sample(50_000)).mean() == pytest.approx(0.01, rel=0.15)


@expects("give a steepness")
def test_lonowe_is_continuous_and_is_recovered():
    truth = d.LoNoWe(0.77, 0.565, 2.9)
    sides = 2.9 + np.array([-1e-9, 1e-9])
    assert np.ptp(truth.pdf(sides)) < 1e-8 and np.ptp(truth.cdf(sides)) < 1e-8
    assert integrate.quad(truth.pdf, 0, 40, points=[2.9])[0] == pytest.approx(1)
    random = np.random.default_rng(4)
    u = random.random(3 * N)
    body = stats.lognorm(0.565, scale=np.exp(0.77)).ppf(u)
    hs = np.where(
        body < 2.9, body, stats.weibull_min(truth.tail.beta, scale=truth.tail.alpha).ppf(u)
    )
    tp = random.lognormal(1.134 + 0.892 * hs**0.225, np.sqrt(0.005 + 0.12 * np.exp(-0.455 * hs)))
    model = cx.HierarchicalModel.fit(
        frame(hs, tp).rename(columns={"Tz": "Tp"}), structure="lonowe-hs-tp"
    )
    assert model.marginal("Hs").eta == pytest.approx(2.9, rel=0.03)
    assert model.marginal("Hs").isf(1e-6) == pytest.approx(truth.isf(1e-6), rel=0.02)
    assert model.conditional("Tp", Hs=10).ppf(0.95) == pytest.approx(
        np.exp(1.134 + 0.892 * 10**0.225 + 1.645 * 0.0792), rel=0.03
    )


@pytest.mark.parametrize("side", ["upper", "lower"])
@pytest.mark.parametrize("variable", [0, 1])
def test_a_one_sided_contour_leaves_its_probability_beyond(side, variable):
    model = cx.published_model("vanem-2012")
    contour = cx.one_sided_density(model, probability=0.01, side=side, variable=variable)
    assert 1 - contour.contains(model.sample(400_000)).mean() == pytest.approx(0.01, rel=0.06)
    assert np.median(model.pdf(contour.vertices)) == pytest.approx(
        contour.details["density"], rel=0.01
    ) or (side, variable) == ("lower", 0)
    assert (
        contour.details["density"] > cx.highest_density(model, probability=0.01).details["density"]
    )


@expects(
    "beyond breaking",
    "far beyond the record's",
    "lies far beyond",
    "mild sea states exceed",
    "ran to its limit",
)
@pytest.mark.parametrize(
    "name", ["pca", "copula-gumbel", "kernel-copula-clayton", "kernel-log", "lonowe-hs-tp"]
)
def test_every_contour_of_every_model_by_name(name, sea, tmp_path):
    waves = sea[["Hs", "Tm"]][::3]
    methods = [
        "iform",
        "isorm",
        "direct-sampling",
        "highest-density",
        "constant-density",
        "one-sided-density",
        "or",
    ]
    table = cx.compare(waves, methods=methods, model=name, return_period=1, bootstrap=0).table
    top = table["largest Hs"]
    assert (
        np.isfinite(top).all()
        and top["iform"] < top["highest-density"]
        and top["iform"] < top["isorm"]
    )
    assert top["direct-sampling"] == pytest.approx(top["iform"], rel=0.06)
    waves.to_csv(tmp_path / "waves.csv")
    assert (
        main(
            f"contour {tmp_path}/waves.csv --vars Hs Tm --method iform --model {name} --return-period 1 --save-model --no-plots --out {tmp_path}".split()
        )
        == 0
    )
    assert pd.read_csv(tmp_path / "contour_1y.csv").Hs.max() == pytest.approx(
        table["largest Hs"].iloc[0], rel=1e-3
    )


@pytest.mark.parametrize("model", [cx.PCAModel, cx.CopulaModel, cx.KernelModel])
def test_what_they_refuse(model, sea):
    for columns, words in ((["U10", "Hs", "Tm"], "two columns"), (["Hs", "dir_rel"], "direction")):
        with pytest.raises(cx.InputError, match=words):
            model.fit(sea[columns])


@expects("beyond breaking")
def test_a_kernel_says_that_it_cannot_extrapolate(sea):
    for model in (
        cx.KernelModel.fit(sea[["Hs", "Tm"]]),
        cx.CopulaModel.fit(sea[["Hs", "Tm"]], margins="kernel"),
    ):
        with pytest.warns(cx.ExtrapolationWarning, match="few bandwidths"):
            model.contour(10)


@expects("beyond breaking", "mild sea states exceed", "seasonally lopsided", "times the record's")
def test_a_pinched_pca_contour_is_doubted():
    model = cx.PCAModel.fit(cx.published_model("vanem-2012").sample(5000), time_step=1)
    with pytest.warns(cx.FitWarning, match="falls to nothing"):
        model.contour(20)
