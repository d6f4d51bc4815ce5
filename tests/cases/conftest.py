"""Runs the case studies as a user would."""
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"
CHECK_WARNING = re.compile(r"WARN\| vtkFCTransport \S+ (Residence time|Dye) is (about \d+% )?off")


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture
def scripts(monkeypatch):
    """Lets the modules of sample_data/cases be imported."""
    monkeypatch.syspath_prepend(SAMPLES / "cases")


@pytest.fixture(scope="session")
def case_script():
    def run(*arguments, **options):
        command = [sys.executable, "-B", SAMPLES / "cases" / "case.py", *arguments]
        return subprocess.run(command, capture_output=True, text=True, **options)
    return run


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return tmp_path_factory.mktemp("case")


@pytest.fixture(scope="module")
def reduced(case_script, out):
    """Runs a case at its reduced size, and gives its metrics. VTK must have nothing to say, but
    that CheckResult may warn once for each of the case's `coarse_fields` by Bounded."""
    def run(case, coarse_fields=0):
        done = case_script(case, "--size", "reduced", "--out", out)
        assert done.returncode == 0, done.stderr
        messages = re.findall(r"(?:ERR|WARN)\|.*", done.stderr)
        assert all(map(CHECK_WARNING.match, messages)) and len(messages) <= coarse_fields, messages
        assert (out / f"case-{case}.png").stat().st_size > 10000
        return json.loads((out / "metrics.json").read_text())
    return run
