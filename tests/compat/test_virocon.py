"""The same calls through virocon, as a black box, and through the adapter."""

import gzip
import importlib
import inspect
import warnings

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import virocon
from contourx.compat import virocon as ours
from scipy import stats
from scipy.spatial import cKDTree

BOTH = (ours, virocon)
MODULES = [
    "contours",
    "dependencies",
    "distributions",
    "intervals",
    "jointmodels",
    "plotting",
    "predefined",
    "utils",
    "variable_transform",
]
VALUES = np.random.default_rng(0).gamma(4, 0.6, 3000)
STATES = cx.published_model("vanem-2012").sample(20_000).to_numpy()


def fitted(package, name, table):
    descriptions, fits, *rest = getattr(package, name)()
    model = package.GlobalHierarchicalModel(descriptions)
    model = package.TransformedModel(model, **rest[1], random_state=0) if len(rest) > 1 else model
    model.fit(np.asarray(table), fits)
    return model


@pytest.fixture(scope="module")
def files(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("datasets")
    for name in "AD":
        (folder / name).write_bytes(
            gzip.decompress((data / f"benchmark/{name}.txt.gz").read_bytes())
        )
    return folder


@pytest.fixture(scope="module", params=["generated", "dataset_a", "dataset_d"])
def models(request):
    if request.param == "generated":
        return [fitted(package, "get_OMAE2020_Hs_Tz", STATES) for package in BOTH]
    table = request.getfixturevalue(request.param)
    name = {"dataset_a": "get_OMAE2020_Hs_Tz", "dataset_d": "get_OMAE2020_V_Hs"}[request.param]
    return [fitted(package, name, table) for package in BOTH]


@pytest.fixture(scope="module")
def pair():
    return [fitted(package, "get_OMAE2020_Hs_Tz", STATES) for package in BOTH]


def arguments(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("name", MODULES)
def test_every_public_name_has_the_same_arguments(name):
    mine, theirs = (importlib.import_module(f"{package.__name__}.{name}") for package in BOTH)
    for key, value in vars(theirs).items():
        if key[0] != "_" and getattr(value, "__module__", None) == theirs.__name__:
            own = getattr(mine, key)
            assert hasattr(ours, key) == hasattr(virocon, key)
            assert not {n for n in dir(value) if n[0] != "_"} - set(dir(own))
            if not (inspect.isclass(value) and issubclass(value, BaseException)):
                assert arguments(own) == arguments(value)


def gamma_of(package):
    return type("Gamma", (package.ScipyDistribution,), {"scipy_dist_name": "gamma"})


@pytest.mark.parametrize(
    ("make", "fit"),
    [
        (lambda p: p.WeibullDistribution(2, 1.5, 0.1), {}),
        (lambda p: p.WeibullDistribution(f_gamma=0), {}),
        (lambda p: p.WeibullDistribution(2, 2), {"method": "MoM"}),
        (lambda p: p.LogNormalDistribution(), {}),
        (lambda p: p.LogNormalDistribution(), {"method": "mom"}),
        (lambda p: p.NormalDistribution(f_sigma=2), {}),
        (lambda p: p.distributions.LogNormalNormFitDistribution(2, 1), {}),
        (lambda p: p.ExponentiatedWeibullDistribution(), {}),
        (
            lambda p: p.ExponentiatedWeibullDistribution(),
            {"method": "wlsq", "weights": "quadratic"},
        ),
        (
            lambda p: p.ExponentiatedWeibullDistribution(f_delta=5),
            {"method": "wlsq", "weights": "cubic"},
        ),
        (lambda p: p.GeneralizedGammaDistribution(), {}),
        (lambda p: p.VonMisesDistribution(), {}),
        (lambda p: gamma_of(p)(2, f_loc=0), {}),
    ],
)
def test_distributions(make, fit):
    mine, theirs = map(make, BOTH)
    assert repr(mine) == repr(theirs)
    x, p = np.linspace(0.2, 3, 7), np.linspace(0.01, 0.99, 7)
    others = [value + 0.5 for value in mine.parameters.values()]
    if isinstance(mine, ours.NormalDistribution):
        # virocon ignores a sigma that is passed to a method.
        assert mine.pdf(x, 1, 3) == pytest.approx(stats.norm.pdf(x, 1, 3))
        others = others[:1]
    for name, at in (("pdf", x), ("cdf", x), ("icdf", p)):
        assert getattr(mine, name)(at) == pytest.approx(getattr(theirs, name)(at))
        assert getattr(mine, name)(at, *others) == pytest.approx(getattr(theirs, name)(at, *others))
    assert (
        stats.ks_2samp(*(own.draw_sample(500, random_state=1) for own in (mine, theirs))).pvalue
        > 1e-3
    )
    for own in (mine, theirs):
        own.fit(VALUES, **fit)
    better = not fit and np.log(mine.pdf(VALUES)).sum() > np.log(theirs.pdf(VALUES)).sum()
    assert better or mine.parameters == pytest.approx(theirs.parameters, rel=1e-3, abs=1e-3)
    assert mine.native.cdf(2.0) == mine.cdf(2.0)


@pytest.mark.parametrize(
    "make",
    [
        lambda p: p.WidthOfIntervalSlicer(0.5),
        lambda p: p.WidthOfIntervalSlicer(1, "right", False, min_n_points=1),
        lambda p: p.WidthOfIntervalSlicer(0.7, np.median, value_range=(1, 5)),
        lambda p: p.WidthOfIntervalSlicer(1, value_range=(1, 5)),
        lambda p: p.WidthOfIntervalSlicer(0.9, value_range=(1, 5)),
        lambda p: p.NumberOfIntervalsSlicer(6, "left", min_n_points=1),
        lambda p: p.NumberOfIntervalsSlicer(5, include_max=False, value_range=(1, 4)),
        lambda p: p.PointsPerIntervalSlicer(700),
        lambda p: p.PointsPerIntervalSlicer(700, np.mean, last_full=False),
    ],
)
def test_slicers(make):
    mine, theirs = (make(package).slice_(np.sort(VALUES)) for package in BOTH)
    assert np.array_equal(mine[0], theirs[0])
    assert np.c_[mine[1], mine[2]] == pytest.approx(np.c_[theirs[1], theirs[2]])


@pytest.mark.parametrize("name", virocon.predefined.__all__)
def test_predefined_models(name, dataset_a, dataset_d):
    table = {"get_OMAE2020_V_Hs": dataset_d, "get_DNVGL_Hs_U": dataset_d.iloc[::4, ::-1]}.get(
        name, dataset_a[::4]
    )
    assert getattr(ours, name)()[1:3] == getattr(virocon, name)()[1:3]
    models = [fitted(package, name, table) for package in BOTH]
    mine, theirs = (getattr(model, "model", model).distributions for model in models)
    first = np.asarray(table)[:, 0]
    better = np.log(mine[0].pdf(first)).sum() > np.log(theirs[0].pdf(first)).sum()
    assert mine[0].parameters == pytest.approx(theirs[0].parameters, rel=1e-3) or (
        better and "Hs_U" in name
    )
    assert mine[1].conditioning_values == pytest.approx(theirs[1].conditioning_values)
    assert pd.DataFrame(mine[1].parameters_per_interval).to_numpy() == pytest.approx(
        pd.DataFrame(theirs[1].parameters_per_interval).to_numpy(), rel=1e-3
    )
    for key, function in mine[1].conditional_parameters.items():
        other = theirs[1].conditional_parameters[key]
        errors = [np.sum((own(function.x) - function.y) ** 2) for own in (function, other)]
        assert (
            function.parameters == pytest.approx(other.parameters, rel=1e-3, abs=1e-3)
            or errors[0] <= errors[1]
        )


@pytest.mark.parametrize("name", ["IFORMContour", "ISORMContour"])
def test_sphere_contours_point_for_point(models, name):
    mine, theirs = (
        getattr(p, name)(model, p.calculate_alpha(1, 20))
        for p, model in zip(BOTH, models, strict=True)
    )
    assert mine.coordinates == pytest.approx(theirs.coordinates, rel=1e-3, abs=1e-4)
    assert mine.sphere_points == pytest.approx(theirs.sphere_points)
    assert mine.native.contains(mine.coordinates).all()


def test_highest_density_to_one_cell(models):
    mine, theirs = (
        p.HighestDensityContour(m, 1e-4, [(0, 35), (0, 20)], 0.1)
        for p, m in zip(BOTH, models, strict=True)
    )
    assert mine.fm == pytest.approx(theirs.fm, rel=0.05)
    assert cKDTree(theirs.coordinates).query(mine.coordinates, p=np.inf)[0].max() <= 0.1 + 1e-9
    assert cKDTree(mine.coordinates).query(theirs.coordinates, p=np.inf)[0].max() <= 0.15
    cells = [np.arange(1, 9.0), np.arange(2, 7.0)]
    assert mine.cell_averaged_joint_pdf(cells) == pytest.approx(
        theirs.cell_averaged_joint_pdf(cells), rel=5e-3, abs=1e-9
    )
    for found, expected in zip(
        *(c.cumsum_biggest_until(VALUES.reshape(50, 60), 900) for c in (mine, theirs)), strict=True
    ):
        assert np.array_equal(found, expected)


def test_sampled_contours(models):
    sample = models[0].draw_sample(400_000, random_state=0)
    theirs = virocon.DirectSamplingContour(models[1], 2e-3, sample=sample)
    for options, tolerance in (({"sample": sample}, 2e-3), ({}, 0.01)):
        mine = ours.DirectSamplingContour(models[0], 2e-3, **options)
        assert mine.coordinates.shape == theirs.coordinates.shape
        for column, rows in ((1, [0, 1]), (0, [18, 19])):
            assert mine.coordinates[rows, column] == pytest.approx(
                theirs.coordinates[rows, column], rel=tolerance
            )
    mine, theirs = (p.OrContour(m, 0.01, sample=sample) for p, m in zip(BOTH, models, strict=True))
    expected = np.array([[np.ravel(value)[0] for value in row] for row in theirs.coordinates])
    assert mine.coordinates == pytest.approx(expected, rel=0.01)
    # virocon's AND contour fails with current NumPy, so the sample itself is the check.
    for point in ours.AndContour(models[0], 0.01).coordinates[:-1:4]:
        assert (sample > point).all(axis=1).mean() == pytest.approx(0.01, rel=0.06)


def test_model_methods(pair):
    mine, theirs = pair
    x, given = np.array([6.0, 8.0]), np.array([[2.0], [4.0]])
    assert mine.pdf(STATES[:5]) == pytest.approx(theirs.pdf(STATES[:5]), rel=1e-3)
    assert mine.conditional_cdf(x, 1, given) == pytest.approx(
        theirs.conditional_cdf(x, 1, given), rel=1e-3
    )
    assert mine.conditional_icdf(x / 10, 1, given) == pytest.approx(
        theirs.conditional_icdf(x / 10, 1, given), rel=1e-3
    )
    assert (
        mine.distributions[1].draw_sample(3, x).shape
        == theirs.distributions[1].draw_sample(3, x).shape
    )
    assert (
        stats.ks_2samp(*(m.conditional_sample(1000, 1, 3.0, random_state=0) for m in pair)).pvalue
        > 1e-3
    )
    sample = theirs.draw_sample(200_000, random_state=0)
    assert mine.cdf([3, 7]) == pytest.approx([(sample <= [3, 7]).all(axis=1).mean()], abs=0.004)
    assert mine.marginal_cdf(mine.marginal_icdf(x / 10, 1), 1) == pytest.approx(x / 10)
    assert mine.marginal_icdf(x / 10, 1) == pytest.approx(
        np.quantile(sample[:, 1], x / 10), rel=0.005
    )
    assert mine.marginal_pdf(x, 0) == pytest.approx(theirs.marginal_pdf(x, 0), rel=1e-3)


def test_transformed_model(dataset_a):
    mine, theirs = (fitted(package, "get_Nonzero_EW_Hs_S", dataset_a[::4]) for package in BOTH)
    points = np.array([[1, 5.0], [3, 7]])
    assert mine.pdf(points) == pytest.approx(theirs.pdf(points), rel=2e-3)
    assert mine.empirical_cdf(points) == pytest.approx(theirs.empirical_cdf(points), abs=0.003)
    contours = [
        p.IFORMContour(m, 0.05, n_points=8).coordinates
        for p, m in zip(BOTH, (mine, theirs), strict=True)
    ]
    assert contours[0] == pytest.approx(contours[1], rel=0.03)
    exact = theirs.inverse(virocon.IFORMContour(theirs.model, 0.05, 8).coordinates)[-np.arange(8)]
    assert contours[0] == pytest.approx(exact, rel=0.015)


def test_dependence_functions():
    x = np.arange(1.0, 9)
    for options in (
        {},
        {"weights": lambda x, y: y},
        {"bounds": [(0, 1), (None, None)]},
        {"constraints": {"type": "ineq", "fun": lambda z: z[0] - z[1] - 2}},
    ):
        mine, theirs = (p.DependenceFunction(lambda x, a, b: a + b * x, **options) for p in BOTH)
        for own in (mine, theirs):
            own.fit(x, 2 + np.sqrt(x))
        if "constraints" in options:
            assert mine.parameters["a"] - mine.parameters["b"] > 2 - 1e-9
        else:
            assert mine.parameters == pytest.approx(theirs.parameters, rel=1e-3)


def test_utilities(pair, files, tmp_path):
    pd.testing.assert_frame_equal(
        *(p.read_ec_benchmark_dataset(files / "A").reset_index(drop=True) for p in BOTH)
    )
    contour = virocon.IFORMContour(pair[1], 1e-4, 60)
    for options in ({}, {"steps": 4, "swap_axis": True}, {"steps": [2, 5, 99]}):
        mine, theirs = (p.calculate_design_conditions(contour, **options) for p in BOTH)
        assert mine == pytest.approx(theirs)
    for package in BOTH:
        package.save_contour_coordinates(contour, str(tmp_path / package.__name__.replace(".", "")))
    assert len({path.read_text() for path in tmp_path.iterdir()}) == 1
    along = np.random.default_rng(0).permutation(40) / 10
    for package in BOTH:
        x, _ = package.sort_points_to_form_continuous_line(
            along, np.sin(along), search_for_optimal_start=True
        )
        assert np.abs(np.diff(x)) == pytest.approx(0.1)
    for name in (n for n in dir(virocon.variable_transform) if "_to_" in n):
        assert getattr(ours, name)(0.7, 5.0) == pytest.approx(getattr(virocon, name)(0.7, 5.0))
    assert (ours.g, ours.factor, ours.factor_sqrt) == pytest.approx(
        (virocon.g, virocon.factor, virocon.factor_sqrt)
    )


def test_plots_return_the_same_axes(pair):
    semantics = ours.get_OMAE2020_Hs_Tz()[2]

    def labels(package, model):
        axes = [
            package.plot_2D_contour(
                package.IFORMContour(model, 1e-3), STATES, True, semantics, True
            )[0],
            package.plot_2D_isodensity(model, STATES),
            *package.plot_marginal_quantiles(model, STATES[:200], semantics),
            *package.plot_dependence_functions(model, semantics, {"mu": "location"}),
            *package.plot_histograms_of_interval_distributions(model, STATES, semantics)[1][1][:2],
        ]
        return [(ax.get_xlabel(), ax.get_ylabel(), ax.get_title(), ax.has_data()) for ax in axes]

    assert labels(ours, pair[0]) == labels(virocon, pair[1])


def line(package):
    return package.DependenceFunction(lambda x, a, b: a + b * x)


def conditional(package, distribution, **parameters):
    return [
        {"distribution": package.WeibullDistribution()},
        {"distribution": distribution, "conditional_on": 0, "parameters": parameters},
    ]


@pytest.mark.parametrize(
    "call",
    [
        lambda p, m: p.GlobalHierarchicalModel([{}]),
        lambda p, m: p.GlobalHierarchicalModel(
            [{"distribution": p.NormalDistribution(), "colour": 1}]
        ),
        lambda p, m: p.GlobalHierarchicalModel(conditional(p, p.NormalDistribution(), mu=line(p))),
        lambda p, m: p.GlobalHierarchicalModel(
            conditional(p, p.NormalDistribution(f_mu=1), mu=line(p), sigma=line(p))
        ),
        lambda p, m: p.GlobalHierarchicalModel(
            conditional(p, p.NormalDistribution(f_mu=1), sigma=line(p))[1:]
        ),
        lambda p, m: m.fit(STATES[:, :1]),
        lambda p, m: m.fit(STATES, [None]),
        lambda p, m: m.fit(STATES, [{}, None]),
        lambda p, m: fitted(p, "get_OMAE2020_Hs_Tz", STATES[:90]),
        lambda p, m: p.WeibullDistribution().fit(VALUES, "lsq"),
        lambda p, m: p.WeibullDistribution().fit(VALUES, "magic"),
        lambda p, m: p.ExponentiatedWeibullDistribution().fit(VALUES, "wlsq", "heavy"),
        lambda p, m: p.ScipyDistribution(),
        lambda p, m: gamma_of(p)(floc=0),
        lambda p, m: line(p)(1, 2),
        lambda p, m: p.WidthOfIntervalSlicer(1, colour=1),
        lambda p, m: p.WidthOfIntervalSlicer(1, "middle").slice_(VALUES),
        lambda p, m: p.WidthOfIntervalSlicer(1, 3).slice_(VALUES),
        lambda p, m: p.IFORMContour("model", 0.1),
        lambda p, m: p.HighestDensityContour(m, 0.1, [(0, 9)]),
        lambda p, m: p.HighestDensityContour(m, 0.1, deltas=[1, 1, 1]),
        lambda p, m: p.DirectSamplingContour(
            p.GlobalHierarchicalModel([{"distribution": p.NormalDistribution()}] * 3), 0.1
        ),
        lambda p, m: p.read_ec_benchmark_dataset("no such file"),
        lambda p, m: warnings.simplefilter("error", RuntimeWarning)
        or p.HighestDensityContour(m, 1e-4, [(0, 5), (0, 9)], 0.1),
    ],
)
def test_wrong_calls_raise_the_same_kinds(pair, call):
    with pytest.raises(Exception) as theirs:
        call(virocon, pair[1])
    with pytest.raises(theirs.type):
        call(ours, pair[0])


def test_a_script_with_only_its_import_changed(files):
    """What the thesis's listings do: own functions, a fit, four contours, and their plots."""

    def script(p):
        table = p.read_ec_benchmark_dataset(files / "D")[::5]

        def s_curve(v, low=1, rise=1, slope=-1, middle=1):
            return low + rise / (1 + np.exp(slope * (v - middle)))

        def from_median(v, a, b, c, shape):
            return (a + b * v**c) / 2.0445 ** (1 / shape(v))

        positive = (0, None)
        beta = p.DependenceFunction(
            s_curve, [positive, positive, (None, 0), positive], weights=lambda x, y: y
        )
        alpha = p.DependenceFunction(
            from_median, [positive, positive, (None, None)], shape=beta, weights=lambda x, y: y
        )
        wind = {
            "distribution": p.ExponentiatedWeibullDistribution(),
            "intervals": p.WidthOfIntervalSlicer(2, min_n_points=50),
        }
        waves = {
            "distribution": p.ExponentiatedWeibullDistribution(f_delta=5),
            "conditional_on": 0,
            "parameters": {"alpha": alpha, "beta": beta},
        }
        model = p.GlobalHierarchicalModel([wind, waves])
        model.fit(table, [{"method": "wlsq", "weights": "quadratic"}] * 2)
        ax = p.plot_2D_isodensity(model, table)
        contours = [
            kind(model, 1e-3)
            for kind in (
                p.IFORMContour,
                p.ISORMContour,
                p.DirectSamplingContour,
                p.HighestDensityContour,
            )
        ]
        for contour in contours:
            p.plot_2D_contour(contour, ax=ax)
        return [
            *contours[0].coordinates.max(axis=0),
            *contours[1].coordinates.max(axis=0),
            contours[2].coordinates[0, 1],
            np.log(contours[3].fm),
        ]

    assert script(ours) == pytest.approx(script(virocon), rel=0.04)


def written_from_scratch(package):
    class Gumbel(package.distributions.Distribution):
        def __init__(self, loc=0, scale=1, f_loc=None, f_scale=None):
            self.loc, self.scale, self.f_loc, self.f_scale = loc, scale, f_loc, f_scale

        @property
        def parameters(self):
            return {"loc": self.loc, "scale": self.scale}

        def _own(self, loc, scale):
            return self.loc if loc is None else loc, self.scale if scale is None else scale

        def cdf(self, x, loc=None, scale=None):
            return stats.gumbel_r.cdf(x, *self._own(loc, scale))

        def icdf(self, prob, loc=None, scale=None):
            return stats.gumbel_r.ppf(prob, *self._own(loc, scale))

        def pdf(self, x, loc=None, scale=None):
            return stats.gumbel_r.pdf(x, *self._own(loc, scale))

        def draw_sample(self, n, loc=None, scale=None, *, random_state=None):
            own = self._own(loc, scale)
            return stats.gumbel_r.rvs(
                *own, size=self._get_rvs_size(n, own), random_state=random_state
            )

        def _fit_mle(self, sample):
            self.loc, self.scale = stats.gumbel_r.fit(sample)

        def _fit_lsq(self, data, weights):
            raise NotImplementedError

        def _fit_mom(self, data):
            raise NotImplementedError

    parameters = {
        name: package.DependenceFunction(lambda x, a=1, b=0.1: a * np.exp(b * x))
        for name in ("loc", "scale")
    }
    first = {
        "distribution": Gumbel(),
        "intervals": package.WidthOfIntervalSlicer(1, min_n_points=200),
    }
    model = package.GlobalHierarchicalModel(
        [first, {"distribution": Gumbel(), "conditional_on": 0, "parameters": parameters}]
    )
    model.fit(STATES)
    return model


def test_a_distribution_written_from_scratch():
    own, theirs = map(written_from_scratch, BOTH)
    expected = virocon.IFORMContour(theirs, 1e-3).coordinates
    assert ours.IFORMContour(own, 1e-3).coordinates == pytest.approx(expected, rel=1e-4, abs=1e-4)
    assert own.pdf(STATES[:9]) == pytest.approx(theirs.pdf(STATES[:9]), rel=1e-4)
    assert np.mean(own.draw_sample(5000), axis=0) == pytest.approx(STATES.mean(axis=0), rel=0.05)
    assert ours.HighestDensityContour(own, 1e-2).native.contains(STATES).mean() > 0.97


@pytest.mark.parametrize("package", BOTH)
def test_zero_periods_are_refused(package):
    states = STATES.copy()
    states[::500, 1] = 0
    with pytest.raises(ValueError):
        fitted(package, "get_OMAE2020_Hs_Tz", states)


@pytest.mark.parametrize("kind", ["AndContour", "OrContour"])
def test_a_small_sample_warns(kind):
    model = fitted(ours, "get_DNVGL_Hs_Tz", STATES)
    with pytest.warns(UserWarning, match="required precision"):
        contour = getattr(ours, kind)(model, 1e-4, sample=STATES[:1000])
    assert contour.coordinates == pytest.approx(getattr(ours, kind)(model, 1e-4).coordinates)
