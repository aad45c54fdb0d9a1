import gc
import os
import signal
import subprocess
import sys
import threading
import time

import contourx as cx
import numpy as np
import pytest
import xarray as xr
from contourx._cli import main
from contourx._reading.netcdf_files import open_dataset
from distributed import Client, LocalCluster
from expected import expects
from xarray.backends.file_manager import FILE_CACHE
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

JOB = {"return_periods": [1, 10], "upper": "Hs", "at": {"U10": [5, 12]}, "space": "sqrt-hs"}
BATCHES = 6
ARGUMENTS = [
    "--vars",
    "U10",
    "Hs",
    "--return-periods",
    "1",
    "10",
    "--upper",
    "Hs",
    "--at",
    "U10=5,12",
    "--space",
    "sqrt-hs",
]


@pytest.fixture(scope="module")
def grid(sea):
    """Twelve rows of four sites, with one on land and one too short to fit."""
    own = sea[:26_298:3]
    factors = np.linspace(1, 2, 48).reshape(12, 4)
    wind, hs = (own[name].to_numpy()[:, None, None] * factors for name in ("U10", "Hs"))
    hs[:, 0, 0] = hs[300:, 0, 1] = np.nan
    dims = ("time", "latitude", "longitude")
    variables = {
        "u10": (dims, 0.6 * wind),
        "v10": (dims, -0.8 * wind),
        "swh": (dims, hs, {"units": "m"}),
    }
    return xr.Dataset(
        variables,
        {
            "time": own.index.to_numpy().astype("M8[ns]"),
            "latitude": np.arange(50.0, 62),
            "longitude": np.arange(4.0),
        },
    )


@pytest.fixture(scope="module")
def serial(grid):
    return cx.map_sites(grid, ["U10", "Hs"], scheduler="serial", **JOB)


@pytest.fixture(scope="module")
def files(grid, tmp_path_factory):
    folder = tmp_path_factory.mktemp("years")
    for year, part in grid.groupby("time.year"):
        part.to_netcdf(
            folder / f"{year}.nc", encoding={name: {"chunksizes": (24, 12, 4)} for name in grid}
        )
    return folder


@pytest.fixture(scope="module")
def client():
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster, Client(cluster, set_as_default=False) as connected:
        yield connected


@expects("convex hull")
def test_each_site_equals_its_own_fit(serial, files):
    contour = cx.DirectIFORM.fit(
        cx.read(files, ["U10", "Hs"], point=(55, 2)), space="sqrt-hs"
    ).contour(10)
    site = serial.sel(latitude=55, longitude=2, return_period=10)
    assert site.return_value_Hs == contour.extent().Hs["max"]
    assert (
        site.upper_Hs.to_numpy().tolist()
        == contour.design_conditions("Hs", U10=[5, 12]).Hs.tolist()
    )
    assert site.return_value_Hs.attrs["units"] == "m"
    assert serial.status[0, :2].to_numpy().tolist() == [2, 3]
    assert "exceedances" in serial.reason[0, 1].item()
    assert (serial.status < 2).sum() == 46


def test_a_dropped_file_is_not_closed_during_a_read(files):
    """A Dask worker drops a finished task in one thread, while the next task reads in another."""
    gc.collect()
    dataset = open_dataset(next(files.glob("*.nc")))
    handle = list(FILE_CACHE.values())[-1]
    with NETCDF4_PYTHON_LOCK:
        del dataset
        gc.collect()
        assert handle.isopen()


def test_other_sources(grid, serial, tmp_path):
    stations = grid.isel(latitude=5).reset_coords(drop=True).rename(longitude="station")
    stations.chunk(station=1).to_zarr(tmp_path / "stations.zarr")
    (tmp_path / "sites").mkdir()
    for k in range(4):
        stations.isel(station=k, drop=True).to_netcdf(tmp_path / "sites" / f"{k}.nc")
    for source in (
        tmp_path / "stations.zarr",
        xr.open_zarr(tmp_path / "stations.zarr"),
        tmp_path / "sites",
    ):
        result = cx.map_sites(source, ["U10", "Hs"], scheduler="serial", **JOB)
        assert (result.upper_Hs.to_numpy() == serial.upper_Hs[..., 5, :].to_numpy()).all()
    bars = [bar.get_height() for bar in cx.plot_sites(result).axes[1].patches]
    assert bars == result.return_value_Hs.sel(return_period=10).values.tolist()


@pytest.mark.parametrize("chunks", [{"latitude": 6}, {"time": 2000}], ids=["tiles", "times"])
def test_a_large_grid_is_read_alike_however_it_is_chunked(grid, serial, chunks, monkeypatch):
    monkeypatch.setattr("contourx._sites.layers._SLAB_VALUES", 40_000)
    source = grid.chunk(chunks)
    assert cx.map_sites(source, ["U10", "Hs"], scheduler="serial", **JOB).equals(serial)


@expects("mild sea states exceed")
def test_any_method(grid):
    site = grid.isel(latitude=[3], longitude=[3])
    result = cx.map_sites(site, ["U10", "Hs"], method="iform", return_periods=5, scheduler="serial")
    table = site.squeeze(drop=True).to_dataframe().eval("U10 = -v10 / 0.8")[["U10", "swh"]]
    assert result.return_value_Hs.item() == pytest.approx(
        cx.iform(cx.HierarchicalModel.fit(table), 5).vertices[:, 1].max(), rel=1e-5
    )


def finished(folder):
    return sorted(folder.glob("sites*.json"))


def test_a_cluster_gives_the_serial_results_when_a_worker_dies(serial, files, client, tmp_path):
    victim, killed_at = next(iter(client.run(os.getpid).values())), []

    def kill_midway():
        deadline = time.monotonic() + 60
        while not finished(tmp_path / "out.nc.partial") and time.monotonic() < deadline:
            time.sleep(0.002)
        os.kill(victim, signal.SIGKILL)
        killed_at.append(len(finished(tmp_path / "out.nc.partial")))

    killer = threading.Thread(target=kill_midway)
    killer.start()
    result = cx.map_sites(files, ["U10", "Hs"], client=client, out=tmp_path / "out.nc", **JOB)
    killer.join()
    assert 0 < killed_at[0] < BATCHES
    assert result.equals(serial)
    assert xr.load_dataset(tmp_path / "out.nc").equals(serial)


def test_a_killed_run_resumes(serial, files, client, tmp_path, capsys):
    command = [
        "batch",
        str(files),
        *ARGUMENTS,
        "--out",
        str(tmp_path),
        "--scheduler",
        client.scheduler.address,
    ]
    partial = tmp_path / "sites.nc.partial"
    with subprocess.Popen([sys.executable, "-m", "contourx", *command]) as run:
        while not finished(partial) and run.poll() is None:
            time.sleep(0.002)
        run.kill()
    assert 0 < len(finished(partial)) < BATCHES
    assert main([*command, "--exceedance", "0.2"]) == 2
    assert "differs in: exceedance" in capsys.readouterr().err

    # A mark in a finished site survives only if that site is not run again.
    marked = finished(partial)[-1]
    marked.write_text(marked.read_text().replace('"reason": "', '"reason": "kept'))
    assert main(command) == 0
    result = xr.load_dataset(tmp_path / "sites.nc")
    assert result.drop_vars("reason").equals(serial.drop_vars("reason"))
    assert result.reason.str.startswith("kept").sum() == 48 / BATCHES
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "map.png",
        "sites.nc",
        "summary.json",
    ]


def test_bad_input(grid):
    with pytest.raises(cx.InputError, match="no column 'Tp'"):
        cx.map_sites(grid, ["Hs", "Tp"])
    with pytest.raises(cx.InputError, match="a setting is 'sepration'"):
        cx.map_sites(grid, ["Hs", "U10"], sepration=3)
    with pytest.raises(cx.InputError, match="exceedance is 10"):
        cx.map_sites(grid, ["Hs", "U10"], exceedance=10)


def test_a_grid_takes_fill_values_and_converts_units(grid, tmp_path):
    sites = grid.isel(latitude=[3], longitude=[2, 3])
    bad = (np.arange(sites.sizes["time"]) % 300 == 0)[:, None, None]
    options = {"scheduler": "serial", "reading": {"missing": [99]}}
    filled, blank = (
        cx.map_sites(sites.assign(swh=sites.swh.where(~bad, value)), ["U10", "Hs"], **options)
        for value in (99, np.nan)
    )
    assert filled.equals(blank)
    for unit, size, part in (("m", 1, slice(4000)), ("ft", 0.3048, slice(4000, None))):
        own = sites.isel(time=part)
        own = own.assign(swh=(own.swh / size).assign_attrs(units=unit))
        own.to_netcdf(tmp_path / f"{part.start or 0}.nc")
    mixed, metres = (cx.map_sites(own, ["U10", "Hs"], **options) for own in (tmp_path, sites))
    assert mixed.return_value_Hs.to_numpy() == pytest.approx(metres.return_value_Hs.to_numpy())
    assert "converted from ft to m" in mixed.reason[0, 0].item()
