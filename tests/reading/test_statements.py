"""What a file says about itself: conventions, zones, units, labels and fill values."""

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from expected import expects

TIMES = pd.date_range("2010-03-01", periods=48, freq="h")
HS = np.round(2 + np.sin(np.arange(48) / 5), 2)
TP = np.round(6 + 2 * HS, 2)


def text(header, row, above=""):
    rows = (
        row.format(t=t, hs=hs, tp=tp, fp=1 / tp, cm=100 * hs)
        for t, hs, tp in zip(TIMES, HS, TP, strict=True)
    )
    return above + header + "\n" + "\n".join(rows) + "\n"


def netcdf(folder, **variables):
    xr.Dataset(
        {
            name: ("time", np.ones(48) * values, attrs)
            for name, (values, attrs) in variables.items()
        },
        {"time": TIMES},
    ).to_netcdf(folder / "a.nc")
    return folder / "a.nc"


@pytest.mark.parametrize(
    ("header", "above", "towards"),
    [
        ("time,Hs,MWD (deg towards)", "", True),
        ("time,Hs,MWD\nUTC,m,degrees to", "", True),
        ("time,Hs,MWD", "# Wave directions are going to (oceanographic convention)\n", True),
        ("time,Hs,MWD", "# Directions are coming from, relative to true north\n", False),
    ],
)
def test_a_convention_travels_in_the_unit(read, header, above, towards):
    table = read(text(header, "{t},{hs},90", above), "MWD")
    assert table.attrs["units"].get("MWD", "").endswith(("towards", "to")) == towards


@expects("deserve doubt", "lies far beyond", "stand apart")
def test_sectors_follow_a_standard_name(sea, tmp_path):
    attrs = {"standard_name": "sea_surface_wave_to_direction", "units": "degree"}
    angles = np.arange(len(sea)) // 200 % 2 * 180 + 90.0
    xr.Dataset(
        {"hs": ("time", sea.Hs.to_numpy()), "thq": ("time", angles, attrs)},
        {"time": sea.index.to_numpy()},
    ).to_netcdf(tmp_path / "a.nc")
    table = cx.read(tmp_path / "a.nc")
    assert cx.by_sector(table, "thq", sectors=4, return_periods=[1]).convention == "towards"


def test_an_unclear_convention_is_warned_of(read):
    with pytest.warns(cx.DataWarning, match="MWD"):
        read(text("time,Hs,MWD", "{t},{hs},90", "# Direction convention: Cartesian\n"))


@pytest.mark.parametrize(
    ("above", "hours"),
    [
        ("Lat=1 Lon=2 Timezone=-03.5\n", -3.5),
        ("# All times are in AEST\n", 10),
        ("# time zone: Europe/Oslo\n", 1),
        ("Date/Time (GMT)\n", 0),
    ],
)
def test_a_zone_above_the_header(read, above, hours):
    assert read(text("time,Hs", "{t},{hs}", above)).index[0] == TIMES[0] - pd.Timedelta(hours=hours)


@pytest.mark.parametrize("above", ["", "# Tz: zero-crossing period\n", "# Mean Tz = 5.2\n"])
def test_the_zero_crossing_period_is_no_time_zone(read, above):
    table = read(text("time,Hs,Tz", "{t},{hs},{tp}", above))
    assert table.index.equals(TIMES)


def test_a_column_tz_that_spells_a_zone_is_one(read):
    table = read(text("time,tz,Hs", "{t},JST,{hs}"), "Hs")
    assert table.index.equals(TIMES - pd.Timedelta(hours=9))


def test_a_vague_zone_is_warned_of_and_can_be_given(read):
    content = text("time,Hs", "{t},{hs}", "# Times are in local time\n")
    with pytest.warns(cx.DataWarning, match="time_zone"):
        read(content)
    assert read(content, time_zone="UTC+2").index[0] == TIMES[0] - pd.Timedelta(hours=2)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time,swh,tp,pp1d", "{t},{hs},0.0004,{tp}"),
        ("time,swh,tp (m),peak period (s)", "{t},{hs},0.4,{tp}"),
        ("time,hs,fp", "{t},{hs},{fp}"),
        ("time,variable,value", "{t},VHM0,{hs}\n{t},VTPK,{tp}"),
        ("time,expver,swh,pp1d", "{t},5,,\n{t},1,{hs},{tp}"),
        ("time,swell Hs,Significant wave height Hm0,Tp", "{t},0.5,{hs},{tp}"),
        (
            '"TOA5","a","CR1000"\n"TIMESTAMP","Hs","Tp"\n"TS","m","s"\n"","Avg","Smp"',
            '"{t}",{hs},{tp}',
        ),
        ("CCYYMM DDHHmm HS TP", "{t:%Y%m %d%H%M} {hs} {tp}"),
        (
            "Time\tSign. Wave Height\tPeak Wave Period\nUnit\t100078\t1000\t0\t100079\t1400\t0",
            "{t}\t{hs}\t{tp}",
        ),
    ],
)
def test_layouts_give_the_same_record(read, header, row):
    table = read(text(header, row), "Hs", "Tp")
    assert table.index.tolist() == TIMES.tolist()
    np.testing.assert_allclose(table, np.c_[HS, TP])


def test_rain_is_no_period(read):
    with pytest.raises(cx.InputError, match="'tp' has values of quite another size"):
        read(text("time,swh,tp", "{t},{hs},0.0004"), "Tp")


def test_winds_at_several_heights(read, tmp_path):
    content = text("time,wind_speed_10m,wind_speed_40m", "{t},5,7")
    with pytest.raises(cx.InputError, match="wind_speed_10m.*wind_speed_40m"):
        read(content, "wind speed")
    assert read(content, "U40").U40.max() == 7
    path = netcdf(tmp_path, u10n=(6, {}), v10n=(8, {}), u10=(3, {}), v10=(4, {}))
    assert cx.read(path, "U10").U10.max() == 5


def test_a_unit_in_a_column_of_its_own(read):
    table = read(text("time;Hs;unit", "{t};{cm:.0f};cm"), "Hs")
    assert table.attrs["units"] == {"Hs": "cm"}


@pytest.mark.parametrize("fill", ["999.999", "999999999", "inf", "9.96921e36", "-1e-30"])
def test_fill_values(read, fill):
    with pytest.warns(cx.DataWarning, match="usual fill value"):
        table = read(text("time,Hs", "{t},{hs}").replace(f",{HS[3]}\n", f",{fill}\n", 1))
    assert table.Hs.count() == 47


@pytest.mark.parametrize(
    ("header", "wanted"),
    [("time,U10,Hs", ["U10", "Hs"]), ("time,u10,v10", ["wind speed", "wind direction"])],
)
def test_a_fill_value_is_counted_once(read, header, wanted):
    content = text(header, "{t},{tp},{hs}").replace(f",{TP[3]},", ",-999,", 1)
    with pytest.warns(cx.DataWarning, match="usual fill value: 1 of '[Uu]10'"):
        read(content, *wanted)


def test_a_flag_with_fewer_dimensions(tmp_path):
    flags = {"flag_values": [1, 4], "flag_meanings": "good bad"}
    xr.Dataset(
        {
            "Hs": (("time", "depth"), HS[:, None], {"ancillary_variables": "Hs_QC"}),
            "Hs_QC": ("time", np.where(np.arange(48) == 5, 4, 1), flags),
        },
        {"time": TIMES},
    ).to_netcdf(tmp_path / "a.nc")
    with pytest.warns(cx.DataWarning, match="Hs_QC"):
        assert cx.read(tmp_path / "a.nc", "Hs").Hs.isna().to_numpy().nonzero()[0].tolist() == [5]


@expects("looks like a quality flag")
def test_no_row_is_lost(read):
    content = text("site;kind;time;quality;remark;Hs", "Europlatform;wave;{t};normal;none;{hs}")
    assert len(read(content, "Hs")) == 48
    with pytest.raises(cx.InputError, match="line 4"):
        read(text("time,Hs", "{t},{hs}").replace(str(TIMES[2]), "#REF!"))


def test_a_table_of_spectra(read):
    f = np.arange(3, 41) / 100
    density = 5 * np.exp(-(((f - 0.1) / 0.02) ** 2) / 2)
    header = "YYYY MM DD hh " + " ".join(f"{x:.3f}" for x in f)
    table = read(
        text(header, "{t:%Y %m %d %H} " + " ".join(f"{x:.5f}" for x in density)),
        "Hs",
        "Tp",
        "Tz",
        "Te",
    )
    m = [np.sum(density * f**order) * 0.01 for order in (-1, 0, 2)]
    np.testing.assert_allclose(
        table.iloc[0], [4 * m[1] ** 0.5, 10, (m[1] / m[2]) ** 0.5, m[0] / m[1]], rtol=1e-3
    )
