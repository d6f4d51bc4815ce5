"""Runs on_a_server.py where no other machine can reach its server."""
import os
import subprocess
import sys
from pathlib import Path

import pytest

import launch


def test_the_window_on_a_parallel_server(plugin, tmp_path, monkeypatch):
    unshare = ["unshare", "--net", *["--map-root-user"] * (os.geteuid() != 0)]
    if subprocess.run([*unshare, "true"]).returncode != 0:
        pytest.skip("Network namespaces are not allowed here")
    if not (plugin.parents[1] / "FCTransportTools").exists():
        pytest.skip("The Qt plugin was not built")
    monkeypatch.setenv("FC_OUTER_NETWORK", os.readlink("/proc/self/ns/net"))
    assert "1 passed" in launch.run(*unshare, sys.executable, "-B", "-m", "pytest", "-q", "-p",
                                    "no:cacheprovider", f"--basetemp={tmp_path}",
                                    Path(__file__).with_name("on_a_server.py"))
