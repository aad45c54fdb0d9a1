"""Ship responses, against a plain integral of the spectrum."""

import contourx as cx
import numpy as np
import pytest
from contourx.responses import RAO
from expected import expects
from scipy.integrate import trapezoid

OMEGA = np.linspace(0.2, 2.5, 47)
AMPLITUDE = 1 / np.hypot(1 - (OMEGA / 0.7) ** 2, 0.3 * OMEGA)


def moments(hs, tp, gamma):
    w, peak = np.linspace(0.05, 40, 400_000), 2 * np.pi / tp
    spectrum = (
        w**-5
        * np.exp(-1.25 * (peak / w) ** 4)
        * gamma ** np.exp(-0.5 * ((w / peak - 1) / np.where(w < peak, 0.07, 0.09)) ** 2)
    )
    response = (
        spectrum * hs**2 / 16 / trapezoid(spectrum, w) * np.interp(w, OMEGA, AMPLITUDE, 0, 0) ** 2
    )
    return trapezoid(response, w), trapezoid(response * w**2, w)


@pytest.mark.parametrize(("gamma", "tp"), [(1, 6), (3.3, 9), (1.5, 17)])
def test_significant_and_maximum(gamma, tp):
    rao, (m0, m2) = RAO(OMEGA, AMPLITUDE, gamma=gamma), moments(5, tp, gamma)
    assert rao.significant(5, tp=tp) == pytest.approx(4 * np.sqrt(m0), rel=1e-3)
    cycles = 3 * 3600 / (2 * np.pi) * np.sqrt(m2 / m0)
    assert rao.maximum(5, tp=tp, quantile=np.exp(-1)) == pytest.approx(
        np.sqrt(2 * m0 * np.log(cycles)), rel=1e-3
    )


def test_the_spectrums_own_ratio():
    rao = RAO(OMEGA, AMPLITUDE, gamma=1.5)
    assert rao.ratios["tz"] == pytest.approx(0.7304, abs=1e-4)
    assert rao.significant(5, tz=8) == pytest.approx(rao.significant(5, tp=8 / 0.7304), rel=1e-3)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("omega (rad/s)", OMEGA),
        ("frequency [Hz]", OMEGA / (2 * np.pi)),
        ("period (s)", 2 * np.pi / OMEGA),
    ],
)
def test_a_table_in_any_unit(tmp_path, header, values):
    np.savetxt(
        tmp_path / "roll.csv",
        np.c_[values, AMPLITUDE, 2 * AMPLITUDE],
        delimiter=",",
        header=f"{header},heading 0,heading 90",
        comments="",
    )
    expected = 2 * RAO(OMEGA, AMPLITUDE).significant(5, tz=8)
    assert RAO.read(tmp_path / "roll.csv", heading=90).significant(5, tz=8) == pytest.approx(
        expected
    )


def test_spreading_and_relative_headings():
    headings = np.arange(0, 181, 5)
    table = np.outer(AMPLITUDE, np.sin(np.radians(headings)))
    beam = RAO(OMEGA, AMPLITUDE).significant(5, tz=8)
    # Under cos² spreading, the mean of cos² is 3/4.
    assert RAO(OMEGA, table, headings=headings, heading=90, spreading=2).significant(
        5, tz=8
    ) == pytest.approx(beam * 0.75**0.5, rel=2e-3)
    moored = RAO(OMEGA, table, headings=headings, heading="direction", bow=40)
    assert moored.significant(5, tz=8, direction=[40, 70, 310]) == pytest.approx(
        [0, beam / 2, beam], abs=1e-6
    )


@expects("lies far beyond")
def test_it_is_a_response(sea):
    waves = sea[["Hs", "Tm"]].rename(columns={"Tm": "Tz"})
    contour, rao = (
        cx.DirectIFORM.fit(waves, space="sqrt-hs").contour(1),
        RAO(OMEGA, AMPLITUDE, statistic="significant"),
    )
    found = cx.responses.contour_estimate(contour, rao)
    assert found["response"] == pytest.approx(
        rao.significant(contour.vertices[:, 0], tz=contour.vertices[:, 1]).max(), rel=1e-3
    )


def test_hydrostar_files(data):
    for ship, part, heading, expected in (
        ("B22", "roll", 90, 20.17),
        ("B22", "my_10", 180, 1.0998e9),
        ("C03", "roll", 90, 0.5628),
        ("C03", "my_10", 180, 6.885e8),
    ):
        rao = RAO.read(data / f"raos/{ship}_{part}.rao", heading=heading, gamma=1.5)
        assert rao.significant(5.0, tz=8.0) == pytest.approx(expected, rel=1e-3)
