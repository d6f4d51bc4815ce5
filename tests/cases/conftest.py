"""Runs the case studies as a user would."""
import json
import subprocess
import sys
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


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
    """Runs a case at its reduced size, and gives its metrics. VTK must have nothing to say."""
    def run(case, *arguments):
        done = case_script(case, "--size", "reduced", "--out", out, *arguments)
        assert done.returncode == 0, done.stderr
        assert "ERR|" not in done.stderr and "WARN|" not in done.stderr, done.stderr
        assert (out / f"case-{case}.png").stat().st_size > 10000
        return json.loads((out / "metrics.json").read_text())
    return run
