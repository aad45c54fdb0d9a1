"""Fatigue cases, against the damage of every state of the record."""

import contourx as cx
import numpy as np
import pytest
from expected import expects


def damage(hs, tp, probability, hertz, slope):
    periods, w = np.geomspace(1, 40, 200), np.linspace(0.1, 8, 4000)
    peak, ratio = 2 * np.pi / periods[:, None], w / (2 * np.pi * hertz)
    spectra = (
        peak**4
        / w**5
        * np.exp(-1.25 * (peak / w) ** 4)
        / ((1 - ratio**2) ** 2 + (0.04 * ratio) ** 2)
    )
    m0, m2 = (np.interp(tp, periods, spectra @ w**order) for order in (0, 2))
    return np.sum(probability * hs**slope * m0 ** (slope / 2) * np.sqrt(m2 / m0))


def assert_same_damage(cases, table):
    for hertz in (0.11, 0.18, 0.28):
        for slope in (3, 5):
            whole = damage(table.Hs, table.Tp, 1 / len(table), hertz, slope)
            assert damage(cases.Hs, cases.Tp, cases.probability, hertz, slope) == pytest.approx(
                whole, rel=0.03
            )


def largest_gap(values, probabilities, record):
    levels = np.linspace(record.min(), record.max(), 200)
    return max(abs(probabilities[values <= x].sum() - (record <= x).mean()) for x in levels)


@pytest.fixture(scope="module")
def table(sea):
    random = np.random.default_rng(0)
    wind = random.uniform(0, 360, len(sea))
    waves = (wind + sea.dir_rel * random.choice([-1, 1], len(sea))) % 360
    return sea[["U10", "Hs"]].assign(Tp=1.3 * sea.Tm, WDIR=wind, MWD=waves)


def test_damage_wind_and_misalignment_are_kept(table):
    cases = cx.fatigue_cases(table)
    assert list(cases) == [*table, "probability"] and len(cases) == 100
    assert cases.probability.sum() == pytest.approx(1)
    assert_same_damage(cases, table)
    assert largest_gap(cases.U10, cases.probability, table.U10) < 0.025
    lumped, whole = ((t.MWD - t.WDIR + 180) % 360 - 180 for t in (cases, table))
    assert largest_gap(lumped, cases.probability, whole) < 0.025
    assert cases.equals(cx.fatigue_cases(table)) and not cases.equals(
        cx.fatigue_cases(table, seed=1)
    )


def test_units_and_conventions_do_not_matter(table):
    other = table.assign(Hs=table.Hs * 100, MWD=(table.MWD + 180) % 360)
    other.attrs = {"units": {"Hs": "cm", "MWD": "deg towards"}}
    cases = cx.fatigue_cases(other)
    assert_same_damage(cases.assign(Hs=cases.Hs / 100), table)
    aligned = np.abs((cases.MWD - cases.WDIR) % 360 - 180) < 45
    assert cases.probability[aligned].sum() == pytest.approx(
        (np.abs((other.MWD - other.WDIR) % 360 - 180) < 45).mean(), abs=0.04
    )


@pytest.mark.parametrize(("columns", "n"), [(["Hs"], 5), (["Hs", "Tp"], 1), (["U10", "Hs"], 7)])
def test_few_columns_and_cases(table, columns, n):
    cases = cx.fatigue_cases(table[columns], n)
    assert len(cases) == n
    assert cases.probability @ cases.Hs**4 == pytest.approx(
        (table.Hs**4).mean(), rel=0.35 if n == 1 else 0.05
    )


def test_bad_input(table):
    with pytest.raises(cx.InputError, match="wave heights"):
        cx.fatigue_cases(table[["U10"]])
    with pytest.raises(cx.InputError, match="n is 0"):
        cx.fatigue_cases(table, 0)


@expects("distinct values")
def test_nora10(nora10):
    table = nora10[["W10", "Hs", "Tp"]]
    assert_same_damage(cx.fatigue_cases(table), table)
