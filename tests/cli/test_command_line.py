import csv
import json

import contourx as cx
import pandas as pd
import pytest
from contourx._cli import main
from contourx._studies.methods import METHODS


def run(*arguments):
    return main([str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def record(sea, tmp_path_factory):
    path = tmp_path_factory.mktemp("record") / "sea.csv"
    sea[["U10", "Hs", "Tm"]].round(3).set_axis(["U10 (m/s)", "Hs (m)", "Tm (s)"], axis=1).to_csv(
        path
    )
    return path


def test_celtic_sea(data, tmp_path):
    job = [
        "--vars",
        "U10",
        "Hs",
        "dir_rel",
        "Tm",
        "--space",
        "wind-wave",
        "--return-periods",
        "1",
        "5",
        "50",
        "--no-plots",
    ]
    assert run("contour", data / "Data_Celtic_Sea.mat", *job, "--out", tmp_path) == 0
    table = pd.read_csv(tmp_path / "contour_50y.csv")
    assert table.max()[["U10", "Hs", "Tm"]].tolist() == pytest.approx(
        [24.055, 9.511, 15.010], abs=5e-4
    )
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["settings"]["space"] == ["wind-wave"]
    assert summary["versions"]["contourx"] == cx.__version__
    assert summary["warnings"] == []


def test_ndbc_folder_needs_no_preparation(data, tmp_path):
    job = ["--vars", "WSPD", "WVHT", "APD", "--return-periods", "50", "--no-plots"]
    assert run("contour", data / "ndbc-44014", *job, "--out", tmp_path) == 0
    assert 8 < pd.read_csv(tmp_path / "contour_50y.csv")["WVHT (m)"].max() < 11
    assert "repeat a time" in (tmp_path / "summary.json").read_text()


def test_demo(tmp_path, capsys):
    assert run("demo", "--out", tmp_path) == 0
    printed = capsys.readouterr()
    assert "synthetic" in printed.out
    assert "Design conditions" in printed.out
    assert printed.out.endswith(f"Open {tmp_path / 'report.html'} for the report.\n")
    assert "Severe sea state" in (tmp_path / "report.html").read_text()
    assert not printed.err
    assert (tmp_path / "contours.png").read_bytes().startswith(b"\x89PNG")
    assert cx.load(tmp_path / "contour_50y.json").return_period == 50


def test_bootstrap_limits_and_design_conditions(record, tmp_path):
    job = "--vars U10 Hs --return-periods 20 --bootstrap 20 --limit U10=:15 --upper Hs --at U10=5:15:5"
    assert (
        run("contour", record, *job.split(), "--save-model", "--no-plots", "--out", tmp_path) == 0
    )
    table = pd.read_csv(tmp_path / "design_conditions_20y.csv")
    assert table.columns.tolist() == ["U10 (m/s)", "Hs (m)", "lower", "upper"]
    assert (table.lower < table.upper).all()
    assert pd.read_csv(tmp_path / "contour_20y_upper.csv")["U10 (m/s)"].max() == pytest.approx(15)
    assert cx.load(tmp_path / "model.json").names == ["U10", "Hs"]


def test_inspect(data, capsys):
    assert run("inspect", data / "nora10.txt.gz") == 0
    printed = capsys.readouterr().out
    assert all(
        w in printed for w in ("NORA10", "3 h", "1958-01-01", "Jun–Aug", "13.4", "'TP' takes only")
    )


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ("--vars Hs Tp", "Those present are"),
        ("--vars Hs Tm --return-periods -1", "return_period"),
        ("--vars Hs Tm --method magic", "invalid choice"),
        ("--vars Hs Tm --limit Hs", "--limit"),
        ("--vars Hs Tm --upper Hs --at Tp=4", "no column 'Tp'"),
    ],
)
def test_bad_input_exits_2_and_leaves_earlier_output_whole(record, tmp_path, capsys, job, words):
    (tmp_path / "contour_50y.csv").write_text("earlier")
    assert run("contour", record, *job.split(), "--out", tmp_path) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert words in message
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "contour_50y.csv": "earlier"
    }


def test_column_names_stay_text(sea, tmp_path):
    names = ["=HYPERLINK(1)", r"../$\frac{$;@x"]
    sea[["U10", "Tm"]].set_axis(names, axis=1).to_csv(tmp_path / "odd.csv")
    assert run("contour", tmp_path / "odd.csv", "--vars", 0, 1, "--out", tmp_path / "out") == 0
    with (tmp_path / "out/contour_50y.csv").open() as file:
        assert next(csv.reader(file)) == ["'=HYPERLINK(1)", r"../$\frac{$;'@x"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["odd.csv", "out"]
    assert cx.load(tmp_path / "out/contour_50y.json").names == names


@pytest.mark.parametrize("method", [m for m in METHODS if not m.startswith("direct-iform")])
def test_every_method(method, record, sea, tmp_path):
    options = ["--method", method, "--return-periods", 1, "--save-model", "--out", tmp_path]
    plots = [] if method in ("iform", "spar", "block-resampling") else ["--no-plots"]
    assert run("contour", record, "--vars", "Hs", "Tm", *options, *plots) == 0
    contour = cx.load(tmp_path / "contour_1y.json")
    assert pd.read_csv(tmp_path / "contour_1y.csv").to_numpy()[:, :2] == pytest.approx(
        contour.vertices
    )
    # The OR curve comes down to the return value, and the others rise to it.
    highest = contour.extent().Hs["min" if method == "or" else "max"]
    if method == "pca":  # It has no heavy tail, and must say that it misses this sea's.
        assert "lies far beyond" in (tmp_path / "summary.json").read_text()
    else:
        assert sea.Hs.quantile(0.999) < highest < 3 * sea.Hs.max()
    assert cx.load(tmp_path / "model.json").names == ["Hs", "Tm"]


def test_simulate(record, tmp_path):
    assert run("simulate", record, "--vars", "Hs", "Tm", "--years", 3, "--out", tmp_path) == 0
    series = cx.read(tmp_path / "series.csv", ["Hs", "Tm"])
    expected = cx.BlockResampler.fit(cx.read(record, ["Hs", "Tm"])).simulate(3)
    assert series.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-3)
    assert (series.index - series.index[0] == expected.index - expected.index[0]).all()


def test_a_rerun_removes_its_own_stale_files_and_no_others(record, tmp_path, capsys):
    job = ["--vars", "Hs", "Tm", "--no-plots", "--out", tmp_path]
    assert run("simulate", record, *job, "--years", 2) == 0
    simulated = {path.name for path in tmp_path.iterdir()}
    assert run("contour", record, *job, "--return-periods", 1, 2, "--bootstrap", 3) == 0
    (tmp_path / "contour_5y.csv").write_text("the user's own")
    (tmp_path / "contour_2y.csv").write_text("edited since")
    assert run("contour", record, *job, "--return-periods", 1) == 0
    contours = {
        "points_1y.csv",
        "contour_1y.csv",
        "contour_1y.json",
        "contour_2y.csv",
        "contour_5y.csv",
    }
    assert {path.name for path in tmp_path.iterdir()} == simulated | contours
    assert "contour_2y.csv, contour_5y.csv" in capsys.readouterr().out
    assert run("simulate", record, *job, "--years", 2, "--no-series") == 0
    left = (simulated | contours) - {"series.csv", "blocks.csv"}
    assert {path.name for path in tmp_path.iterdir()} == left
