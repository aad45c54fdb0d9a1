"""What an operator's file says of itself."""

import json
import os

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._cli import main
from contourx.responses import RAO
from scipy.optimize import brentq

OMEGA = np.linspace(0.2, 2.5, 47)
ROLL = 1 / np.hypot(1 - (OMEGA / 0.7) ** 2, 0.3 * OMEGA)
EXPECTED = RAO(OMEGA, ROLL).significant(5, tp=9)


@pytest.fixture
def table(tmp_path):
    def write(header, *columns, name="rao.csv"):
        rows = "\n".join(",".join(f"{x:.10g}" for x in row) for row in zip(*columns, strict=True))
        (path := tmp_path / name).write_text(f"{header}\n{rows}\n", encoding="utf-8")
        return path

    return write


def hydrostar(folder, amplitudes, unit="deg/m", kind="MOTION", y=0, depth="Inf."):
    rows = np.c_[OMEGA, amplitudes, amplitudes * 0]
    lines = [
        f"# Waterdepth : {depth}",
        f"# Reference point of body 1: ( 10.0 {y} 2.0)",
        f"#RAOTYPE : {kind}\n#UNIT : {unit}\n#NBHEADING 5\n#HEADING 0 45 90 135 180",
        *(" ".join(map(str, row)) for row in rows),
        "#ENDFILE",
    ]
    (path := folder / "ship.rao").write_text("\n".join(lines))
    return path


@pytest.mark.parametrize(
    ("header", "frequency", "amplitude", "unit"),
    [
        ("w (Hz),roll (deg/m)", OMEGA / (2 * np.pi), ROLL, "deg"),
        ("angular frequency (1/s),roll", OMEGA, ROLL, ""),
        ("frequency (1/s),roll", OMEGA / (2 * np.pi), ROLL, ""),
        ("T (s),roll [deg/ft]", 2 * np.pi / OMEGA, ROLL * 0.3048, "deg"),
        ("frequency,roll\nrad/s,deg/ft", OMEGA, ROLL * 0.3048, "deg"),
        ("# unit: deg/ft\nomega,roll", OMEGA, ROLL * 0.3048, "deg"),
        ("omega,acceleration ((m/s²)/m)", OMEGA, ROLL, "m/s2"),
        ("omega,acceleration (m/s2)", OMEGA, ROLL, "m/s2"),
        ("# deep water, depth: inf\nomega,roll (deg/rad)", OMEGA, ROLL * 9.81 / OMEGA**2, "deg"),
    ],
)
def test_units(table, header, frequency, amplitude, unit):
    rao = RAO.read(table(header, frequency, amplitude))
    assert (rao.significant(5, tp=9), rao.response_unit) == (pytest.approx(EXPECTED), unit)


def test_an_operator_per_wave_slope(table, tmp_path):
    k = [brentq(lambda k, w=w: 9.81 * k * np.tanh(20 * k) - w * w, 1e-6, 10) for w in OMEGA]
    per_degree = ROLL / np.degrees(k)
    path = table("omega,roll (deg/deg)", OMEGA, per_degree)
    assert RAO.read(path, depth=20).significant(5, tp=9) == pytest.approx(EXPECTED)
    with pytest.warns(cx.DataWarning, match="deep water"):
        assert RAO.read(path).significant(5, tp=9) < 0.9 * EXPECTED
    path = hydrostar(tmp_path, np.outer(per_degree, np.ones(5)), "deg/deg", depth=20)
    assert RAO.read(path, heading=90).significant(5, tp=9) == pytest.approx(EXPECTED)


def test_a_drift_load_is_refused(table, tmp_path):
    amplitudes = np.outer(ROLL, np.ones(5))
    for make in (
        lambda: table("omega,Fx (kN/m²)", OMEGA, ROLL),
        lambda: table("omega,mean drift force", OMEGA, ROLL),
        lambda: hydrostar(tmp_path, amplitudes, "N/m^2"),
        lambda: hydrostar(tmp_path, amplitudes, "", "DRIFT"),
    ):
        with pytest.raises(cx.InputError, match="square of the wave"):
            RAO.read(make(), heading=90)


@pytest.mark.parametrize(
    "header",
    [
        "-90,0,90",
        "heading_-90,heading_0,heading_90",
        "-90 deg,0 deg,90 deg",
        "roll (-90°),roll (0°),roll (90°)",
    ],
)
def test_headings_keep_their_signs(table, header):
    path = table(f"w (rad/s),{header}", OMEGA, 3 * ROLL, 2 * ROLL, ROLL)
    assert RAO.read(path, heading=90).significant(5, tp=9) == pytest.approx(EXPECTED)
    assert RAO.read(path, heading=270).significant(5, tp=9) == pytest.approx(3 * EXPECTED)


def test_two_columns_for_one_heading(table):
    path = table("omega,pitch_0,pitch_90,roll_0,roll_90", OMEGA, ROLL / 2, ROLL / 3, ROLL / 4, ROLL)
    with pytest.raises(cx.InputError, match="pitch_0.*response="):
        RAO.read(path, heading=90)
    assert RAO.read(path, heading=90, response="roll").significant(5, tp=9) == pytest.approx(
        EXPECTED
    )
    path = table("omega,re_0,im_0,re_90,im_90", OMEGA, ROLL, ROLL, -0.6 * ROLL, 0.8 * ROLL)
    assert RAO.read(path, heading=90).significant(5, tp=9) == pytest.approx(EXPECTED)
    with pytest.raises(cx.InputError, match="twice"):
        RAO(OMEGA, np.c_[ROLL, ROLL], headings=[90, 90], heading=90)


def test_a_point_off_the_centreline_is_not_mirrored(tmp_path):
    amplitudes = np.outer(ROLL, np.ones(5))
    assert RAO.read(hydrostar(tmp_path, amplitudes), heading=270).significant(
        5, tp=9
    ) == pytest.approx(EXPECTED)
    with pytest.raises(cx.InputError, match="off the centreline"):
        RAO.read(hydrostar(tmp_path, amplitudes, y=12.5), heading=270)
    RAO.read(tmp_path / "ship.rao", heading=90).save(tmp_path / "rao.json")
    assert not cx.load(tmp_path / "rao.json").symmetric


def test_frequencies_that_miss_the_sea():
    with pytest.warns(cx.DataWarning, match="miss much of these seas' energy"):
        RAO(OMEGA, ROLL, unit="Hz").significant(5, tp=12)


def test_limits(table):
    header = ",".join(f"h{k / 100}" for k in range(20_000))
    with pytest.raises(cx.InputError, match="limit is 1,000"):
        RAO.read(table(f"omega,{header}", [0.5, 1, 1.5], *np.ones((20_000, 3))), heading=90)


def test_directions_towards_are_turned(sea):
    headings = np.arange(0, 181, 15)
    rao = RAO(
        OMEGA,
        np.outer(ROLL, 1 + headings / 180),
        headings=headings,
        heading="direction",
        bow=20,
        statistic="significant",
    )
    coming = pd.DataFrame({"Hs": sea.Hs, "Tz": sea.Tm, "direction": 20.0})
    going = coming.assign(direction=200.0)
    going.attrs = {"units": {"direction": "deg towards"}}
    values = [cx.responses.long_term_response(table, rao, 1) for table in (coming, going)]
    assert values[1] == pytest.approx(values[0])


@pytest.mark.skipif(os.name == "nt", reason="its file names are Unicode")
def test_the_worst_heading_is_that_on_the_contour(sea, table, tmp_path):
    """The beam seas' amplitudes are far larger, but at frequencies that the sea lacks."""
    name = os.fsdecode("s\xe9a.csv".encode("latin-1"))
    path = table("omega,90,180", OMEGA, 8.0 * (OMEGA > 2.3), ROLL, name=name)
    sea[["Hs", "Tm"]].rename(columns={"Tm": "Tz"})[::3].to_csv(tmp_path / "sea.csv")
    common = [
        str(tmp_path / "sea.csv"),
        "--vars",
        "Hs",
        "Tz",
        "--rao",
        str(path),
        "--bootstrap",
        "0",
        "--out",
        str(tmp_path / "out"),
    ]
    for command in (["design", "--splits", "0"], ["compare", "--methods", "direct-iform"]):
        assert main([command[0], *common, *command[1:]]) == 0
        warnings = json.loads((tmp_path / "out/summary.json").read_bytes())["warnings"]
        assert any("séa.csv is taken at 180°" in text for text in warnings)


@pytest.mark.parametrize("row", ["#DIV/0!,1.08", "0.15,#VALUE!", "about 0.15,1.08"])
def test_a_spoilt_first_row_is_no_header(table, row):
    with pytest.raises(cx.InputError, match=r"line 2: .* is not a number"):
        RAO.read(table(f"frequency (rad/s),roll (deg/m)\n{row}", OMEGA, ROLL))
