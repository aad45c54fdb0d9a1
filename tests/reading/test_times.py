import tracemalloc

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
from expected import expects

TIMES = pd.date_range("2000-01-01", periods=30, freq="h").as_unit("ns")
HS = np.arange(30) / 10 + 1
UNIX = TIMES.asi8 // 10**9
SINCE_1900 = (TIMES - pd.Timestamp("1900")) // pd.Timedelta("1h")


def csv(**columns):
    return pd.DataFrame({name: pd.Series(own) for name, own in columns.items()}).to_csv(index=False)


@pytest.mark.parametrize(
    ("name", "stamps"),
    [
        ("time (hours since 1900-01-01 00:00:00.0)", SINCE_1900),
        ("hours_since_1900", SINCE_1900),
        ("time", TIMES.strftime("%Y%m%d.%H%M%S")),
        ("date", TIMES.strftime("%Y%m%d").astype(int) + TIMES.hour / 24),
        ("time", UNIX), ("time", UNIX * 10**3), ("timestamp", UNIX * 10**6), ("time", UNIX * 10**9),
        ("epoch_s", UNIX), ("unix_time", UNIX), ("epoch_ms", UNIX * 1000), ("t_obs", UNIX),
        ("Fecha (GMT)", TIMES.strftime("%Y %m %d %H")),
        ("when", TIMES.strftime("%Y %m %d %H %M")),
        ("MJD", TIMES.to_julian_date() - 2400000.5),
        ("time", TIMES.to_julian_date()),
        ("time (UTC+10)", (TIMES + pd.Timedelta("10h")).astype(str)),
        ("Times", TIMES.strftime("%Y-%m-%d_%H:%M:%S")),
        ("time", TIMES.strftime("%Y-%m-%dT%H:%M:%S.000Z")),
    ],
)  # fmt: skip
def test_ways_of_writing_the_time(read, name, stamps):
    table = read(csv(**{name: stamps}, Hs=HS))
    assert (table.index.tolist(), list(table)) == (TIMES.tolist(), ["Hs"])


@pytest.mark.parametrize("offset", [0, -200_000])
def test_a_count_with_no_epoch_is_not_guessed(read, offset):
    content = csv(time=SINCE_1900 + offset, Hs=HS)
    with pytest.raises(cx.InputError, match="time_unit"):
        read(content)
    expected = TIMES + pd.Timedelta(hours=offset)
    assert (read(content, time_unit="hours since 1900-01-01").index == expected).all()
    assert (read("# time in hours since 1900-01-01\n" + content).index == expected).all()


def test_a_date_in_four_cells_under_one_name(read):
    rows = [f"{time:%Y %m %d %H} {hs} 7.5" for time, hs in zip(TIMES, HS, strict=True)]
    table = read("\n".join(["Date Hs Tp", *rows]))
    assert (table.index.tolist(), list(table)) == (TIMES.tolist(), ["Hs", "Tp"])


def test_a_forecasts_start_is_not_its_time(read, tmp_path):
    start = TIMES.floor("12h")
    for content in (
        csv(reference_time=start, time=TIMES, Hs=HS),
        csv(time=start, step=TIMES.hour % 12, valid_time=TIMES, Hs=HS),
    ):
        assert (read(content, "Hs").index == TIMES).all()
    for reference in (("time", start), ("run", start[:1])):
        variables = {"forecast_reference_time": reference, "Hs": ("time", HS)}
        xr.Dataset(variables, {"time": TIMES}).to_netcdf(tmp_path / "forecast.nc")
        assert (cx.read(tmp_path / "forecast.nc").index == TIMES).all()


def check_wind_keeps_its_times(table):
    assert table.Hs.dropna().to_dict() == pytest.approx(dict(zip(TIMES, HS, strict=True)))
    assert table.U10.dropna().index[0] == TIMES[6]
    assert table.U10[TIMES[8]] == 10 * HS[2]


@pytest.mark.parametrize("rows", [30, 20])
@pytest.mark.parametrize("layout", ["beside", "one name", "structs", "vectors", "parts", "netcdf"])
def test_each_column_keeps_its_own_time(read, tmp_path, layout, rows):
    later, wind = (TIMES + pd.Timedelta("6h"))[:rows], 10 * HS[:rows]
    first, second = (np.asarray(own.to_julian_date() - 1721058.5) for own in (TIMES, later))
    content = csv(time=TIMES, Hs=HS, time2=later, U10=wind)
    if layout in ("beside", "one name"):
        content = content.replace("time2", "time") if layout == "one name" else content
        return check_wind_keeps_its_times(read(content, "Hs", "U10"))
    if layout == "parts":
        left, right = (
            {f"{name} ": getattr(own, name) for name in ("year", "month", "day", "hour")}
            for own in (TIMES, later)
        )
        content = csv(**left, Hs=HS, **{name.strip(): own for name, own in right.items()}, U10=wind)
        return check_wind_keeps_its_times(read(content, "Hs", "U10"))
    path = tmp_path / "both"
    if layout == "netcdf":
        variables = {"Hs": ("time", HS), "U10": ("windTime", wind)}
        xr.Dataset(variables, {"time": TIMES, "windTime": later}).to_netcdf(path)
    elif layout == "structs":
        structs = {"waves": {"time": first, "Hs": HS}, "wind": {"time": second, "U10": wind}}
        scipy.io.savemat(path, structs, appendmat=False)
    else:
        vectors = {"Hs": HS, "U10": wind, "t_wave": first, "t_wind": second}
        scipy.io.savemat(path, vectors, appendmat=False)
    check_wind_keeps_its_times(cx.read(path))


def test_other_times_split_no_table(read):
    content = csv(time=TIMES, Hs=HS, hours=range(30), U=HS, time_of_max=TIMES.floor("12h"), Tp=HS)
    table = read(content, "Hs", "U", "Tp")
    assert (table.index.tolist(), table.Tp.tolist()) == (TIMES.tolist(), HS.tolist())


def test_vectors_that_could_have_either_time_are_refused(tmp_path):
    days = 730486 + np.arange(30) / 24
    scipy.io.savemat(tmp_path / "a.mat", {"time": days, "time2": days + 1, "Hs": HS, "U10": HS})
    with pytest.raises(cx.InputError, match="nothing says which"):
        cx.read(tmp_path / "a.mat")


@expects("its calendar is")
@pytest.mark.parametrize(("calendar", "rows"), [("all_leap", 2), ("noleap", 3)])
def test_model_calendars(tmp_path, calendar, rows):
    time = ("time", [0, 1, 2], {"units": "days since 2001-02-28", "calendar": calendar})
    xr.Dataset({"Hs": ("time", HS[:3])}, {"time": time}).to_netcdf(tmp_path / "model.nc")
    table = cx.read(tmp_path / "model.nc")
    assert table.index.strftime("%m%d").tolist() == ["0228", "0301", "0302"][:rows]
    assert ("29 February" in str(table.attrs["notes"])) == (rows == 2)


def test_a_zone_costs_no_memory(read):
    def peak(zone):
        stamps = np.arange(0, 20_000 * 600, 600).astype("M8[s]").astype(str)
        content = ("time,Hs\n" + f"{zone},1.5\n".join([*stamps, ""])).encode()
        tracemalloc.start()
        read(content)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak("Z") < 1.2 * peak("")


def test_a_year_and_its_day(read):
    times = pd.date_range("2000-02-28", periods=30, freq="3h")
    whole = csv(year=times.year, doy=times.day_of_year, hour=times.hour, Hs=HS)
    fractional = csv(year=times.year, doy=times.day_of_year + times.hour / 24, Hs=HS)
    assert read(whole).index.tolist() == read(fractional).index.tolist() == times.tolist()


def test_times_of_day_need_their_dates(read):
    with pytest.raises(cx.InputError, match=r"line 26: 'time' starts again"):
        read(csv(time=TIMES.strftime("%H:%M:%S"), Hs=HS))
