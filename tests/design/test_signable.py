"""The design basis with no options given: one record, one number for each thing, and no impossible sea."""

import os
import warnings

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx import _core
from contourx._cli import main
from contourx._direct_iform.fit import fitted_of
from expected import expects
from scipy import stats

QUICK = {"bootstrap": 0, "splits": 0}


@pytest.fixture(scope="module")
def clean():
    return cx.synthetic_record(12, direction=True)[["Hs", "Tm", "MWD", "U10"]][::3]


@pytest.fixture(scope="module")
def faulty(clean):
    table = clean.assign(Tm=np.exp(np.round(np.log(clean.Tm) * 10) / 10))
    table.loc[table.Hs.nlargest(12).index, "Tm"] = 0
    table.loc[table.index[100], "Hs"] = 99
    table.loc[table.index[5000], "Tm"] = table.Tm[table.Tm > 0].min()
    table.loc[table.index[: len(table) // 3], "MWD"] = np.nan
    return table


@pytest.fixture(scope="module")
@expects("deserve doubt", "does not determine", "is known in only", "times the record's")
def basis(faulty):
    return cx.design_basis(faulty, sectors=4, bootstrap=40, splits=1, hub_height=100)


def column(table, start):
    return table[next(name for name in table.columns if name.startswith(start))]


def steepness(hs, period):
    return 2 * np.pi * hs / (9.81 * period**2)


def test_the_record_is_prepared_and_the_steps_are_listed(basis, clean):
    steps = " ".join(basis.tables["preparation"].finding + basis.tables["preparation"].action)
    assert all(words in steps for words in ("99", "is 0 in 12 rows", "Spread", "sqrt-hs"))
    expected = cx.return_value(clean.Hs, [1, 10, 50, 100], tail="predictive")
    assert column(basis.tables["summary"], "Hs").to_numpy() == pytest.approx(expected, rel=1e-3)
    assert "exponent 0.14" in " ".join(basis.tables["notes"].note)


def test_an_explicit_option_wins_and_one_switch_turns_the_preparation_off(clean):
    waves = clean[["Hs", "Tm"]]
    plain = cx.design_basis(waves, prepare=False, return_periods=[10], **QUICK)
    top = cx.DirectIFORM.fit(waves, tail="predictive").contour(10).extent().Hs["max"]
    assert "preparation" not in plain.tables
    assert column(plain.tables["summary"], "Hs")[0] == pytest.approx(top)
    chosen = cx.design_basis(
        waves, space="hs-hst", limits={"steepness": 0.05}, return_periods=[10], **QUICK
    )
    assert "sqrt-hs" not in " ".join(chosen.tables["preparation"].action)
    assert steepness(*chosen.contours[0].vertices.T).max() < 0.0501


def test_one_number_for_each_thing(basis):
    tables = basis.tables
    alone = tables["marginal"][:4]
    assert column(tables["summary"], "Hs").to_numpy() == pytest.approx(alone.value)
    for name in ("months", "sectors"):
        whole = tables[name].iloc[-1]
        assert whole["100-year upper (95%)"] == pytest.approx(alone["upper (95%)"][3])
        values = column(tables[name], "100-year Hs")
        assert values.max() == pytest.approx(alone.value[3])
        assert (tables[name]["100-year lower (5%)"] <= values + 1e-9).all()
        assert (values <= tables[name]["100-year upper (95%)"] + 1e-9).all()
    assert column(tables["severe sea state"], "Hs").max() <= alone.value[2] + 1e-9
    assert tables["marginal"].eval("`lower (5%)` <= value <= `upper (95%)`").all()


def test_no_table_lists_a_breaking_sea(basis):
    listed = [
        table
        for table in basis.tables.values()
        if any(str(n).startswith("Tm low") for n in table.columns)
    ]
    assert len(listed) == 10
    assert (
        max(steepness(column(table, "Hs"), column(table, "Tm low")).max() for table in listed)
        < 0.1201
    )


def test_a_gap_in_one_column_does_not_thin_the_others(basis, faulty):
    assert basis.tables["record"].set_index("item").value["observed"].startswith("12 years")
    table = cx.synthetic_record(1, direction=True)[["Hs", "MWD"]]
    holed = table.assign(MWD=table.MWD.where(table.Hs < 2))
    averaged = cx.average_states(holed)
    assert averaged.Hs.equals(cx.average_states(table).Hs) and averaged.MWD.isna().any()


def test_warnings_are_few(basis):
    assert 0 < len(basis.warnings) <= 6
    assert not any("predictive" in text for text in basis.warnings)


def known_law(years, seed):
    random, n = np.random.default_rng(seed), years * 2922
    wind = 11 * random.weibull(2.2, n)
    hs = np.hypot(0.8, 0.0095 * wind**2) * np.exp(0.22 * random.normal(size=n))
    return pd.DataFrame({"U100": wind, "Hs": hs}, pd.date_range("1990", periods=n, freq="3h"))


@pytest.mark.parametrize("seed", range(3))
def test_the_severe_sea_state_of_a_known_law(seed):
    table, exact = known_law(30, seed), [2.61, 3.64, 5.17]
    with warnings.catch_warnings():
        contour = cx.DirectIFORM.fit(table, space="wind-curve", tail="predictive").contour(50)
        warnings.simplefilter("error")
        assert contour.severe_sea_state([8, 11, 14]).Hs.to_numpy() == pytest.approx(exact, rel=0.1)
    convex = cx.DirectIFORM.fit(table, space="sqrt-hs", tail="predictive").contour(50)
    with pytest.warns(cx.GeometryWarning, match="bridges.*wind-curve"):
        convex.severe_sea_state([8, 11, 14])


@expects("deserve doubt")
def test_the_severe_section_follows_the_law_and_the_limits():
    options = {"return_periods": [1], **QUICK}
    found = cx.design_basis(known_law(30, 5), limits={"Hs": (0, 6)}, **options).tables[
        "severe sea state"
    ]
    heights = found.set_index("U100").Hs
    assert heights[[8, 11, 14]].to_numpy() == pytest.approx([2.61, 3.64, 5.17], rel=0.1)
    assert heights.max() == pytest.approx(6)


@expects("lies far beyond")
def test_the_wind_s_curve_in_slices_and_exported(sea, tmp_path):
    table = sea[["Hs", "Tm", "U10"]]
    fit = cx.DirectIFORM.fit(table, space="wind-curve", resolution=5)
    contour = fit.contour(1)
    states = contour.severe_sea_state([6, 14])[["Hs", "Tm", "U10"]].to_numpy()
    assert (
        contour.contains(states * [0.995, 1, 1]).all()
        and not contour.contains(states * [1.005, 1, 1]).any()
    )
    cx.export(fit, tmp_path / "contour.txt", 1)
    loaded = _core.ExportedContour(str(tmp_path / "contour.txt"))
    assert [loaded.return_period_of(state) for state in states] == pytest.approx([1, 1], rel=1e-4)


def test_the_best_estimate_is_the_posterior_median(clean):
    fit = cx.DirectIFORM.fit(clean.Hs, directions=[[1.0]], tail="predictive", shape_prior=(0, 0.18))
    threshold = (fit.center + fit.spread * fit.threshold)[0]
    peaks = fit.diagnostics.peaks(0).Hs.to_numpy()
    excesses = peaks[peaks > threshold] - threshold
    scale, shape = np.meshgrid(np.geomspace(0.2, 3, 200), np.linspace(-0.7, 0.7, 200))
    weights = stats.genpareto.logpdf(excesses[:, None, None], shape, scale=scale).sum(axis=0)
    weights = np.exp(weights - weights.max()) * stats.norm.pdf(shape, 0, 0.18)
    levels = threshold + stats.genpareto.isf(fit.years / len(excesses) / 100, shape, scale=scale)
    order = np.argsort(levels, axis=None)
    median = levels.flat[order[np.searchsorted(np.cumsum(weights.flat[order]), weights.sum() / 2)]]
    assert fitted_of(fit).core.return_level(100).best == pytest.approx(median, rel=0.003)


@expects("stand apart")
def test_a_value_that_the_record_leaves_open():
    days = pd.date_range("1990", periods=7305, freq="D")
    random = np.random.default_rng(0)
    with pytest.warns(cx.ExtrapolationWarning, match="does not determine the 100-year Hs"):
        cx.return_value(
            pd.Series(random.pareto(3, len(days)), days, name="Hs"), 100, tail="predictive"
        )
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cx.return_value(
            pd.Series(random.weibull(2, len(days)), days, name="Hs"), 100, tail="predictive"
        )


@expects("seasonally lopsided")
def test_a_month_is_rated_by_how_often_it_was_seen():
    table = cx.synthetic_record(32)[["Hs"]][::3]
    thinned = table[(table.index.month > 1) | (table.index.year % 4 == 0)]
    whole, thin = (cx.by_month(t, return_periods=[1]).table.Hs[0] for t in (table, thinned))
    assert thin == pytest.approx(whole, rel=0.1)


@expects("deserve doubt", "times the record's")
def test_sectors_together_say_how_far_they_reach(clean):
    with pytest.warns(cx.ExtrapolationWarning, match="400 years"):
        cx.by_sector(clean[["Hs", "MWD"]], "MWD", sectors=4, basis="together")
    assert "factor of two" in repr(
        cx.by_sector(clean[["Hs", "MWD"]], "MWD", sectors=4, basis="together-capped")
    )


def test_the_folder_is_written_whole_or_not_at_all(clean, tmp_path, monkeypatch, capsys):
    clean[["Hs"]].to_csv(tmp_path / "sea.csv")
    out = tmp_path / "out"
    command = ["design", str(tmp_path / "sea.csv"), "--vars", "Hs", "--splits=0", f"--out={out}"]
    assert main([*command, "--bootstrap=1"]) == 2 and not out.exists()
    assert main([*command, "--bootstrap=0", "--return-periods", "1"]) == 0
    before, replace = {path: path.read_bytes() for path in out.iterdir()}, os.replace

    def locked(source, target):
        if target == out / "design-basis.xlsx":
            raise PermissionError(13, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    assert main([*command, "--bootstrap=0", "--exceedance=0.2", "--return-periods", "1", "5"]) == 2
    assert {path: path.read_bytes() for path in out.iterdir()} == before
    assert "design-basis.xlsx: in use" in capsys.readouterr().err


def test_a_command_s_advice_is_in_flags(sea, tmp_path, capsys):
    sea[["Hs", "Tm"]].assign(Hs=sea.Hs**2 / 3).to_csv(tmp_path / "sea.csv")
    main(
        [
            "contour",
            str(tmp_path / "sea.csv"),
            "--vars",
            "Hs",
            "Tm",
            "--no-plots",
            f"--out={tmp_path}",
        ]
    )
    said = capsys.readouterr().err
    assert "--space sqrt-hs" in said and "='" not in said and "contourx." not in said


@expects(
    "deserve doubt",
    "does not determine",
    "exceeded too often",
    "is known in only",
    "repeat a time",
    "rows were dropped",
    "stand apart",
    "times the record's",
)
def test_the_gulf_of_mexico(data):
    table = cx.read(data / "ndbc-42040", ["WVHT", "DPD", "MWD", "WSPD"])
    basis = cx.design_basis(table)
    assert len(basis.warnings) <= 6 and "does not determine the 100-year WVHT" in basis.warnings[0]
    august = basis.tables["months"].set_index("month").loc["Aug"]
    assert august["observed max (m)"] == 16.91 and "under the observed maximum" in august.doubts
    assert basis.tables["marginal"].query("variable == 'DPD (s)'").value.max() < 30
    three_hourly = (cx.average_states(t).WVHT for t in (table, table[["WVHT"]]))
    assert len({cx.return_value(hs, 100, tail="predictive") for hs in three_hourly}) == 1


@expects(
    "beyond breaking",
    "convex hull",
    "deserve doubt",
    "mild sea states exceed",
    "seasonally lopsided",
    "times the record's",
)
def test_thin_subsets_neither_fall_nor_explode(data):
    months = cx.by_month(
        cx.read(data / "ndbc45004-no-winters.csv.gz"), return_periods=[1, 2, 5, 10, 100]
    )
    assert (np.diff(months.table.Hs.to_numpy().reshape(13, 5)) > -1e-9).all()
    table = cx.read(data / "nora10.txt.gz", ["Hs", "Tm", "DIRM"])
    sectors = cx.by_sector(table, "DIRM", return_periods=[10_000]).table
    assert (sectors.Hs < 2.1 * sectors["observed max"]).all()
