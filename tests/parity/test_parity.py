"""A C++ program and Python give the same numbers and the same kinds of doubt."""

import subprocess
from pathlib import Path

import contourx as cx
import numpy as np
import pytest
from contourx import _core
from contourx._contour.contour import doubts_of
from expected import expects
from scipy.spatial import KDTree

HERE = Path(__file__).parent
METHODS = ["direct-iform", "predictive", "spar", "highest-density", "block-resampling"]


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Builds a program against the headers and the library that the package carries."""
    package, folder = Path(_core.__file__).parent, tmp_path_factory.mktemp("programs")

    def program(source):
        if not (path := folder / source.stem).exists():
            library = [f"-I{package}/include", package / "lib/libcontourx.a", "-pthread"]
            subprocess.run(["c++", "-std=c++17", "-O1", source, *library, "-o", path], check=True)
        return path

    return program


@pytest.fixture(scope="module")
def records():
    """Each with the kind of doubt that it must raise."""
    sea = cx.synthetic_record(12)
    wind, waves = sea[["U10", "Hs"]], sea[["Hs", "Tm"]]
    storm, spike, negative, fill, winterless, gappy = wind.copy(), *(waves.copy() for _ in range(5))
    hours = storm.index[20_000:20_049]
    storm.loc[hours, "Hs"] += (12.7 - storm.Hs[hours[24]]) * np.hanning(49)
    spike.loc[spike.index[5000], "Hs"] = 15
    negative.loc[negative.index[5000], "Hs"] = -1
    fill.loc[fill.index[[5, 900]], "Hs"] = 99
    winterless[winterless.index.month.isin([11, 12, 1, 2])] = np.nan
    gappy[np.random.default_rng(0).random(len(gappy)) < 0.1] = np.nan
    return {
        "wind": (wind, None),
        "waves": (waves, None),
        "gappy": (gappy, None),
        "storm": (storm, "farthest_storm"),
        "spike": (spike, "outlier"),
        "negative": (negative, "negative"),
        "fill": (fill, "fill_value"),
        "winterless": (winterless, "missing_season"),
    }


def drawn(random, name, n, given):
    if name == "correlated":
        d = round(len(given) ** 0.5)
        return random.multivariate_normal(np.zeros(d), given.reshape(d, d), n // d, method="eigh")
    if name == "integers":
        return random.integers(0, int(given[0]), n)
    if name == "permutation":
        return random.permutation(n)
    return getattr(random, name)(*given, size=n)


def in_cpp(program, method, table, folder):
    table.to_numpy().tofile(folder / "record")
    command = [program, method, folder / "record", str(table.index[0].timestamp()), *table.columns]
    random, found = np.random.default_rng(0), {}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for line in process.stdout:
            label, *words = line.decode().split()
            if label == "draw":
                name, n, *given = words
                process.stdin.write(drawn(random, name, int(n), np.array(given, float)).tobytes())
                process.stdin.flush()
            elif label == "restart":
                random = np.random.default_rng(0)
            else:
                found[label] = words
    assert process.returncode == 0
    return found


def in_python(method, table):
    if method == "direct-iform":
        return cx.DirectIFORM.fit(table).contour(50)
    if method == "predictive":
        return cx.DirectIFORM.fit(table, space="sqrt-hs", tail="predictive").contour(50)
    if method == "spar":
        return cx.SPAR.fit(table).contour(50)
    if method == "highest-density":
        return cx.highest_density(cx.SPAR.fit(table), 50)
    return cx.BlockResampler.fit(table).contour(5, years=200)


@expects(
    "beyond breaking",
    "far beyond the record's",
    "held at a shape",
    "is negative in",
    "lies far beyond",
    "lone spike",
    "looks like a fill value",
    "seasonally lopsided",
    "were rescaled",
)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "case", ["wind", "waves", "gappy", "storm", "spike", "negative", "fill", "winterless"]
)
def test_the_same_contour_and_doubts(compiled, records, tmp_path, case, method):
    table, kind = records[case]
    found = in_cpp(compiled(HERE / "judge.cpp"), method, table, tmp_path)
    if case == "negative" and method in ("predictive", "block-resampling"):
        # Neither the square root nor the steepness has a value there.
        with pytest.raises(cx.InputError) as refusal:
            in_python(method, table)
        assert found["refused"] == str(refusal.value).split()
        return
    contour = in_python(method, table)
    vertices = np.array(found["vertices"], float).reshape(-1, 2)
    # Python adds points along the edges that a space bends.
    assert KDTree(contour.vertices).query(vertices)[0].max() < 1e-6
    assert vertices.max(axis=0) == pytest.approx(contour.vertices.max(axis=0), abs=1e-6)
    assert vertices.min(axis=0) == pytest.approx(contour.vertices.min(axis=0), abs=1e-6)
    assert sorted(found["doubts"]) == sorted(doubt.kind for doubt in doubts_of(contour))
    assert kind is None or kind in found["doubts"]
    if case == "wind" and method != "direct-iform":
        assert vertices.min() >= -1e-9
    if method == "block-resampling":
        assert found["blocks"] == [str(len(cx.BlockResampler.fit(table).blocks))]


@expects("beyond breaking")
@pytest.mark.parametrize(
    ("hours", "method", "published", "tolerance"),
    [  # The largest Hs and Tz in 25 years, of the model in Haselsteiner (2022).
        (3, "iform", (15.232, 13.960), 0.001),
        (3, "isorm", (17.350, 14.899), 0.001),
        (3, "highest_density", (16.79, 14.64), 0.01),
        (6, "iform", (14.623, 13.685), 0.001),
        (6, "isorm", (16.755, 14.638), 0.001),
        (6, "highest_density", (16.19, 14.37), 0.01),
        (6, "direct_sampling", (14.62, 13.72), 0.02),
    ],
)
def test_the_published_model_in_cpp(compiled, hours, method, published, tolerance):
    program = compiled(HERE.parents[1] / "cpp/examples/published_model.cpp")
    lines = subprocess.check_output([program, str(hours)], text=True).splitlines()
    found = {name: np.array(largest, float) for name, *largest in map(str.split, lines)}[method]
    assert found == pytest.approx(published, abs=tolerance)
    contour = getattr(cx, method)(cx.published_model("vanem-2012"), 25, state_duration=hours)
    assert found == pytest.approx(contour.vertices.max(axis=0), rel=1e-6)
