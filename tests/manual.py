"""Runs the manual's Python blocks. As a program, `make figures`, it keeps their output and figures.

Blocks marked `py` need the user's own data, and are not run.
"""

import os
import re
import shutil
import subprocess
import tempfile
import warnings
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
RECORDS = Path(os.environ.get("CONTOURX_DATA", ROOT.parent / "shared" / "data")).resolve()
REPORT = "report.png"  # A browser draws this one.


EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```\n)?", re.DOTALL)


def run(page):
    """The names that the page's blocks define, and what each block prints."""
    names, outputs = {}, []
    for code, _ in EXAMPLE.findall(page.read_text()):
        with redirect_stdout(StringIO()) as printed:
            exec(compile(code, str(page), "exec"), names)
        outputs.append(re.sub(r" +\n", "\n", printed.getvalue()))
    return names, outputs


def shown_outputs(page):
    return [shown for _, shown in EXAMPLE.findall(page.read_text())]


def show(page, outputs):
    """Put each block's output under it."""
    remaining = iter(outputs)

    def with_output(found):
        printed = next(remaining)
        return f"```python\n{found[1]}```\n" + (f"\n```text\n{printed}```\n" if printed else "")

    page.write_text(EXAMPLE.sub(with_output, page.read_text()))


def figures_of(page):
    return set(re.findall(r"\]\(figures/([^)]+)\)", page.read_text())) - {REPORT}


def photograph_the_report():
    from contourx._cli import main
    from PIL import Image

    main(["demo", "--seed", "2", "--out", "demo"])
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
        Path("ndbc-44014").symlink_to(RECORDS / "ndbc-44014")
        for page in sorted(DOCS.glob("*.md")):
            show(page, run(page)[1])
            for name in figures_of(page):
                shutil.copy(name, DOCS / "figures")
        photograph_the_report()
