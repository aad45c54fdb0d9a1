"""Runs the manual's Python blocks. As a program, `make figures`, it keeps the figures that they draw.

Blocks marked `py` need the user's own data, and are not run.
"""

import os
import re
import shutil
import subprocess
import tempfile
import warnings
from pathlib import Path

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
REPORT = "report.png"  # A browser draws this one.


def run(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(compile(block, str(page), "exec"), names)
    return names


def figures_of(page):
    return set(re.findall(r"\]\(figures/([^)]+)\)", page.read_text())) - {REPORT}


def photograph_the_report():
    from contourx._cli import main
    from PIL import Image

    main(["demo", "--out", "demo"])
    subprocess.run(
        [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--print-to-pdf=report.pdf",
            "--no-pdf-header-footer",
            Path("demo/report.html").resolve().as_uri(),
        ],
        check=True,
        capture_output=True,
    )
    subprocess.run(["pdftoppm", "-r", "60", "-png", "report.pdf", "page"], check=True)
    texts = subprocess.check_output(["pdftotext", "report.pdf", "-"], text=True).split("\f")
    titles = ("The peak of each contour", "Each table starts at", "Each sector alone")
    paths = sorted(Path().glob("page-*.png"))
    pages = [
        Image.open(next(path for path, text in zip(paths, texts, strict=False) if title in text))
        for title in titles
    ]
    sheet = Image.new("RGB", (3 * (pages[0].width + 8) + 8, pages[0].height + 16), "#dddddd")
    for k, page in enumerate(pages):
        sheet.paste(page, (8 + k * (page.width + 8), 8))
    sheet.quantize(128).save(DOCS / "figures" / REPORT, optimize=True)


if __name__ == "__main__":
    os.environ["MPLBACKEND"] = "agg"
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for page in filter(figures_of, sorted(DOCS.glob("*.md"))):
            run(page)
            for name in figures_of(page):
                shutil.copy(name, DOCS / "figures")
        photograph_the_report()
