"""The MHKiT adapter, against MHKiT 1.1.2's own results and plain versions of its definitions."""

import contourx as cx
import numpy as np
import pytest
from contourx.compat.mhkit import (
    DepartureWarning,
    environmental_contours,
    samples_contour,
    samples_full_seastate,
)
from expected import expects
from scipy import stats

HS, TZ = cx.published_model("vanem-2012").sample(5000).to_numpy().T
ANGLES = np.linspace(0, 2 * np.pi, 1000)
P = 1 / (20 * 8760)
U1, U2 = stats.norm.isf(P) * np.array([np.cos(ANGLES), np.sin(ANGLES)])


def contour(method, **keywords):
    found = environmental_contours(HS, TZ, 3600, 20, method, **keywords)
    return found[f"{method}_x1"], found[f"{method}_x2"]


@expects("MHKiT", "sea states exceed")
@pytest.mark.parametrize(
    ("method", "hs", "tz"),
    [
        ("PCA", 7.872, 15.496),
        ("gaussian", 4.865, 15.921),
        ("gumbel", 4.865, 15.446),
        ("clayton", 4.865, 16.007),
        ("rosenblatt", 4.865, 15.047),
        ("nonparametric_gaussian", 7.099, 13.159),
        ("bivariate_KDE", 8.298, 14.325),
    ],
)
def test_mhkits_results_on_dataset_a(dataset_a, method, hs, tz):
    table = dataset_a.dropna()
    found = environmental_contours(table.Hs, table.Tz, 3600, 20, [method], bandwidth=[0.25, 0.25])
    assert [own.max() for own in found.values()] == pytest.approx([hs, tz], rel=3e-3)


def test_the_parametric_copulas_against_scipy():
    first, second = (
        stats.weibull_min(*stats.weibull_min.fit(HS, floc=0)),
        stats.lognorm(*stats.lognorm.fit(TZ, floc=0)),
    )
    tau, (u, v) = stats.kendalltau(HS, TZ)[0], stats.norm.cdf([U1, U2])
    rho, theta = np.sin(np.pi * tau / 2), 2 * tau / (1 - tau)
    x1, x2 = contour("gaussian")
    assert x1 == pytest.approx(first.ppf(u), rel=1e-3)
    assert x2 == pytest.approx(second.ppf(stats.norm.cdf(rho * U1 + np.sqrt(1 - rho**2) * U2)))
    with pytest.warns(DepartureWarning, match="CopulaModel"):
        assert contour("clayton")[1] == pytest.approx(
            second.ppf((1 - u**-theta + u**-theta / v) ** (-1 / (1 + theta)))
        )
    native = cx.CopulaModel.fit(
        np.c_[HS, TZ],
        family="gumbel",
        margins=[cx.distributions.Weibull, cx.distributions.LogNormal],
    )
    assert contour("gumbel")[1] == pytest.approx(
        native.inverse_rosenblatt(np.c_[U1, U2])[:, 1], abs=0.05
    )


def test_rosenblatt_finds_a_lognormal_period():
    x1, x2 = contour("rosenblatt")
    truth, middling = cx.published_model("vanem-2012"), (x1 > 2) & (x1 < 6)
    expected = truth.conditional(1, {0: x1[middling]}).ppf(stats.norm.cdf(U2[middling]))
    assert x2[middling] == pytest.approx(expected, rel=0.15)


def test_kernel_margins_against_a_plain_sum():
    points, width = (
        np.linspace(0, 2 * HS.max(), 1000),
        stats.median_abs_deviation(HS) * (4 / 3 / len(HS)) ** 0.2,
    )
    sums = stats.norm.pdf(points[:, None], HS, width).sum(axis=1).cumsum()
    expected = points[np.searchsorted(sums / sums[-1], stats.norm.cdf(U1))] - points[1] / 2
    for name in ("gaussian", "gumbel"):
        assert contour(f"nonparametric_{name}")[0] == pytest.approx(expected, abs=1.01 * points[1])


@pytest.mark.parametrize("log", [False, True])
def test_the_kernel_contour_is_a_level_of_the_plain_sum(log):
    with pytest.warns(DepartureWarning, match="KernelModel"):
        x1, x2 = contour(
            "bivariate_KDE" + "_log" * log,
            bandwidth=[0.1, 0.2] if log else [0.9, 0.5],
            max_x1=60 if log else None,
        )
    inner, widths = (np.log, (0.2, 0.1)) if log else (np.asarray, (0.5, 0.9))
    kernels = [
        stats.norm.pdf((inner(at)[:, None] - inner(x)) / h)
        for at, x, h in zip((x1, x2), (HS, TZ), widths, strict=True)
    ]
    sums = np.prod(kernels, axis=0).sum(axis=1) / (x1 * x2) ** log
    assert 0.3 < np.median(sums) / P < 1.05  # The grid's straight lines lie a little outside.


def test_an_earlier_fit_keeps_its_return_period_with_a_warning():
    first = environmental_contours(HS, TZ, 3600, 20, "PCA", return_fit=True)
    assert contour("PCA", PCA=first["PCA_fit"])[0] == pytest.approx(first["PCA_x1"])
    with pytest.warns(DepartureWarning, match="ignores the new one"):
        again = environmental_contours(HS, TZ, 3600, 100, "PCA", PCA=first["PCA_fit"])
    assert again["PCA_x1"] == pytest.approx(first["PCA_x1"])


@expects("storms exceed")
def test_the_native_pca_is_mhkits_where_its_search_finds_the_best_fit(dataset_a):
    found = environmental_contours(*dataset_a.dropna().to_numpy().T, 3600, 20, "PCA")
    top = cx.PCAModel.fit(dataset_a).contour(20).vertices.max(axis=0)
    assert top == pytest.approx([own.max() for own in found.values()], rel=1e-3)


def test_samples():
    periods, heights = 8 + 3 * np.cos(ANGLES), 4 + 2 * np.sin(ANGLES)
    assert samples_contour([8, 9.5], periods, heights) == pytest.approx([6, 4 + 3**0.5], rel=1e-4)
    with pytest.raises(ValueError, match="periods from 5 to 11"):
        samples_contour([12], periods, heights)
    with pytest.warns(DepartureWarning, match="ten times too little"):
        hs, _, weights = samples_full_seastate(HS, TZ, 50, [0.001, 0.002, 20], 3600)
    assert weights[:50].sum() == pytest.approx(1 - 1 / 8.76) and len(hs) == 150
    assert -0.1 < hs.min() < hs.max() < contour("PCA")[0].max()


@pytest.mark.parametrize(
    ("x2", "method", "words"),
    [(TZ[1:], "PCA", "Give pairs"), (TZ * (TZ > 6), "PCA", "no period"), (TZ, "frank", "method")],
)
def test_bad_input(x2, method, words):
    with pytest.raises(cx.InputError, match=words):
        environmental_contours(HS, x2, 3600, 20, method)
