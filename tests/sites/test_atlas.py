"""The design basis at every site, as a CF file and a map."""

import json
import shlex

import contourx as cx
import numpy as np
import pytest
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker
from contourx._cli import main
from expected import expects

EVERYTHING = ["intervals", "months", "sectors", "severe", "points"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A grid across Greenwich with two cells of sea, one that fails, and land."""
    sea, folder = cx.synthetic_record(12)[::6], tmp_path_factory.mktemp("atlas")
    cells = np.array([[1, np.nan, np.nan], [np.nan, 0, 1.2]])
    angles = np.repeat(np.random.default_rng(0).uniform(0, 360, len(sea)), 8)[: len(sea)]
    columns = {
        "swh": (sea.Hs, 1, "m"),
        "pp1d": (1.3 * sea.Tm, 0.5, "s"),
        "U100": (sea.U10, 0.3, "m/s"),
        "mwd": (angles, 0, "deg"),
    }
    variables = {
        name: (
            ("time", "lat", "lon"),
            np.multiply.outer(np.asarray(x), cells**power),
            {"units": unit, "grid_mapping": "crs"},
        )
        for name, (x, power, unit) in columns.items()
    }
    coords = {
        "time": sea.index.to_numpy(),
        "lat": ("lat", [50, 51], {"bounds": "lat_bnds"}),
        "lon": [359.0, 0, 1],
    }
    xr.Dataset(
        variables | {"crs": ((), 0, {"grid_mapping_name": "latitude_longitude"})}, coords
    ).to_netcdf(folder / "grid.nc")
    job = [
        "--vars",
        "Hs",
        "Tp",
        "--design",
        "--include",
        *EVERYTHING,
        "--direction",
        "mwd",
        "--sectors",
        "4",
        "--wind",
        "U100",
    ]
    assert (
        main(
            [
                "batch",
                str(folder / "grid.nc"),
                *job,
                "--return-periods",
                "50",
                "1",
                "--scheduler",
                "serial",
                "--out",
                str(folder),
            ]
        )
        == 0
    )
    return folder


@expects("deserve doubt", "does not determine", "times the record's")
def test_a_site_has_the_values_of_its_design_basis(folder):
    site = xr.load_dataset(folder / "sites.nc").sel(lat=51, lon=1)
    table = cx.read(folder / "grid.nc", ["Hs", "Tp", "mwd", "U100"], point=(51, 1))
    tables = cx.design_basis(table, return_periods=[1, 50], sectors=4, splits=0).tables
    expected = {
        "return_value_Hs": tables["summary"]["Hs (m)"],
        "associated_Tp": tables["summary"]["Tp (s)"],
        "upper_bound_Hs": tables["summary"]["upper (95%) of Hs"],
        "observed_max_Hs": table.Hs.max(),
        "tail_shape_Hs": tables["tails"]["shape"][0],
        "severe_Hs": tables["severe sea state"]["Hs (m)"],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(site[name], values, rtol=1e-9)
    rarest = site.sel(return_period=50)
    np.testing.assert_allclose(rarest.by_month_Hs, tables["months"]["50-year Hs (m)"][:12])
    np.testing.assert_allclose(rarest.by_sector_Tp, tables["sectors"]["50-year Tp (s)"][:4])
    np.testing.assert_allclose(
        rarest.points_low_Tp.dropna("point"), tables["contour 50y"]["Tp low (s)"]
    )


@pytest.mark.filterwarnings("ignore:The ioos_sos checker is deprecated")
def test_the_file_follows_cf(folder):
    CheckSuite.load_all_available_checkers()
    report = folder / "report.txt"
    passed, failed_to_run = ComplianceChecker.run_checker(
        str(folder / "sites.nc"), ["cf:1.8"], 0, "normal", output_filename=str(report)
    )
    assert passed and not failed_to_run, report.read_text("utf-8")
    result = xr.load_dataset(folder / "sites.nc")
    assert (
        result.return_period.values.tolist() == [1, 50]
        and result.return_value_Hs.grid_mapping == "crs"
    )
    assert "grid.nc (modified 20" in result.input_files and "contourx batch" in result.history


def test_the_map(folder):
    figure = cx.plot_sites(xr.load_dataset(folder / "sites.nc"))
    ax, colour_bars = figure.axes[0], figure.axes[2:]
    assert ax.get_xlim() == pytest.approx((-1.5, 1.5))
    assert [bar.get_ylabel() for bar in colour_bars] == ["Hs (m)", "Tp (s)"]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [
        "land or no data",
        "failed",
    ]
    assert ax.lines[-1].get_xydata().tolist() == [[0, 51]]


def test_the_command_for_one_cell_runs(folder):
    command = json.loads((folder / "summary.json").read_bytes())["design_command"]
    assert main([*shlex.split(command)[1:], "--splits", "0", "--bootstrap", "0"]) == 0
    peaks = json.loads((folder / "site/summary.json").read_bytes())["peaks"]
    assert peaks[-1]["Hs (m)"] == pytest.approx(
        xr.load_dataset(folder / "sites.nc").return_value_Hs.max().item()
    )


@expects("convex hull")
def test_the_default_gains_the_peak_and_loses_an_old_map(folder, tmp_path):
    job = [
        "batch",
        str(folder / "grid.nc"),
        "--vars",
        "Hs",
        "Tp",
        "--scheduler",
        "serial",
        "--out",
        str(tmp_path),
    ]
    assert main(job) == 0 and (tmp_path / "map.png").exists()
    assert main([*job, "--no-plots"]) == 0 and not (tmp_path / "map.png").exists()
    site = xr.load_dataset(tmp_path / "sites.nc").sel(lat=50, lon=359, return_period=50)
    vertices = (
        cx.DirectIFORM.fit(cx.read(folder / "grid.nc", ["Hs", "Tp"], point=(50, 359)))
        .contour(50)
        .vertices
    )
    top = vertices[vertices[:, 0] > vertices[:, 0].max() - 1e-9]
    assert [site.return_value_Hs, site.associated_Tp] == pytest.approx(top.mean(axis=0))


@expects("deserve doubt", "does not determine", "times the record's")
def test_points_of_a_variable_that_is_named_with_its_unit(tmp_path):
    sea = cx.synthetic_record(12)[["Hs", "Tm"]][::6].rename(columns={"Tm": "Tm (s)"})
    for name in ("a.csv", "b.csv"):
        sea.to_csv(tmp_path / name)
    names, options = ["Hs", "Tm (s)"], {"return_periods": [1]}
    found = cx.map_sites(
        tmp_path, names, design=True, include=["points"], scheduler="serial", **options
    ).isel(site=0, return_period=0)
    basis = cx.design_basis(cx.read(tmp_path / "a.csv", names), bootstrap=0, splits=0, **options)
    points = basis.contours[0].points()
    assert found.points_low_Tm_s.values == pytest.approx(points["Tm low"].to_numpy())
    assert found.points_high_Tm_s.values == pytest.approx(points["Tm high"].to_numpy())
