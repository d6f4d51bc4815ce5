"""What every Python test shares: the built plugin, VTK's messages, and the real data."""
import importlib
import os
import sys
from pathlib import Path

import pytest

import plugins
from gui.screen import xvfb

SKIPPED = 77  # the exit code that ctest reports as a skip


@pytest.fixture(scope="session")
def build():
    return plugins.BUILD


@pytest.fixture(scope="session")
def plugin():
    return plugins.path_of("compiled")


@pytest.fixture(scope="session")
def loaded(build):
    importlib.import_module("paraview.simple")
    # With the wrapped classes known, GetClientSideObject() shows their own methods.
    sys.path.append(str(build / "lib/python3/dist-packages"))
    importlib.import_module("fctransport.vtkFCTransportFilters")
    return plugins.load(plugins.UNDER_TEST)


@pytest.fixture(scope="module")
def display(loaded):
    """An X display for this process. It must outlast ParaView's connection to it."""
    with xvfb() as name:
        os.environ["DISPLAY"] = name
        yield


class Messages:
    """The errors and warnings that a user would see in Output Messages."""

    def __init__(self):
        self.errors = []
        self.warnings = []

    def take_errors(self):
        errors, self.errors = self.errors, []
        return errors


@pytest.fixture
def messages():
    """Collects VTK's messages. An error that the test does not take fails it."""
    from vtkmodules.util.misc import calldata_type
    from vtkmodules.vtkCommonCore import VTK_STRING, vtkOutputWindow
    seen = Messages()

    @calldata_type(VTK_STRING)
    def record(_, event, text):
        (seen.errors if event == "ErrorEvent" else seen.warnings).append(text)

    window = vtkOutputWindow.GetInstance()
    tags = [window.AddObserver(event, record) for event in ("ErrorEvent", "WarningEvent")]
    yield seen
    for tag in tags:
        window.RemoveObserver(tag)
    assert seen.errors == []


@pytest.fixture
def pv(loaded, messages):
    """paraview.simple with the plugin loaded. Sources are deleted after the test."""
    yield loaded
    for _, source in sorted(loaded.GetSources().items(), key=lambda item: -int(item[0][1])):
        loaded.Delete(source)


@pytest.fixture
def store(pv, tmp_path):
    from grids import Store
    return Store(pv, tmp_path)


@pytest.fixture(scope="session")
def real_data():
    path = os.environ.get("FC_REAL_DATA")
    if not path:
        pytest.skip("FC_REAL_DATA is not set")
    return Path(path)


def pytest_sessionfinish(session, exitstatus):
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and "skipped" in stats and "passed" not in stats:
        session.exitstatus = SKIPPED
