"""The design basis, and the tables that go into it."""

import re

import contourx as cx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from contourx._cli import main
from expected import expects


def test_wind_at_height():
    assert cx.wind_at_height(10, 10, 150) == pytest.approx(10 * 15**0.14)
    assert cx.wind_at_height(10, 10, 100, roughness=2e-4) == pytest.approx(
        10 * np.log(5e5) / np.log(5e4)
    )
    assert cx.wind_at_height(pd.Series([8.0], name="U10"), 10, 150).name == "U150"
    with pytest.warns(cx.DataWarning, match="named as at 100 m"):
        cx.wind_at_height(pd.Series([8.0], name="U100"), 10, 150)


def test_three_hour_states_keep_the_energy():
    hourly = pd.DataFrame(
        {"Hs": [1.0, 2, 3] * 4, "Tz": [4.0, 5, 6] * 4, "MWD": [350.0, 0, 10] * 4},
        pd.date_range("2000", periods=12, freq="h"),
    )
    state = cx.average_states(hourly).iloc[0]
    assert state.Hs == pytest.approx(np.sqrt(14 / 3))
    assert state.Tz == pytest.approx(np.sqrt(14 / (1 / 16 + 4 / 25 + 9 / 36)))
    assert pytest.approx(80 / 14, abs=0.05) == state.MWD
    assert (cx.average_states(hourly.assign(MWD=360.0)).MWD == 0).all()


@expects("deserve doubt", "does not determine", "stand apart")
def test_rows_that_averaging_drops_are_named_by_column(sea):
    extra = sea[["Tm"]][:5].shift(10, freq="min")
    table = pd.concat([sea[["Hs", "Tm"]], extra]).sort_index()
    with pytest.warns(cx.DataWarning, match="in 'Tm', 5 of 52,601 rows were dropped"):
        cx.average_states(table)
    basis = cx.design_basis(table, average="3h", return_periods=[1], bootstrap=0, splits=0)
    assert basis.tables["notes"].note.str.contains("in 'Tm', 5 of").sum() == 1


@expects(
    "beyond breaking",
    "convex hull",
    "held at a shape",
    "lies far beyond",
    "mild sea states exceed",
    "ran to its limit",
)
@pytest.mark.parametrize("fit", [cx.DirectIFORM, cx.HierarchicalModel, cx.SPAR])
def test_points_lie_on_the_contour_and_start_at_its_peak(sea, fit):
    contour = fit.fit(sea[["Hs", "Tm"]]).contour(10)
    points = contour.points().to_numpy(float)
    assert (
        points[0, 0]
        == pytest.approx(contour.extent().Hs["max"])
        == contour.design_conditions(n=12).Hs.max()
    )
    assert (2 * points[1:, 0] % 1 == 0).all() and len(points) < 30
    for hs, low, high in points[1:4]:
        assert contour.contains(
            [[hs, low - 0.02], [hs, low + 0.02], [hs, high - 0.02], [hs, high + 0.02]]
        ).tolist() == [False, True, True, False]


def test_the_severe_sea_state(sea):
    contour = cx.DirectIFORM.fit(sea[["U10", "Hs", "Tm"]], space="sqrt-hs").contour(10)
    table = contour.severe_sea_state([5, 15]).to_numpy()
    assert table[:, 1] == pytest.approx(contour.design_conditions("Hs", U10=[5, 15]).Hs.to_numpy())
    assert contour.contains(table[:, :3] * [1, 0.999, 1]).all()
    assert (table[:, 3] < table[:, 2]).all() and (table[:, 2] < table[:, 4]).all()


@expects("stand apart")
def test_the_command(sea, tmp_path):
    name = "=<b>$dir$"
    sea[::3].rename(columns={"dir_rel": name, "Tm": "T"}).to_csv(tmp_path / "sea.csv")
    np.savetxt(
        tmp_path / "roll.csv",
        [[0.3, 0], [0.7, 3], [2, 0]],
        delimiter=",",
        header="omega (rad/s),roll (deg/m)",
        comments="",
    )
    options = [
        "--vars",
        "Hs",
        "T",
        "--direction",
        name,
        "--wind",
        "U10",
        "--rao",
        str(tmp_path / "roll.csv"),
        "--bootstrap",
        "20",
        "--sectors",
        "4",
    ]
    assert (
        main(
            [
                "design",
                str(tmp_path / "sea.csv"),
                *options,
                "--return-periods",
                "1",
                "10",
                "--out",
                str(tmp_path),
            ]
        )
        == 0
    )
    book, page = (
        openpyxl.load_workbook(tmp_path / "design-basis.xlsx"),
        (tmp_path / "report.html").read_text(),
    )
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert not any(cell.data_type == "f" for cell in cells) and any(
        name in str(cell.value) for cell in cells
    )
    top = cx.return_value(sea.Hs[::3], 10, tail="predictive")
    assert any(cell.data_type == "n" and cell.value == pytest.approx(top) for cell in cells)
    assert {"Months", "Sectors", "Severe sea state", "Responses", "Review and validation"} <= set(
        re.findall("<h2[^>]*>(.*?)</h2>", page)
    )
    assert (
        "<b>$" not in page
        and "contourx design" in page
        and not re.search(r'(src|href)="http', page)
    )
    legends = re.findall(r"Remarks: (.*?)\.<", page)
    meanings = {tuple(entry.split(", ", 1)) for legend in legends for entry in legend.split("; ")}
    assert len(legends) > 1 and len(dict(meanings)) == len(meanings)


@expects("deserve doubt", "drifts by")
@pytest.mark.parametrize("rise", [0, 0.5])
def test_a_drift_is_reported(rise):
    table = cx.synthetic_record(16, seed=2)[["Hs"]][::6]
    basis = cx.design_basis(
        table * np.linspace(1, 1 + rise, len(table))[:, None],
        return_periods=[1],
        bootstrap=0,
        splits=0,
    )
    assert any("steady climate" in text for text in basis.warnings) == bool(rise)
