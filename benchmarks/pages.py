"""Writing measured tables into the manual."""

from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def markdown(rows: list[dict[str, str]]) -> str:
    head = ["| " + " | ".join(rows[0]) + " |", "|---" + "|--:" * (len(rows[0]) - 1) + "|"]
    return "\n".join([*head, *("| " + " | ".join(row.values()) + " |" for row in rows)])


def rewrite(page: str, part: str, text: str) -> None:
    """Replace what stands between the page's two marks of this part."""
    path, mark = DOCS / f"{page}.md", f"<!-- {part} -->"
    before, _, after = path.read_text().split(mark)
    path.write_text(mark.join([before, f"\n{text}\n", after]))
