"""The manual's Python blocks run as printed. Blocks marked `py` need the user's own data."""

import re
import shlex
from pathlib import Path

import contourx as cx
import pandas as pd
import pytest
from contourx._cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(compile(block, str(page), "exec"), names)
    return names


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_readme(sea):
    sea.to_csv("hindcast.csv")
    run(PAGES[0])
    assert main(shlex.split(re.findall("Or: `contourx (.*)`", PAGES[0].read_text())[0])) == 0
    outline, whole = pd.read_csv("contour.csv"), pd.read_csv("out/contour_50y.csv")
    assert outline.Hs.max() == pytest.approx(whole.Hs.max())
    # Neighbouring planes can lower the contour, and smoothing can raise it a little.
    alone = cx.return_value(sea[["Hs"]], 50, space="sqrt-hs", tail="predictive")
    assert 0.9 * alone < outline.Hs.max() < 1.01 * alone


def test_tutorial(data):
    Path("ndbc-44014").symlink_to(data.resolve() / "ndbc-44014")
    names = run(ROOT / "docs" / "tutorial.md")
    assert 8 < names["contour"].extent().Hs["max"] < 12
    assert "highest-density" in Path("report.html").read_text()


@pytest.mark.parametrize(
    "page", ["joint-models", "spar", "block-resampling", "from-other-tools", "trust"]
)
def test_examples(page, capsys):
    run(ROOT / "docs" / f"{page}.md")
    printed = capsys.readouterr().out
    assert re.search(r"\d\.\d", printed) and "nan" not in printed.lower()


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_public_name_is_listed():
    page = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in cx.__all__ if not re.search(rf"`(cx\.)?{name}`", page)] == []
