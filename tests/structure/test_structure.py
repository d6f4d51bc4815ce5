"""The rules of docs/design/architecture.md, and what the shared library exports."""
import ctypes
import re
import subprocess
from pathlib import Path

import described

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [path for path in (ROOT / "core/src").rglob("*") if path.is_file()]


def includes(path):
    return re.findall(r'#include "(\w+)/', path.read_text("utf-8"))


def test_each_folder_uses_only_those_above_it():
    page = (ROOT / "docs/design/architecture.md").read_text("utf-8")
    order = re.findall(r"^\| `(\w+)` \|", page.split("## The folders")[1].split("\n## ")[0], re.M)
    assert sorted(order) == sorted(folder.name for folder in (ROOT / "core/src").iterdir())
    for path in SOURCES:
        own = order.index(path.relative_to(ROOT / "core/src").parts[0])
        assert set(includes(path)) <= set(order[:own + 1]), path


def test_the_core_links_without_the_readers_and_their_libraries(build, tmp_path):
    subprocess.run(["cc", "-shared", "-o", tmp_path / "core.so", "-Wl,--no-undefined",
                    "-Wl,--whole-archive", build / "core/libfc_core.a", "-Wl,--no-whole-archive",
                    "-lfftw3_threads", "-lfftw3", "-fopenmp", "-lm"], check=True)
    symbols = subprocess.check_output(["nm", tmp_path / "core.so"], text=True)
    assert "fc_solver_advance" in symbols and "piv_" not in symbols


def test_the_core_names_none_of_paraviews_filters():
    for path in [*SOURCES, *(ROOT / "core/io").rglob("*.[ch]")]:
        text = re.sub(r'"\s+"', "", path.read_text("utf-8"))
        assert not re.search("Resample To|Extract Subset|Temporal Shift|Find Data", text), path


def test_the_shared_library_exports_the_public_functions_and_no_others(build):
    declared = set()
    for header in (ROOT / "core/include/fc").iterdir():
        code = re.sub(r"/\*.*?\*/|^(typedef|static) [^;{]*", "", header.read_text("utf-8"),
                      flags=re.S | re.M)
        declared |= set(re.findall(r"^\w[^;{}()]*?\b(fc_\w+)\(", code, re.M))
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", build / "core/libfc.so"],
                                      text=True)
    assert {line.split()[-1] for line in symbols.splitlines()} == declared


def test_the_library_the_plugin_and_the_citation_have_one_version(build):
    library = described.library(build)
    library.fc_version.restype = ctypes.c_char_p
    version = library.fc_version().decode()
    assert (build / "core/libfc.so").resolve().name == f"libfc.so.{version}"
    assert f"project(FCTransport VERSION {version} " in (ROOT / "CMakeLists.txt").read_text()
    assert re.search(f'^version: "?{version}"?$', (ROOT / "CITATION.cff").read_text("utf-8"), re.M)


def test_the_manuals_links_lead_somewhere():
    def anchors(page):
        return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-")
                for heading in re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)}

    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "sample_data/README.md"]
    for page in pages:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)",
                                       page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page, name)
