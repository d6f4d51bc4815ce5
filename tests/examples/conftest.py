"""Runs the shipped scripts as a user would, each in a process of its own."""
import os
import subprocess
from pathlib import Path

import pytest

from gui.screen import xvfb

EXAMPLES = Path(__file__).resolve().parents[2] / "sample_data/examples"


@pytest.fixture(scope="session")
def launch(build, plugin):
    with xvfb() as display:
        environment = {**os.environ, "DISPLAY": display, "PV_PLUGIN_PATH": str(plugin.parent),
                       "PYTHONPATH": str(build / "lib/python3/dist-packages"),
                       "PYTHONDONTWRITEBYTECODE": "1"}
        yield lambda python, name, *arguments: subprocess.run(
            [python, EXAMPLES / f"{name}.py", *map(str, arguments)], env=environment, text=True,
            capture_output=True)
