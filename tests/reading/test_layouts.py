import io
import os
import tracemalloc
import zipfile

import contourx as cx
import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from expected import expects

TIMES = pd.date_range("2000-01-01", periods=4, freq="h", name="time").as_unit("ns")
TABLE = pd.DataFrame({"Hs": [1.0, 2, 3, 4], "Tp": [7.5, 8, 9, 10]}, TIMES)


@expects("only the longest")
def test_open_meteo_in_local_time_at_two_places(read):
    content = (
        "location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        "0,50.0,-5.0,0.0,0,GMT,GMT\n1,54.0,7.5,0.0,3600,Europe/Berlin,GMT+1\n\n"
        "location_id,time,wave_height (m),wind_speed_10m (km/h)\n"
    ) + "".join(f"{k},2000-01-01T0{hour + k}:00,{k}.5,20\n" for k in (0, 1) for hour in range(4))
    content += "\nlocation_id,time,wave_height_max (m)\n0,2000-01-01,3\n1,2000-01-01,4\n"
    table = read(content, "Hs", "U10", point=(54, 7))
    assert (table.index.tolist(), table.Hs.tolist()) == (TIMES.tolist(), [1.5] * 4)
    assert table.attrs["units"] == {"Hs": "m", "U10": "km/h"}


def test_erddap_units_that_no_list_holds(read):
    rows = [f"{time:%Y-%m-%dT%H:%M:%SZ},35.1,{hs},1" for time, hs in TABLE.Hs.items()]
    table = read("\n".join(["time,salinity,Hs,count", "UTC,PSU,meters,1", *rows]))
    assert table.attrs["units"] == {"salinity": "PSU", "Hs": "meters", "count": "1"}
    assert table.Hs.equals(TABLE.Hs)


def test_a_comma_inside_a_unit(read):
    table = read(TABLE.to_csv(header=["Dir (deg, TN)", "Hs [m]"]))
    assert (table.shape, table.attrs["notes"], table.Hs.iloc[0]) == ((4, 2), [], 7.5)


def test_cells_that_span_lines(read):
    content = TABLE.assign(remark=["two\nlines", "", "", ""]).to_csv(header=["Hs\n(m)", "Tp", "r"])
    assert read(content, "Hs", "Tp").equals(TABLE)


def test_a_unit_that_ends_a_name_is_kept(read):
    assert read(TABLE.to_csv(header=["Hs_ft", "Tp_s"]), "Hs").attrs["units"] == {"Hs": "ft"}


def test_a_swan_table(read):
    head = "%\n% Run:1  Table:P   SWAN version:41.31\n%\n%  Time  Xp  Yp  Hsig  X-Windv  Y-Windv\n"
    head += "%  [ ]  [degr]  [degr]  [m]  [m/s]  [m/s]\n%\n"
    rows = [
        f"{time:%Y%m%d.%H%M%S}  3.0  {lat}  {-9 if time.hour == 2 else lat - 50}  -3.0  4.0"
        for time in TIMES
        for lat in (55.0, 56.0)
    ]
    table = read(head + "\n".join(rows), "Hs", "wind speed", point=(56, 3))
    assert table.fillna(0).to_numpy().tolist() == [[6, 5], [6, 5], [0, 5], [6, 5]]
    assert (table.index == TIMES).all()
    assert table.attrs["units"] == {"Hs": "m", "wind speed": "m/s"}


def test_parquet(read):
    table = TABLE.tz_localize("UTC").tz_convert("Asia/Tokyo").astype("float32")
    table.attrs["units"] = {"Hs": "ft"}
    found = read(table.to_parquet())
    assert found.equals(TABLE)
    if not pd.__version__.startswith("2.0."):  # That version writes no attrs.
        assert found.attrs["units"] == {"Hs": "ft"}
    with pytest.raises(cx.InputError, match="truncated"):
        read(table.to_parquet()[:-9])


@expects("not taken as data")
def test_a_zip_of_files(read):
    with zipfile.ZipFile(raw := io.BytesIO(), "w") as archive:
        archive.writestr("buoy/b.csv", TABLE[:2].to_csv())
        archive.writestr("buoy/a.csv", TABLE[2:].to_csv())
        archive.writestr("README.txt", "About the buoy")
        archive.writestr("__MACOSX/buoy/._a.csv", b"\0")
    assert read(raw.getvalue()).equals(TABLE)
    with pytest.raises(cx.InputError, match="damaged"):
        read(raw.getvalue().replace(b"7.5", b"7.6"))


@pytest.mark.parametrize("time", [True, False])
def test_a_message_does_not_list_400_columns(read, time):
    wide = pd.DataFrame(1.5, TIMES, [f"sensor_{j}" for j in range(400)])
    with pytest.raises(cx.InputError) as caught:
        read(wide.to_csv(index=time), *["Hs"] * time)
    assert len(str(caught.value)) < 900


@expects("height is not stated", "repeat a time")
@pytest.mark.parametrize(
    ("east", "north"),
    [("u10", "v10"), ("U10", "V10"), ("U10M", "V10M"), ("10u", "10v"), ("uwnd", "vwnd"),
     ("eastward_wind", "northward_wind"), ("x_wind_10m", "y_wind_10m"), ("wind_u", "wind_v")],
)  # fmt: skip
@pytest.mark.parametrize("apart", [False, True])
def test_components_give_the_speed(tmp_path, east, north, apart):
    table = TABLE.assign(**{east: 3.0, north: -4.0})
    for k, names in enumerate([[east, "Hs"], [north]] if apart else [list(table)]):
        table[names].to_csv(tmp_path / f"{k}.csv")
    found = cx.read(tmp_path, ["U10", "wind direction", "Hs"])
    assert found.iloc[0].tolist() == pytest.approx([5, 323.13, 1], abs=0.01)
    assert cx.read(tmp_path, [east, north]).iloc[0].tolist() == [3, -4]


def test_a_component_is_not_taken_for_the_speed(read):
    content = TABLE.assign(u10=[-3, -2, -1, 4.0]).to_csv()
    with pytest.raises(cx.InputError, match="one component of the wind"):
        read(content, "U10")
    with pytest.warns(cx.DataWarning, match="one component of the wind"):
        read(TABLE.assign(u10=3.0, v10=4.0).to_csv(), "u10")
    assert read(TABLE.assign(u10=3.0).to_csv(), "U10").U10.iloc[0] == 3


def test_wrf(tmp_path):
    dims, ones = ("Time", "south_north", "west_east"), np.ones((4, 2, 2))
    variables = {
        "Times": ("Time", np.array(TIMES.strftime("%Y-%m-%d_%H:%M:%S").tolist(), "S19")),
        "XLAT": (dims, ones * [[50], [50.1]]),
        "XLONG": (dims, ones * [3, 3.1]),
        "U10": (dims, ones * [3, 6], {"stagger": ""}),
        "V10": (dims, ones * [[4], [8]], {"stagger": ""}),
    }
    xr.Dataset(variables).to_netcdf(tmp_path / "wrfout_d01")
    assert cx.read(tmp_path, "U10", point=(50.1, 3.1)).U10.to_dict() == dict.fromkeys(TIMES, 10)
    with pytest.warns(cx.DataWarning, match="the grid's north"):
        cx.read(tmp_path, "wind direction", point=(50, 3))


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"])
def test_a_classic_file_that_lacks_its_last_values(tmp_path, form):
    with netCDF4.Dataset(path := tmp_path / "a.nc", "w", format=form) as file:
        file.history = "Ünïcode, and a long header. " * 20
        file.createDimension("time", None)
        file.createVariable("time", "i2", ("time",))[:] = range(4)
        file["time"].units = "hours since 2000-01-01"
        file.createVariable("Hs", "f4", ("time",))[:] = TABLE.Hs
    assert cx.read(path).Hs.equals(TABLE.Hs)
    path.write_bytes(path.read_bytes()[:-4])
    with pytest.raises(cx.InputError, match="truncated"):
        cx.read(path)


@pytest.mark.skipif(os.name == "nt" or os.uname().sysname == "Darwin", reason="names are Unicode")
def test_a_name_in_latin_1(tmp_path):
    TABLE.to_xarray().to_netcdf(tmp_path / "a.nc")
    (tmp_path / "a.nc").rename(tmp_path / os.fsdecode(b"bou\xe9e.nc"))
    assert cx.read(tmp_path).attrs["sources"] == ["bouée.nc"]


def peak_bytes(work):
    tracemalloc.start()
    result = work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return result, peak


@expects("far from the table")
def test_a_far_cell_takes_no_memory(tmp_path):
    TABLE.to_excel(path := tmp_path / "far.xlsx")
    book = openpyxl.load_workbook(path)
    book.active["XFD5000"] = book.active["ZZ3"] = "note"
    book.save(path)
    table, peak = peak_bytes(lambda: cx.read(path))
    assert table.equals(TABLE)
    assert "row 3, column 702" in table.attrs["notes"][0]
    assert peak < 2e7


def test_unwanted_variables_take_no_memory(tmp_path):
    with netCDF4.Dataset(path := tmp_path / "wide.nc", "w") as file:
        file.createDimension("time", 50_000)
        file.createDimension("frequency", 100)
        file.createVariable("time", "i4", ("time",))[:] = np.arange(50_000)
        file["time"].units = "hours since 2000-01-01"
        file.createVariable("Hs", "f4", ("time",))[:] = 2
        file.createVariable("spectrum", "f4", ("time", "frequency"))
        for j in range(100):
            file.createVariable(f"other{j}", "f8", ("time",))
    table, peak = peak_bytes(lambda: cx.read(path, "Hs"))
    assert (table.Hs == 2).all()
    assert peak < 1.5e7
