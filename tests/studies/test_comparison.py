import html.parser
import re

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._cli import main
from expected import expects


@expects("beyond breaking")
def test_every_method_on_dataset_a(data, dataset_a, references):
    held = cx.read(data / "benchmark/Ar.txt.gz", ["Tz", "Hs"])
    files = sorted((references / "benchmark-contours").glob("*_A_20.txt"))
    result = cx.compare(
        dataset_a,
        return_period=20,
        holdout=held,
        contours=files,
        response=cx.responses.SinglePeak(),
        simulated_years=2000,
    )
    table = result.table
    assert len(table) == 11
    assert (table.failure == "").all()
    assert table.loc[["iform", "block-resampling_A_20"], "largest Hs"].tolist() == pytest.approx(
        [9.91, 7.61], abs=0.005
    )
    assert table.loc["hdc_A_20", "area"] == pytest.approx(
        table.loc["highest-density", "area"], rel=0.03
    )
    assert (
        table.loc["spar", "held-out hours outside"]
        == (~result.contours["spar"].contains(held)).sum()
    )
    assert table.loc["isorm", "hours expected"] == pytest.approx(82_805 / 8766 / 20)
    assert table.loc["iform", "hours expected"] == pytest.approx(
        82_805 * np.exp(-(4.3884**2) / 2), rel=1e-3
    )
    assert table.loc["direct-iform", "response ratio"] == pytest.approx(1, abs=0.05)


def test_other_tools_files_of_wind_and_waves(references):
    for path in (references / "benchmark-contours").glob("*_D_50.txt"):
        contour = cx.read_contour(path, ["wind", "Hs"])
        wind, hs = contour.vertices.max(axis=0)
        assert 28 < wind < 34
        assert 10 < hs < 17
        assert contour.contains([[10, 2], [5, 12]]).tolist() == [True, False]


@expects("lies far beyond")
def test_a_failing_method_leaves_a_row(sea):
    table = cx.compare(sea[["U10", "Tm"]], return_period=5, simulated_years=200).table
    assert "no ready structure" in table.failure["iform"]
    assert table.failure[["direct-iform", "spar", "block-resampling"]].tolist() == [""] * 3


def test_points_round_trip_in_any_order(tmp_path):
    contour = cx.iform(cx.published_model("vanem-2012"), 1, state_duration=3, n_points=300)
    contour.save(tmp_path / "ours.txt", layout="benchmark")
    lines = (tmp_path / "ours.txt").read_text().splitlines()
    assert lines[0] == "significant wave height (m);zero-up-crossing period (s)"
    (tmp_path / "sorted.txt").write_text("\n".join([lines[0], *sorted(lines[1:])]) + "\n")
    for name in ("ours.txt", "sorted.txt"):
        assert cx.read_contour(tmp_path / name, ["Tz", "Hs"]).area == pytest.approx(
            contour.area, rel=1e-3
        )


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_keeps_markup_as_text_and_needs_no_network(sea, tmp_path):
    names = ["<script>alert(1)</script>", "<b>$T"]
    path, added = tmp_path / "<i>record.csv", tmp_path / "<u>ring.txt"
    sea[["U10", "Tm"]].set_axis(names, axis=1).to_csv(path)
    pd.DataFrame([(0, 1), (30, 1), (9, 20)], columns=names).to_csv(added, index=False)
    job = [
        "--vars",
        "0",
        "1",
        "--return-period",
        "5",
        "--bootstrap",
        "10",
        "--simulated-years",
        "100",
    ]
    assert (
        main(["compare", str(path), *job, "--contours", str(added), "--out", str(tmp_path / "out")])
        == 0
    )
    page = Page((tmp_path / "out/report.html").read_text())
    assert not page.tags & {"script", "b", "i", "u", "link"}
    for words in (
        *names,
        "<i>record.csv",
        "<u>ring",
        "Uncertainty",
        "Design conditions",
        "iform failed",
        "Coverage",
    ):
        assert words in page.text
    pictures = [link for link in page.links if not link.startswith("#")]
    assert len(pictures) == 7 and all(link.startswith("data:image/png") for link in pictures)
    assert all(re.fullmatch(r"[\w.-]+", file.name) for file in (tmp_path / "out").iterdir())


@expects("convex hull", "held at a shape", "lies far beyond")
@pytest.mark.parametrize(
    ("method", "options"),
    [(cx.DirectIFORM, {}), (cx.SPAR, {}), (cx.BlockResampler, {"years": 3000})],
)
def test_methods_take_return_periods_alike(sea, method, options):
    fit = method.fit(sea[["Hs", "Tm"]])
    with pytest.warns(cx.ExtrapolationWarning, match="100 years is 17 times the record's 6"):
        contours = fit.contours(iter([5, 100]), **options)
    assert [contour.return_period for contour in contours] == [5, 100]
    for periods, words in (([], "is empty"), ([5, -1], "return_period is -1")):
        with pytest.raises(cx.InputError, match=words):
            fit.contours(periods)


@expects(
    "beyond breaking",
    "convex hull",
    "held at a shape",
    "mild sea states exceed",
    "ran to its limit",
)
def test_options_without_effect_are_reported(sea):
    table = sea[["Hs", "Tm"]]
    with pytest.warns(cx.OptionWarning, match="space has no effect on iform. It is for direct-if"):
        cx.compare(table, methods="iform", space="sqrt-hs")
    with pytest.warns(cx.OptionWarning, match="2 min is less than the time step"):
        cx.DirectIFORM.fit(table, separation="2m")
    with pytest.warns(cx.OptionWarning, match="weights have no effect"):
        cx.distributions.Weibull.fit(table.Hs, weights="cubic")
    both = cx.compare(table, methods=["iform", "direct-iform"], space="sqrt-hs")
    assert not [text for text in both.warnings if "no effect" in text]
