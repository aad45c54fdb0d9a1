"""The manual's Python blocks run as printed."""

import re
import shlex
from pathlib import Path

import contourx as cx
import pandas as pd
import pytest
from contourx._cli import main
from expected import expects
from manual import ROOT, figures_of, run, shown_outputs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Three pages show methods that do not suit their record, and one has thin months.
WARNINGS = {
    "load-cases": ("deserve doubt",),
    "choosing": ("storms exceed", "beyond breaking"),
    "from-other-tools": ("storms exceed", "beyond breaking"),
    "joint-models": ("storms exceed", "beyond breaking", "lies far beyond"),
}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_output_as_shown(page, outputs):
    """Another platform may round the last digit the other way."""
    number = r"-?\d+\.?\d*"
    for printed, shown in zip(outputs, shown_outputs(page), strict=True):
        assert re.sub(number, "", printed).split() == re.sub(number, "", shown).split()
        for ours, theirs in zip(*(re.findall(number, t) for t in (printed, shown)), strict=True):
            step = 10.0 ** -len(theirs.partition(".")[2])
            assert float(ours) == pytest.approx(float(theirs), abs=1.01 * step)


@expects("does not determine")
def test_readme():
    table = cx.synthetic_record(6, seed=1, direction=True)[::3]
    table.to_csv("hindcast.csv")
    run(PAGES[0])
    assert (
        main(
            shlex.split(re.findall("^contourx (design .*)", PAGES[0].read_text(), re.MULTILINE)[0])
        )
        == 0
    )
    assert "Sectors" in Path("out/report.html").read_text()
    # Neighbouring planes can lower the contour, and smoothing can raise it a little.
    alone = cx.return_value(table[["Hs"]], 50, space="sqrt-hs", tail="predictive")
    assert 0.9 * alone < pd.read_csv("contour.csv").Hs.max() < 1.01 * alone


def test_tutorial(data):
    Path("ndbc-44014").symlink_to(data.resolve() / "ndbc-44014")
    with expects("repeat a time"):
        names, outputs = run(page := ROOT / "docs" / "tutorial.md")
    assert 8 < names["contour"].extent().Hs["max"] < 12
    assert_output_as_shown(page, outputs)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES[1:] if "```python" in page.read_text() and page.stem != "tutorial"],
    ids=lambda page: page.stem,
)
def test_examples(page):
    with expects(*WARNINGS.get(page.stem, ())):
        outputs = run(page)[1]
    assert re.search(r"\d\.", "".join(outputs)) and not re.search(r"(?i)\bnan\b", "".join(outputs))
    assert_output_as_shown(page, outputs)
    assert all(Path(name).stat().st_size > 10_000 for name in figures_of(page))


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_public_name_is_listed():
    page = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in cx.__all__ if not re.search(rf"`(cx\.)?{name}`", page)] == []
