"""The manual's Python blocks run as printed."""

import re
import shlex
from pathlib import Path

import contourx as cx
import pandas as pd
import pytest
from contourx._cli import main
from manual import ROOT, figures_of, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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
    names = run(ROOT / "docs" / "tutorial.md")
    assert 8 < names["contour"].extent().Hs["max"] < 12
    assert "highest-density" in Path("report.html").read_text()


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES[1:] if "```python" in page.read_text() and page.stem != "tutorial"],
    ids=lambda page: page.stem,
)
def test_examples(page, capsys):
    run(page)
    printed = capsys.readouterr().out
    assert re.search(r"\d\.\d", printed) and not re.search(r"\bnan\b", printed.lower())
    assert all(Path(name).stat().st_size > 10_000 for name in figures_of(page))


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_public_name_is_listed():
    page = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in cx.__all__ if not re.search(rf"`(cx\.)?{name}`", page)] == []
