import contourx as cx
import numpy as np
import pytest
from contourx import _core
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

d = cx.distributions
PAIRS = [
    (d.ExponentiatedWeibull(0.5, 0.8, 4), stats.exponweib(4, 0.8, scale=0.5)),
    (d.Weibull(11, 2.2), stats.weibull_min(2.2, scale=11)),
    (d.TranslatedWeibull(2.7, 1.5, 0.9), stats.weibull_min(1.5, 0.9, 2.7)),
    (d.Normal(3, 2), stats.norm(3, 2)),
    (d.LogNormal(1.5, 0.3), stats.lognorm(0.3, scale=np.exp(1.5))),
    (d.GeneralizedGamma(2.5, 1.3, 0.7), stats.gengamma(2.5, 1.3, scale=1 / 0.7)),
    (d.BetaSecondKind(0.5, 7, 10), stats.betaprime(4, 7, scale=2)),
    (d.GeneralizedPareto(2, -0.2), stats.genpareto(-0.2, scale=2)),
    (d.GeneralizedPareto(2, 0), stats.expon(scale=2)),
    (d.GEV(5, 2, 0.1), stats.genextreme(-0.1, 5, 2)),
    (d.GEV(5e7, 2e6, -0.15), stats.genextreme(0.15, 5e7, 2e6)),
    (d.ScipyFamily("gamma")(a=3, scale=2), stats.gamma(3, scale=2)),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS, ids=lambda x: type(x).__name__)
def test_against_scipy_far_into_both_tails(ours, theirs):
    tails = np.geomspace(1e-12, 0.5, 25)
    assert theirs.sf(ours.isf(tails)) == pytest.approx(tails, rel=1e-7, abs=0)
    assert theirs.cdf(ours.ppf(tails)) == pytest.approx(tails, rel=1e-6, abs=0)
    x = np.r_[ours.ppf(tails), ours.isf(tails), ours.ppf(0.01) - 50 * theirs.std()]
    for name in ("pdf", "cdf", "sf"):
        assert getattr(ours, name)(x) == pytest.approx(
            getattr(theirs, name)(x), rel=1e-8, abs=1e-300
        )
    assert stats.kstest(ours.rvs(2000, seed=1), theirs.cdf).pvalue > 0.01


@pytest.mark.parametrize(("ours", "theirs"), PAIRS[:-1], ids=lambda x: type(x).__name__)
def test_maximum_likelihood_is_no_worse_than_scipy(ours, theirs):
    x = theirs.rvs(3000, random_state=0)
    family = type(ours)
    free_location = family in (d.TranslatedWeibull, d.Normal, d.GEV)
    options = (
        {"loc": theirs.ppf(0) if family is d.TranslatedWeibull else theirs.mean()}
        if free_location
        else {"floc": 0}
    )
    shapes = theirs.args[: theirs.dist.numargs]
    best = theirs.dist.logpdf(x, *theirs.dist.fit(x, *shapes, **options, scale=theirs.std())).sum()
    assert family.fit(np.r_[x, np.nan]).logpdf(x).sum() >= max(best, theirs.logpdf(x).sum()) - 1e-4
    name, value = next(iter(ours.parameters.items()))
    held = family.fit(x, **{name: value})
    assert getattr(held, name) == value
    assert held.logpdf(x).sum() >= theirs.logpdf(x).sum() - 1e-4


@given(st.integers(0, 10**6), st.sampled_from([3, 100, 20_000]), st.booleans())
def test_condensed_sums_equal_full_sums(seed, size, rounded):
    x = np.sort(np.random.default_rng(seed).lognormal(size=size))
    x = x.round(1) + 0.1 if rounded else x
    nodes, weights = _core.condense(x, np.c_[np.ones(size), x])
    for function in (
        np.sqrt,
        lambda v: np.log(v - 0.999 * x[0]),
        lambda v: np.log(x[-1] * 1.001 - v),
    ):
        assert function(nodes) @ weights == pytest.approx(
            [function(x).sum(), function(x) @ x], rel=1e-8, abs=1e-9 * size
        )
    assert len(nodes) < 1500


def test_the_thesis_fits_to_dataset_a(dataset_a):
    hs = dataset_a.Hs
    weighted = d.ExponentiatedWeibull.fit(hs, method="wls")
    assert list(weighted.parameters.values()) == pytest.approx([0.2069, 0.6844, 7.786], rel=2.5e-4)
    likeliest = d.ExponentiatedWeibull.fit(hs)
    assert likeliest.logpdf(hs).sum() >= -52_263.38
    translated = d.TranslatedWeibull.fit(hs)
    assert list(translated.parameters.values()) == pytest.approx([0.9445, 1.4818, 0.0981], abs=5e-5)
    # Table A.2.
    assert translated.tail_errors(hs)["mae"] == pytest.approx(0.0941, abs=1e-4)
    assert d.BetaSecondKind.fit(hs).tail_errors(hs)["mae"] == pytest.approx(0.0112, abs=2e-4)
    assert weighted.tail_errors(hs)["mae_0.999"] < likeliest.tail_errors(hs)["mae_0.999"]


@pytest.mark.parametrize(
    ("weights", "power"), [("equal", 0), ("linear", 1), ("quadratic", 2), ("cubic", 3)]
)
def test_weighted_least_squares_against_numpy(weights, power):
    x = np.sort(np.r_[np.zeros(40), d.ExponentiatedWeibull(1, 1, 2).rvs(5000)])
    p, w = ((np.arange(len(x)) + 0.5) / len(x))[40:], x[40:] ** power

    def line(delta):
        paper = np.log(-np.log1p(-(p ** (1 / delta))))
        slope, intercept = np.polyfit(paper, np.log(x[40:]), 1, w=np.sqrt(w))
        return np.exp(intercept), 1 / slope, w @ (x[40:] - np.exp(intercept + slope * paper)) ** 2

    fit = d.ExponentiatedWeibull.fit(x, method="wls", weights=weights)
    assert (fit.alpha, fit.beta) == pytest.approx(line(fit.delta)[:2], rel=1e-7)
    assert line(fit.delta)[2] < min(line(fit.delta * 0.999)[2], line(fit.delta * 1.001)[2])


def test_zeros_count_as_too_small_to_record():
    x = d.Weibull(2, 1.5).rvs(50_000).round(1)
    assert (x == 0).sum() > 100
    assert list(d.Weibull.fit(x).parameters.values()) == pytest.approx([2, 1.5], rel=0.01)
    with pytest.warns(cx.FitWarning, match="below zero"):
        d.TranslatedWeibull.fit(x)
    with pytest.raises(cx.InputError, match="positive values"):
        d.LogNormal.fit(x - 1)


def test_von_mises_mixture():
    mixture = d.VonMisesMixture([0.3, 0.7], [100, 350], [2, 12])
    angles = np.linspace(0, 360, 50)
    terms = [
        w * stats.vonmises(k, np.radians(m)).pdf(np.radians(angles))
        for w, m, k in zip(*mixture.parameters.values(), strict=True)
    ]
    assert mixture.pdf(angles) == pytest.approx(sum(terms) * np.pi / 180)
    assert mixture.ppf(mixture.cdf(angles)) == pytest.approx(angles, abs=1e-7)
    assert mixture.cdf(angles) + mixture.sf(angles) == pytest.approx(1)
    fit = d.VonMisesMixture.fit(mixture.rvs(40_000))
    assert np.ravel(list(fit.parameters.values())) == pytest.approx(
        [0.3, 0.7, 100, 350, 2, 12], rel=0.05
    )


def test_log_normal_by_moments():
    x = d.LogNormalByMoments(2, 0.5).rvs(200_000)
    assert (x.mean(), x.std()) == pytest.approx((2, 0.5), rel=0.01)


def test_standard_errors(sea):
    errors = d.standard_errors(d.Normal, sea.Hs, replicates=200)
    assert errors["mu"] == pytest.approx(sea.Hs.std() / np.sqrt(len(sea)), rel=0.15)
    assert d.standard_errors(d.Normal, sea.Hs, block="30d")["mu"] > 4 * errors["mu"]
