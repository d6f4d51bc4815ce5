"""The README repeats figures of the manual's tables, and has none of its own."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_readmes_figures_are_the_tables_own():
    pages = "".join((ROOT / f"docs/design/{name}.md").read_text("utf-8")
                    for name in ("verification", "performance"))
    cells = {cell.strip() for table in re.findall(r"<!-- \w+ -->(.*?)<!-- end -->", pages, re.S)
             for cell in table.split("|")}
    section = (ROOT / "README.md").read_text("utf-8").split("## Accuracy and speed")[1]
    figures = re.findall(r"\d+\.\d+%?|[\d,]+(?= times)", section.split("\n## ")[0])
    assert figures and set(figures) <= cells
