import sys

import contourx as cx
import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
from expected import expects

CLEAN = cx.synthetic_record(0.01)[["Hs", "Tm"]].round(3)


@pytest.mark.parametrize(
    ("name", "rows", "columns"),
    [
        ("Data_Celtic_Sea.mat", 271_704, ["U10", "Hs", "Tm", "dir_rel"]),
        ("benchmark/A.txt.gz", 82_805, ["Hs", "Tz"]),
        ("benchmark/Ar.txt.gz", 92_515, ["Hs", "Tz"]),
        ("benchmark/D.txt.gz", 219_144, ["wind", "Hs"]),
        ("spar-buoy-b.csv.gz", 241_815, ["Hs", "Tz"]),
        ("nora10.txt.gz", 64_280, ["U10", "Hs", "Tp", "HS_swell"]),
        ("formats/nora3.csv", 747, ["U10", "Hs", "Tp", "Tz"]),
        ("formats/era5.csv.gz", 96_432, ["Hs", "Tp"]),
        ("formats/coastdat2-one-year.csv", 8760, ["wind", "Hs", "Tz"]),
        ("formats/wind-turbulence.csv", 10_000, ["U", "sigma"]),
    ],
)
def test_real_records(data, name, rows, columns):
    table = cx.read(data / name, columns)
    assert table.count().tolist() == [rows] * len(columns)
    assert table.index.is_monotonic_increasing


def test_ndbc_buoy(buoy):
    assert len(buoy) == 236_064
    assert (str(buoy.index[0]), str(buoy.index[-1])) == (
        "1990-10-01 20:00:00",
        "2018-12-31 22:50:00",
    )
    assert (buoy.WVHT.count(), buoy.WVHT.max()) == (213_836, 9.2)
    assert ((buoy.MWD == 99).sum(), (buoy.WDIR == 99).sum()) == (1040, 271)
    assert (buoy.PRES == 999).any()
    assert buoy.attrs["units"]["WVHT"] == "m"


def test_ndbc_real_time_and_nora10(data, nora10):
    table = cx.read(data / "formats/ndbc-realtime-46097.txt")
    assert table.index.is_monotonic_increasing
    assert 0 < table.WVHT.count() < len(table) / 2
    assert nora10.Hs.max() == 13.4


@expects("km from the point")
def test_real_grid(data):
    path = data / "formats/ecmwf-grid.nc"
    with pytest.warns(cx.DataWarning, match="no data at the point itself"):
        table = cx.read(path, ["Hs"], point=(60, 8))
    with xr.open_dataset(path) as grid:
        assert (table.Hs == grid.swh.sel(latitude=59.5, longitude=5.5).to_numpy()).all()


def grid(time="time"):
    values = CLEAN.Hs.to_numpy()[:, None, None] + np.arange(6.0).reshape(2, 3)
    values[:, 0, 0] = np.nan
    dims = (time, "latitude", "longitude")
    variables = {"swh": values, "pp1d": values + 5, "u10": values * 0 - 3, "v10": values * 0 - 4}
    dataset = xr.Dataset(
        {name: (dims, v) for name, v in variables.items()},
        {
            time: CLEAN.index.to_numpy().astype("M8[ns]"),
            "latitude": [51, 50.0],
            "longitude": [358, 359, 359.5],
        },
    )
    dataset.pp1d.attrs["units"] = "seconds"
    return dataset


@expects("no data at the point")
@pytest.mark.parametrize("era", ["packed", "expver", "new", "stations"])
def test_netcdf_layouts(tmp_path, era):
    path, dataset = tmp_path / "grid.nc", grid()
    packing = {"dtype": "int16", "scale_factor": 0.001, "add_offset": 5, "_FillValue": -32767}
    if era == "packed":
        dataset.to_netcdf(path, format="NETCDF3_64BIT", encoding={"swh": packing})
    elif era == "expver":
        early = dataset.time < dataset.time[40]
        xr.concat([dataset.where(early), dataset.where(~early)], "expver").to_netcdf(path)
    elif era == "new":
        labels = ("valid_time", ["0001"] * len(CLEAN))
        grid("valid_time").assign_coords(number=0, expver=labels).to_netcdf(path)
    else:
        dataset.stack(station=["latitude", "longitude"]).reset_index("station").to_netcdf(path)
    table = cx.read(path, ["Hs", "Tp", "U10", "wind direction"], point=(51.1, -2))
    assert table.attrs["point"] == (51, 359)
    assert table.Hs.to_numpy() == pytest.approx(CLEAN.Hs + 1, abs=1e-3)
    assert table.Tp.to_numpy() == pytest.approx(CLEAN.Hs + 6)
    assert table.iloc[0, 2:].tolist() == pytest.approx([5, np.degrees(np.arctan2(3, 4))])
    assert (table.index == CLEAN.index).all()


def test_netcdf_mistakes(tmp_path):
    path = tmp_path / "grid.nc"
    grid().to_netcdf(path, format="NETCDF3_64BIT")
    with pytest.raises(cx.InputError, match="6 places.*point="):
        cx.read(path)
    with pytest.raises(cx.InputError, match="outside its grid"):
        cx.read(path, point=(-1, 50))
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(cx.InputError, match="truncated"):
        cx.read(path, point=(50, 359))


@pytest.mark.parametrize("layout", ["vectors", "struct", "matrix", "7.3"])
def test_matlab(tmp_path, layout):
    path = tmp_path / "record.mat"
    vectors = {"time": CLEAN.index.to_julian_date() - 1721058.5, "Hs": CLEAN.Hs, "Tm": CLEAN.Tm}
    vectors = {name: np.asarray(values) for name, values in vectors.items()}
    if layout == "7.3":
        with h5py.File(path, "w", userblock_size=512) as file:
            file.update({name: values[None] for name, values in vectors.items()})
        with path.open("r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file")
    else:
        forms = {"struct": {"site": vectors}, "matrix": {"data": np.transpose([*vectors.values()])}}
        scipy.io.savemat(path, {**forms.get(layout, vectors), "depth": 70.0})
    table = cx.read(path)
    assert (table.index == CLEAN.index).all()
    assert (table.to_numpy() == CLEAN.to_numpy()).all()


def test_excel(tmp_path):
    path = tmp_path / "record.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame([["Notes on the survey"]]).to_excel(
            book, sheet_name="about", header=False, index=False
        )
        CLEAN.to_excel(book, sheet_name="waves", startrow=2, startcol=1)
        CLEAN.astype(object).replace(CLEAN.Hs.iloc[5], "calm").to_excel(book, sheet_name="raw")
    with pytest.warns(cx.DataWarning, match="only the sheet 'waves'"):
        table = cx.read(path)
    assert (table.index == CLEAN.index).all()
    assert (table.to_numpy() == CLEAN.to_numpy()).all()
    with pytest.raises(cx.InputError, match="sheet 'raw', row 7: 'calm'"):
        cx.read(path, sheet="raw")


@pytest.mark.parametrize(("module", "extra"), [("xarray", "netcdf"), ("openpyxl", "excel")])
def test_a_missing_extra_is_named(tmp_path, monkeypatch, module, extra):
    grid().to_netcdf(tmp_path / "netcdf.nc")
    CLEAN.to_excel(tmp_path / "excel.xlsx")
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(cx.InputError, match=f"{extra}\\..*needs the package {module}.*'{extra}'"):
        cx.read(tmp_path / f"{extra}.*")
