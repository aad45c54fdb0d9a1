import contourx as cx
import numpy as np
import plain
import pytest
from contourx import _core
from contourx._contour.review import convex_contour
from contourx._data.space import Space
from contourx._data.variables import Variables
from contourx._direct_iform.fit import fitted_of
from contourx._geometry import body
from expected import expects
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull, HalfspaceIntersection


@st.composite
def planes(draw, dimensions):
    """Bodies that are smooth, rough, or degenerate in each of the ways that lattices are."""
    d = draw(dimensions)
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    normals = _core.lattice_directions(d, draw(st.integers(1, {2: 12, 3: 6, 4: 4}.get(d, 3))))
    kind = draw(st.sampled_from(["ball", "rough", "cube", "points", "repeated", "thin"]))
    if kind == "repeated":
        normals = np.vstack([normals, normals, normals + 1e-9 * random.normal(size=normals.shape)])
    offsets = {
        "ball": np.ones(len(normals)),
        "rough": random.uniform(1, 2, len(normals)),
        "cube": np.abs(normals).sum(axis=1),
        "points": (
            normals @ np.vstack([np.eye(d), -np.eye(d), random.integers(-3, 4, (4, d))]).T
        ).max(axis=1),
        "repeated": random.choice([1, 1 + 1e-5, 1.5], len(normals)),
        "thin": np.linalg.norm(normals * np.geomspace(1e-3, 1, d), axis=1),
    }[kind]
    inside = random.normal(size=d) * draw(st.sampled_from([0, 3]))
    return normals, offsets + normals @ inside, inside


def contour_of(normals, offsets):
    variables = Variables.named(range(normals.shape[1]))
    polytope = _core.Polytope(normals, offsets, [], [])
    return convex_contour(polytope, Space.over(variables.names), variables, "test", None, {})


def probes(dimensions, count=12):
    return np.vstack(
        [np.random.default_rng(0).normal(size=(count, dimensions)), -np.eye(dimensions)]
    )


@given(planes(st.integers(2, 5)))
def test_vertices_make_the_same_body_as_qhull(case):
    normals, offsets, inside = case
    ours = _core.Polytope(normals, offsets, [], []).vertices()
    cell = HalfspaceIntersection(np.c_[normals, -offsets], inside, qhull_options="Qx Q12")
    directions = np.vstack([probes(len(inside), 500), normals])
    assert (ours @ normals.T - offsets).max() < 1e-8
    theirs = (cell.intersections @ directions.T).max(axis=0)
    assert (ours @ directions.T).max(axis=0) == pytest.approx(theirs, abs=1e-8)


@given(planes(st.integers(3, 6)), st.permutations(range(6)), st.integers(1, 3), st.integers(0, 2))
def test_projections_and_slices_agree_with_linprog(case, order, n_kept, n_fixed):
    normals, offsets, inside = case
    columns = [j for j in order if j < len(inside)]
    kept, sliced = columns[:n_kept], columns[n_kept : n_kept + n_fixed]
    fixed = {j: inside[j] + 2e-4 for j in sliced}
    contour = contour_of(normals, offsets)
    view = (contour.slice(fixed) if fixed else contour).project([f"x{j}" for j in kept])
    directions = probes(n_kept, 5)
    if n_kept > 1:
        directions = np.vstack([directions, ConvexHull(view.vertices).equations[:8, :-1]])
    expected = [
        plain.support(normals, offsets, d @ np.eye(len(inside))[kept], fixed) for d in directions
    ]
    assert (view.vertices @ directions.T).max(axis=0) == pytest.approx(expected, abs=1e-7)
    assert view.support(directions) == pytest.approx(expected, abs=1e-7)
    assert view.contains(view.vertices).all()
    assert not view.contains(view.vertices.max(axis=0)[None] + 1e-5).any()
    if n_kept == 2:
        assert view.area == pytest.approx(ConvexHull(view.vertices).volume, abs=1e-7)
    if n_kept == 3:
        assert volume(view) == pytest.approx(ConvexHull(view.vertices).volume, abs=1e-7)


def volume(contour):
    return (
        np.linalg.det((contour.vertices - contour.vertices.mean(axis=0))[contour.triangles]).sum()
        / 6
    )


def test_qhull_takes_over_if_verification_fails():
    class Failing(_core.Polytope):
        def vertices(self):
            raise cx.FitError("verification")

    square = Failing(_core.lattice_directions(2, 1), np.ones(4), [5, 0], [2, 1])
    assert body.corners(square) == pytest.approx(np.array([[3, -1], [7, -1], [7, 1], [3, 1]]))


def test_seven_dimensions_need_no_vertices():
    normals = _core.lattice_directions(7, 6)
    contour = contour_of(normals, np.ones(len(normals)))
    with pytest.raises(cx.InputError, match="too many vertices.*project, slice"):
        _ = contour.vertices
    assert contour.project([0, 5]).area == pytest.approx(np.pi, rel=0.02)
    assert contour.project(range(6)).contains(
        [[0.9, 0, 0, 0, 0, 0], [1.1, 0, 0, 0, 0, 0]]
    ).tolist() == [True, False]
    best = contour.design_conditions(response=lambda *x: -sum((v - 2) ** 2 for v in x))
    assert best.iloc[0, :7].to_numpy() == pytest.approx(
        np.full(7, contour.support(np.ones(7)) / 7), abs=0.02
    )
    assert len(contour.design_conditions(n=9).drop_duplicates()) == 9


@pytest.mark.parametrize(
    "at", [{"U10": 90}, {"Hs": 40}, {"Hs": -1}, {"dir_rel": -90}, {"Hs": 4, "Tm": 3}]
)
def test_a_slice_that_misses_says_so(sea_fit, at):
    with pytest.raises(cx.InputError, match="misses the contour"):
        sea_fit.contour(5).slice(at)


@pytest.mark.parametrize(
    "names", [["Hs", "Tm"], ["Tm", "U10", "Hs"], ["dir_rel", "Hs"], ["U10", "dir_rel"], ["Hs"]]
)
def test_physical_projections_hold_the_body_tightly(sea_fit, names):
    contour = sea_fit.contour(5)
    view = contour.project(names)
    corners = contour.to_frame()[names].to_numpy()
    assert view.vertices.max(axis=0) == pytest.approx(corners.max(axis=0), abs=2e-3 * corners.max())
    pulled_in = contour.working.vertices * 0.98 + 0.02 * sea_fit.center
    states = contour._view.own.frame(fitted_of(sea_fit).space.inverse(pulled_in[::5]))
    assert view.contains(states).all()
    if len(names) == 3:
        assert 0.7 < volume(view) / ConvexHull(view.vertices).volume <= 1


def test_upper_values_agree_with_the_half_spaces(sea_fit):
    contour, fit = sea_fit.contour(5), sea_fit
    table = contour.design_conditions("Hs", U10=[5, 11, 70])
    normals = fit.directions / fit.spread
    offsets = fit.return_values(5) + normals @ fit.center
    for wind, hs in table.to_numpy()[:2]:
        rays = [np.array([0, np.cos(a), np.sin(a), 0]) for a in np.linspace(0, np.pi, 90)]
        reach = max(plain.support(normals, offsets, ray, {0: wind}) for ray in rays)
        assert hs == pytest.approx(reach**2, rel=4e-4)
    assert np.isnan(table.Hs[2])


def test_a_slice_at_a_curved_variable_lies_on_the_contour(sea_fit):
    cut = sea_fit.contour(5).slice(Hs=2, dir_rel=20)
    curved = sea_fit.contour(5).slice(Hs=2, U10=8)
    for view in (cut, curved):
        # The sea goes on across the fold, so an edge along it is no part of the contour.
        states = view.to_frame().assign(**view.fixed).query("1e-3 < dir_rel < 179.999")
        assert len(states) > 10
        assert sea_fit.return_period_of(states) == pytest.approx(5, rel=1e-3)


@expects("fits poorly", "held at a shape", "lies far beyond")
@pytest.mark.parametrize(
    ("space", "by_hand"),
    [
        ("sqrt-hs", lambda hs, t: (hs**0.5, t)),
        ("hs-steepness", lambda hs, t: (hs, 2 * np.pi * hs / 9.81 / t**2)),
        ("hs-hst", lambda hs, t: (hs, hs * t)),
        ((np.log, np.exp), lambda hs, t: (np.log(hs), np.log(t))),
    ],
)
def test_spaces_match_a_fit_to_transformed_columns(sea, space, by_hand):
    contour = cx.DirectIFORM.fit(sea[["Hs", "Tm"]], space=space).contour(2)
    plain_fit = cx.DirectIFORM.fit(np.transpose(by_hand(sea.Hs, sea.Tm)), time_step=1)
    assert len(contour.vertices) > 500
    assert plain_fit.return_period_of(np.transpose(by_hand(*contour.vertices.T))) == pytest.approx(
        2, rel=1e-4
    )


@pytest.mark.parametrize(("east", "parts"), [(0, 1), (40, 2), (-40, 1)])
def test_directions_wrap_around(sea, east, parts):
    vector = sea.U10 * np.exp(2j * np.radians(sea.dir_rel)) + east
    table = sea[[]].assign(speed=np.abs(vector), direction=np.angle(vector, deg=True) % 360)
    contour = cx.DirectIFORM.fit(table, space="components").contour(2)
    assert len(contour.parts) == parts
    assert ((contour.vertices[:, 1] >= 0) & (contour.vertices[:, 1] <= 360)).all()
    inside = contour._view.shape.boundary.ring_level(table.to_numpy()) <= 0
    assert (inside == contour.contains(table)).mean() > 0.9999


@expects("convex hull", "fits poorly", "held at a shape", "lies far beyond")
@pytest.mark.parametrize("space", [None, "sqrt-hs", "hs-steepness", "hs-hst"])
def test_limits_cut_the_contour(sea, space):
    fit = cx.DirectIFORM.fit(sea[["Hs", "Tm"]], space=space)
    contour = fit.contour(5, limits={"Hs": (0.6, 3), "steepness": 0.03})
    hs, period = contour.vertices.T
    assert (hs.min(), hs.max()) == pytest.approx((0.6, 3), abs=1e-6)
    assert (2 * np.pi * hs / 9.81 / period**2).max() == pytest.approx(0.03, rel=1e-6)
    allowed = sea.Hs.between(0.6, 3) & (2 * np.pi * sea.Hs / 9.81 / sea.Tm**2 < 0.03)
    assert (contour.contains(sea) == (allowed & fit.contour(5).contains(sea))).all()


@expects("held at a shape")
def test_warnings_name_a_space_that_helps(sea):
    bent = sea[[]].assign(U10=sea.U10, Hs=0.02 * sea.U10**2 + 0.2 * sea.Hs * sea.U10 / 10)
    with pytest.warns(cx.GeometryWarning, match="convex hull.*sqrt-hs"):
        cx.DirectIFORM.fit(bent)
    with pytest.warns(cx.ContourxWarning) as caught:
        cx.DirectIFORM.fit(sea[["U10", "Hs"]] - [0, 0.4]).contour(5)
    assert any("below the physical range" in str(w.message) for w in caught)


def test_the_worst_response_beats_every_state_inside(sea_fit, sea):
    def response(wind, hs, angle, period):
        return hs * np.exp(-((period - 7) ** 2)) + wind / 10

    contour = sea_fit.contour(5)
    best = contour.design_conditions(response=response).iloc[0]
    others = np.vstack([contour.vertices, sea[contour.contains(sea)]])
    assert contour.contains(best.iloc[:4].to_numpy())
    assert best.response >= response(*others.T).max()


@expects("lies far beyond")
def test_states_outside_are_grouped_into_storms(sea_fit, sea):
    contour = sea_fit.contour(1).project(["U10", "Tm"])
    storms = contour.outside(sea)
    times = sea.index[~contour.contains(sea)].to_series()
    groups = times.groupby(np.r_[0, np.diff(times.to_numpy()) > np.timedelta64(48, "h")].cumsum())
    assert storms.start.tolist() == groups.min().tolist()
    assert storms.hours.tolist() == groups.size().tolist()
    assert (sea.loc[storms.peak_time, "U10"].to_numpy() == storms.U10).all()
    assert contour.outside(sea[contour.contains(sea)]).empty


@given(st.integers(0, 10**6), st.floats(0.1, 0.9))
def test_the_surface_of_any_set_of_nodes_is_closed_and_faces_outwards(seed, share):
    inside = np.pad(np.random.default_rng(seed).random((6, 7, 8)) < share, 1)

    def middles(inner, outer):
        return np.mean(np.unravel_index([inner, outer], inside.shape), axis=1).T

    surface = _core.trace_nodes(inside, middles)
    triangles = surface.triangles
    assert len(surface.vertices) == sum(np.diff(inside, axis=axis).sum() for axis in range(3))
    sides = [tuple(side) for k in range(3) for side in np.roll(triangles, k, axis=1)[:, :2]]
    assert len(set(sides)) == len(sides)
    assert set(sides) == {side[::-1] for side in sides}
    # The surface winds once round each inside node (van Oosterom and Strackee, 1983).
    corners = surface.vertices[triangles]
    for node in np.argwhere(np.ones(inside.shape))[::23]:
        rays = corners - node
        a, b, c = np.swapaxes(rays / np.linalg.norm(rays, axis=2, keepdims=True), 0, 1)
        cosines = 1 + (a * b + b * c + c * a).sum(axis=1)
        turns = np.arctan2((a * np.cross(b, c)).sum(axis=1), cosines).sum() / (2 * np.pi)
        assert turns == pytest.approx(int(inside[tuple(node)]), abs=1e-9)
