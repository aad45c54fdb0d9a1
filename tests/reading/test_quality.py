import contourx as cx
import netCDF4
import numpy as np
import pytest
from contourx._cli import main
from expected import expects


def text(header, *rows, above=""):
    lines = [f"2020-01-01 {hour:02}:00,{row}" for hour, row in enumerate(rows)]
    return "\n".join([f"{above}time,{header}", *lines, ""])


def gaps(table):
    return {name: np.flatnonzero(column.isna()).tolist() for name, column in table.items()}


@expects("are kept", "taken as gaps")
def test_the_same_code_means_different_things(read):
    coast = text("Flag,Hs (Hm0)(m),Tp (s)", "0,1,7", "1,22,7", "2,6,9", "9,9999,9999", "8,2,9999")
    with pytest.warns(cx.DataWarning, match="marks them as failed \\(1\\): 1 of 'Hs"):
        assert gaps(read(coast, "Hs", "Tp")) == {"Hs": [1, 3], "Tp": [1, 3, 4]}
    assert read(coast, "Hs", keep_flagged=True).Hs.max() == 22
    meds = text("Q_FLAG,VCAR,WSPD", *(f"{code},2,9" for code in (0, 1, 3, 4, 5, 6, 7, 9)))
    assert gaps(read(meds, "VCAR", "WSPD")) == {"VCAR": [2, 3, 7], "WSPD": []}


@expects("taken as gaps")
@pytest.mark.parametrize("flag", ["VHM0_QC", "VHM0_qc_agg", "VHM0_quality_control", "Hs_qc"])
def test_a_twin_judges_its_own_column(read, flag):
    table = read(text(f"VHM0,{flag},VTPK,VTPK_QC", "1,1,7,1", "9,4,7,1", "1,2,7,3"), "Hs", "Tp")
    assert gaps(table) == {"Hs": [1], "Tp": [2]}
    assert any(flag in note and "keep_flagged" in note for note in table.attrs["notes"])


@expects("taken as gaps")
@pytest.mark.parametrize(
    ("content", "dropped"),
    [
        (text("Hs,quality", "1,good", "9,bad", "1,not evaluated", "2,Suspect"), [1, 3]),
        (text("Hs,Flag,Tp,Flag", "1,good,7,bad", "9,bad,7,good"), [1]),
        (text("Hs,QF", "1,0", "9,2", "1,1", above="# QF: 0 = good, 1 = estimated, 2 = bad\n"), [1]),
    ],
)
def test_flags_that_explain_themselves(read, content, dropped):
    assert gaps(read(content, "Hs")) == {"Hs": dropped}


@expects("taken as gaps")
@pytest.mark.parametrize("flag", ["QualityFlag", "qc", "Hs_QC", "sensor_flag"])
def test_an_unknown_flag_is_named_and_drops_nothing(read, flag):
    content = text(f"Hs,{flag}", "1,0", "9,1", "2,0")
    with pytest.warns(cx.DataWarning, match=f"'{flag}' looks like a quality flag.*\\(0, 1\\)"):
        assert read(content, "Hs").Hs.count() == 3
    assert gaps(read(content, "Hs", bad_flags=[1])) == {"Hs": [1]}


@expects("taken as gaps")
@pytest.mark.parametrize(
    ("above", "fill"),
    [
        ("Valor nulo: -9999.9", -9999.9), ("# _FillValue = 77", 77), ("NODATA_value 999", 999),
        ("# Missing data are written as 99.99.", 99.99), ("-9 = missing", -9), ("", -99.9),
        ("", -9999.9),
    ],
)  # fmt: skip
def test_declared_and_usual_fill_values(read, above, fill):
    content = text("Hs,x", "1,5", f"{fill},6", f"2,{fill}", above=above + "\n")
    assert gaps(read(content)) == {"Hs": [1], "x": [2]}


def test_real_values_are_no_fills(read):
    content = text("dir,n", "-99.9,12", "-120,2003", "40,5", above="# Missing rows: 12, in 2003\n")
    assert read(content).notna().all(axis=None)


def netcdf(path, **variables):
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("time", 4)
        time = ("f8", range(4), {"units": "hours since 2020-1-1 0:0:0"})
        for name, (kind, values, attributes) in ({"time": time} | variables).items():
            variable = file.createVariable(name, kind, ("time",))
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[: len(values)] = list(values)
    return path


@expects("taken as gaps")
def test_cf_flags(tmp_path):
    meanings = "good no_errors_found bad_data_that_are_potentially_correctable missing_value"
    path = netcdf(
        tmp_path / "buoy.nc",
        a=("f4", [1, 2, 3, 4], {"standard_name": "sea_surface_wave_significant_height",
                                "ancillary_variables": "state"}),
        state=("i1", [7, 2, 1, 0], {"flag_values": [7, 2, 1, 0], "flag_meanings": meanings}),
        Tp=("f4", [7, 7, 7, 7], {"ancillary_variables": "tests"}),
        tests=("i1", [0, 3, 1, 0], {"flag_masks": [1, 2], "flag_meanings": "low_battery spike"}),
        Tz=("f4", [5, 5, 5, 5], {}),
        Tz_QC=("i1", [4, 1, 1, 1], {}),
    )  # fmt: skip
    assert gaps(cx.read(path, ["Hs", "Tp", "Tz"])) == {"Hs": [2, 3], "Tp": [1], "Tz": [0]}


@expects("taken as gaps")
@pytest.mark.parametrize(
    ("variable", "dropped"),
    [
        (("f4", [0.1, 25.1, 26, -1], {"valid_range": [0.1, 25.1]}), [2, 3]),
        (("f4", [1, 2, 30, -1], {"valid_max": 25}), [2]),
        (("f4", [1, 2, 3], {}), [3]),
        (("i2", [100, 2500, 2501], {"scale_factor": 0.01, "valid_max": np.int16(2500)}), [2, 3]),
        (("i2", [100, 2500, 2501, 0], {"scale_factor": 0.01, "valid_max": 25.0}), [2]),
    ],
)
def test_valid_ranges_and_the_default_fill(tmp_path, variable, dropped):
    assert gaps(cx.read(netcdf(tmp_path / "buoy.nc", Hs=variable))) == {"Hs": dropped}


def test_the_command_line_names_a_spike_and_drops_it(sea, tmp_path, capsys):
    table = sea[["Hs", "Tm"]][:3000].copy()
    table.iloc[700, 0] = 97
    table.to_csv(path := tmp_path / "spike.csv")
    assert main(["inspect", str(path)]) == 0
    assert f"lone spike, of up to 97, at {table.index[700]}" in capsys.readouterr().out
    assert main(["inspect", str(path), "--drop-spikes"]) == 0
    assert "taken as gaps" in (said := capsys.readouterr().out)
    assert "--drop-spikes" not in said
