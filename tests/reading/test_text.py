import gzip

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from expected import expects
from hypothesis import given
from hypothesis import strategies as st

CLEAN = cx.synthetic_record(0.4)[["Hs", "Tm"]][::3].round(2)
TIME_FORMS = {
    "iso": lambda t: {"time": t.strftime("%Y-%m-%dT%H:%M:%S")},
    "spaced": lambda t: {"time": t.strftime("%Y-%m-%d %H:%M")},
    "benchmark": lambda t: {"time": t.strftime("%Y-%m-%d-%H")},
    "day first": lambda t: {"date": t.strftime("%d.%m.%Y %H:%M")},
    "month first": lambda t: {"date": t.strftime("%m/%d/%y"), "time": t.strftime("%I:%M%p")},
    "month name": lambda t: {"date": t.strftime("%d-%b-%Y %H:%M:%S")},
    "offset": lambda t: {"time": (t + pd.Timedelta("5h30min")).strftime("%Y-%m-%dT%H:%M+05:30")},
    "compact": lambda t: {"time": t.strftime("%Y%m%d%H")},
    "datenum": lambda t: {"time": np.round(t.to_julian_date() - 1721058.5, 5)},
    "excel": lambda t: {"date": np.round(t.to_julian_date() - 2415018.5, 5)},
    "parts": lambda t: {"Year": t.year, "Month": t.month, "Day": t.day, "Hour": t.hour},
}


def small_contour(table):
    return (
        cx.DirectIFORM.fit(table, separation=12, exceedance=0.3, resolution=2).contour(1).vertices
    )


@expects("beyond breaking", "seasonally lopsided")
@given(
    separator=st.sampled_from([",", ";", "\t", " ", "; "]),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    time_form=st.sampled_from(list(TIME_FORMS)),
    extras=st.sets(
        st.sampled_from(["title", "comment", "units", "blank", "gzip", "reversed", "trailing"])
    ),
)
def test_every_way_of_saving_gives_the_same_contour(
    tmp_path_factory, separator, decimal, encoding, ending, time_form, extras
):
    times = TIME_FORMS[time_form](CLEAN.index)
    columns = [*times.values(), CLEAN.Hs, CLEAN.Tm]

    def cell(value):
        text = str(value).replace(".", decimal) if isinstance(value, float) else str(value)
        return f'"{text}"' if separator == "," and "," in text else text

    rows = [[cell(value) for value in row] for row in zip(*columns, strict=True)]
    rows = rows[:: -1 if "reversed" in extras else 1]
    head = [[*times, "Hs", "Tm"]] + [["-"] * len(times) + ["m", "s"]] * ("units" in extras)
    lines = [separator.join(row) + separator * ("trailing" in extras) for row in head + rows]
    if "comment" in extras:
        lines.insert(9, "# buoy serviced, 3 hours")
    if "blank" in extras:
        lines[5:5] = ["", separator * len(columns)]
    lines = ["Île d'Yeu, 46.8°N", ""] * ("title" in extras) + lines
    raw = (ending.join(lines) + ending).encode(encoding)
    path = tmp_path_factory.mktemp("saved") / "record.txt"
    path.write_bytes(gzip.compress(raw) if "gzip" in extras else raw)

    table = cx.read(path)
    assert table.columns.tolist() == ["Hs", "Tm"]
    assert (table.index == CLEAN.index).all()
    assert (table.to_numpy() == CLEAN.to_numpy()).all()
    assert table.attrs["units"] == ({"Hs": "m", "Tm": "s"} if "units" in extras else {})
    assert (small_contour(table) == small_contour(CLEAN)).all()


ROWS = "time,Hs,Tz\n2020-01-01 00:00,1.5,6.1\n2020-01-01 01:00,1.6,6.2\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("time,Hs,Tz\n", "no rows of data"),
        ("#YY  MM DD hh mm WDIR WSPD\n#yr  mo dy hr mn degT m/s\n", "no rows of data"),
        (bytes(range(256)) * 9, "binary"),
        (gzip.compress(ROWS.encode(), mtime=0)[:-12], "truncated"),
        (b"MATLAB 5.0 MAT-file", "truncated"),
        (b"PK\x03\x04abc", "truncated"),
        (b"CDF\x01\0\0", "truncated"),
        (ROWS + "2020-01-01 02:00,1.", "line 4 has 2 of 3 cells.*truncated"),
        (ROWS + "\n2020-01-01 02:00,high,6.3\n", "line 5: 'high' in column 'Hs'"),
        (ROWS.replace("1.5", "n.d.") + "2020-01-01 02:00,1.7,6.3\n", "line 2: 'n.d.'"),
        (ROWS + "2020-01-01 02:00,1,7,6.3\n2020-01-01 03:00,1.7,6.3\n", "line 4 has more than"),
        (ROWS + "2020-02-30 02:00,1.7,6.3\n", "line 4: '2020-02-30 02:00' is not a valid time"),
        (ROWS + ",1.7,6.3\n", "line 4: the time is missing"),
        (ROWS + '2020-01-01 02:00,"1.7,6.3\n', "line 4: a quotation mark"),
        (
            "time Hs Tz\n2020-01-01 1 6\n2020-01-02 6\n2020-01-03 1 6\n2020-01-04 1 6\n",
            "line 3 has 2 of 3",
        ),
        ("date,Hs\n01/02/2020,1\n01/03/2020,2\n", "line 2: day and month are ambiguous.*dayfirst"),
        ("date,Hs\n13/02/2020,1\n02/14/2020,2\n", "line 2 has the day first.*line 3"),
        ("time;Hs\n2020-01-01;1,013\n2020-01-02;1,020\n", "two ways.*decimal"),
        ("Hs,Tz\n1.5,6.1\n1.6,6.2\n", "time_step"),
        ("time,Hs\n0,1.5\n1,1.6\n", "unit of the time column"),
    ],
)
def test_a_bad_file_gets_one_plain_message(read, content, words):
    with pytest.raises(cx.InputError, match=f"record.csv: .*{words}"):
        read(content)


def test_limits_are_kept(read, monkeypatch):
    with pytest.raises(cx.InputError, match="limit of 200 times"):
        read(gzip.compress(b"1,2\n" * 10**6) * 2000)
    monkeypatch.setattr("contourx._reading.sheet.MAX_ROWS", 2)
    with pytest.raises(cx.InputError, match="more than the limit of 2"):
        read(ROWS)


def test_what_is_left_out_is_reported(read):
    text = "site,time,Hs\nA,2020-01-01,1\nA,2020-01-02,2\nA,2020-01-02,3\nSource: our own buoy\n"
    with pytest.warns(cx.DataWarning) as caught:
        table = read(text)
    said = " ".join(str(warning.message) for warning in caught)
    assert table.Hs.tolist() == [1, 2]
    assert all(words in said for words in ("['site']", "line 5", "1 rows repeat a time"))


def test_options_settle_what_is_ambiguous(read):
    text = "date;Hs\n01/02/2020;1,013\n01/03/2020;-999\n"
    table = read(text, dayfirst=True, decimal=",", missing=-999)
    assert table.index.month.tolist() == [2, 3]
    assert table.Hs.tolist() == pytest.approx([1.013, np.nan], nan_ok=True)
    assert read("time,Höhe\n2020-01-01,1\n".encode("cp850"), encoding="cp850").columns[0] == "Höhe"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ('Hs\n1\n""\n3\n', {"time_step": "30min"}),
        ("time (min),Hs\n0,1\n30,\n60,3\n", {}),
        ("time,Hs\n1,1\n2,NaN\n3,3\n", {"time_step": "30min"}),
        ("time,Hs\n0 days 00:00:00,1\n0 days 00:30:00,#N/A\n0 days 01:00:00,3\n", {}),
    ],
)
def test_elapsed_time_and_no_time(read, content, options):
    table = read(content, **options)
    assert table.Hs.tolist() == pytest.approx([1, np.nan, 3], nan_ok=True)
    assert (np.diff(table.index) == np.timedelta64(30, "m")).all()


@pytest.mark.parametrize(
    ("header", "wanted", "value"),
    [
        ("WVHT,DPD,APD", "Hs", 1), ("VHM0,VTPK,VTM02", "tp", 2), ("swh,pp1d,mp2", "Tz", 3),
        ("Significant Wave Height (m),b,c", "hs", 1), ("a,Wind Speed,c", "wind_speed", 2),
        ("wind_speed_100m,wind_speed_10m,c", "U10", 2), ("hs_swell,hs,c", "Hs", 2), ("a,b,c", 2, 3),
    ],
)  # fmt: skip
def test_columns_are_found(read, header, wanted, value):
    assert read(f"time,{header}\n2020-01-01,1,2,3\n", wanted).iloc[0, 0] == value


@pytest.mark.parametrize(
    ("header", "wanted", "words"),
    [
        ("Hs,Tp,x", "Tz", "no column 'Tz'. Those present are 'Hs', 'Tp', 'x'"),
        ("WVHT,swh,x", "Hs", "could be any of 'WVHT'"),
        ("Hs,Hs,x", "Hs", "could be any of"),
        ("u100,v100,x", "U10", "no column"),
        ("a,b,c", 3, "no column 3"),
    ],
)
def test_columns_are_not_guessed(read, header, wanted, words):
    with pytest.raises(cx.InputError, match=words):
        read(f"time,{header}\n2020-01-01,1,2,3\n", wanted)


@expects("no rows of data")
def test_many_files_become_one_record(tmp_path):
    CLEAN[500:].to_csv(tmp_path / "a.csv")
    CLEAN[:510].rename(columns={"Hs": "WVHT"}).to_csv(tmp_path / "b.csv", sep=";")
    (tmp_path / "c.csv").write_text("time,Hs,Tm\n")
    for paths in (tmp_path, tmp_path / "*.csv", [tmp_path / "b.csv", tmp_path / "a.csv"]):
        with pytest.warns(cx.DataWarning, match="10 rows repeat a time"):
            assert (cx.read(paths, ["Hs", "Tm"]).to_numpy() == CLEAN.to_numpy()).all()


def test_files_of_different_variables_are_joined(tmp_path):
    for name in CLEAN:
        CLEAN[[name]].to_csv(tmp_path / f"{name}.csv")
    assert (cx.read(tmp_path, ["Tm", "Hs"]).to_numpy() == CLEAN.to_numpy()[:, ::-1]).all()


def test_files_in_different_units_take_the_first(tmp_path):
    for day, unit in enumerate(("ft", "m", "s"), 1):
        (tmp_path / f"{day}.csv").write_text(f"time,Hs ({unit})\n2020-01-0{day},3.048\n")
    with pytest.warns(cx.DataWarning, match="converted from m to ft"):
        table = cx.read(tmp_path / "[12].csv")
    assert (table.Hs.tolist(), table.attrs["units"]) == (pytest.approx([3.048, 10]), {"Hs": "ft"})
    with pytest.raises(cx.InputError, match="3.csv: 'Hs' is in s here"):
        cx.read(tmp_path)
