"""From a design basis to load cases and a simulator's input."""

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import yaml
from expected import expects

QUICK = {"bootstrap": 0, "splits": 0}


@pytest.fixture(scope="module")
def table():
    sea, random = cx.synthetic_record(15)[::3], np.random.default_rng(0)
    wind = np.repeat(random.uniform(0, 360, len(sea)), 16)[: len(sea)]
    return pd.DataFrame(
        {
            "Hs": sea.Hs,
            "Tp": 1.35 * sea.Tm,
            "U120": 1.3 * sea.U10,
            "WDIR": wind,
            "MWD": (wind + sea.dir_rel) % 360,
        }
    )


@pytest.fixture(scope="module")
@expects("deserve doubt", "does not determine", "times the record's")
def basis(table):
    return cx.design_basis(table, depth=17, sectors=4, bootstrap=30, splits=0)


def test_highest_waves(basis, tmp_path):
    waves, peaks = basis.tables["highest waves"], basis.tables["summary"]
    assert waves["height (m)"][0] / peaks.Hs[0] == pytest.approx(1.85, abs=0.12)
    assert (waves["crest (m)"] <= waves["height (m)"]).all() and waves[
        "height (m)"
    ].max() <= 0.78 * 17
    assert (waves["limited by breaking"] != "").tolist()[::3] == [False, True]
    assert (waves["height (m)"] <= waves["height, upper (95%)"]).all()
    basis.save(tmp_path / "report.html")
    assert "breaking limits the waves from a return period" in (tmp_path / "report.html").read_text(
        "utf-8"
    )


def test_everyday_conditions(basis, table):
    tables = basis.tables
    normal = tables["normal sea state"].set_index("U120").loc[12]
    plain = table[table.U120.between(11, 13, "left")]
    assert normal[["Hs", "Tp", "Tp low"]].tolist() == pytest.approx(
        [plain.Hs.mean(), plain.Tp.mean(), plain.Tp.quantile(0.05)], rel=1e-3
    )
    under = tables["time by month"].set_index("Hs under").loc[2.0, "Jan"]
    assert under == pytest.approx(100 * (table.Hs[table.index.month == 1] < 2).mean())
    east = tables["wind rose"].set_index("sector").loc["90°"].sum()
    assert east == pytest.approx(100 * table.WDIR.between(45, 135).mean())
    assert tables["misalignment"].query("`misalignment (deg)` < 0")["share (%)"].sum() == 0
    assert list(tables["fatigue"]) == ["U120", "Hs", "Tp", "WDIR", "MWD", "probability"]


def test_load_cases_repeat_the_sections(basis):
    tables = basis.tables
    cases = dict(list(tables["load cases"].groupby("state")))
    assert cases["extreme"]["Hs (m)"].tolist() == pytest.approx(tables["summary"].Hs.tolist())
    assert cases["severe"]["Hs (m)"].tolist() == pytest.approx(
        tables["severe sea state"].Hs.tolist()
    )
    everything = tables["load cases"]
    assert everything["Tp (s)"].between(everything["Tp low (s)"], everything["Tp high (s)"]).all()
    steepness = everything["Tp (s)"] / np.sqrt(everything["Hs (m)"])
    assert everything.gamma.to_numpy() == pytest.approx(
        np.clip(np.exp(5.75 - 1.15 * steepness), 1, 5)
    )


def test_weis(basis, tmp_path):
    basis.save(tmp_path / "weis.yaml")
    driver = yaml.safe_load((tmp_path / "weis.yaml").read_text())["DLC_driver"]
    conditions, (fatigue,) = driver["metocean_conditions"], driver["DLCs"]
    lists = [
        f"wave_{what}_{state}"
        for what in ("height", "period")
        for state in ("NSS", "fatigue", "SSS")
    ]
    assert set(conditions) == {
        "wind_speed",
        *lists,
        "wave_height1",
        "wave_period1",
        "wave_height50",
        "wave_period50",
    }
    assert {len(conditions[key]) for key in lists} == {len(conditions["wind_speed"])}
    assert conditions["wave_height50"] == pytest.approx(basis.tables["summary"].Hs[2], abs=1e-3)
    assert (np.array(conditions["wave_height_SSS"]) > conditions["wave_height_NSS"]).all()
    assert fatigue.pop("DLC") == "1.2" and len({len(values) for values in fatigue.values()}) == 1
    assert 0.8 < sum(fatigue["probabilities"]) <= 1 and max(fatigue["wave_heading"]) <= 0


def test_what_is_missing_is_named(table, tmp_path):
    waves = table[["Hs", "Tp"]].rename(columns={"Tp": "T"})
    with pytest.raises(cx.InputError, match="Tp.*wind at the hub"):
        cx.design_basis(waves, **QUICK).save(tmp_path / "weis.yaml")
    with pytest.raises(cx.InputError, match="period="):
        cx.design_basis(waves, depth=30, **QUICK)
    with pytest.raises(cx.InputError, match="--depth"):
        cx.design_basis(waves, depth=0, **QUICK)
