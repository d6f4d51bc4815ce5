"""The real window on a pvserver of two ranks. pvserver listens on every interface, so
test_server.py runs this file in a network namespace of its own."""
import os
import subprocess

import numpy as np
import pytest

import launch
from grids import field, table
from gui.screen import xvfb
from gui.window import SAMPLES, paraview

PORT = 11111
WAKE = str(SAMPLES / "wake/wake.pvd")


@pytest.fixture
def window(plugin, tmp_path):
    assert os.readlink("/proc/self/ns/net") != os.environ["FC_OUTER_NETWORK"]
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    with xvfb() as display:
        server = subprocess.Popen(
            [*launch.mpirun(2), "pvserver", f"--server-port={PORT}", "--hostname=127.0.0.1"],
            env={**os.environ, "DISPLAY": display, "PV_PLUGIN_PATH": str(plugin.parent)},
            stdout=subprocess.PIPE, text=True)
        try:
            assert any("Accepting connection" in line for line in server.stdout)
            with paraview(plugin.parents[1], tmp_path, f"--url=cs://127.0.0.1:{PORT}") as opened:
                yield opened
        finally:
            server.terminate()
            server.wait()


def test_a_click_and_play_give_what_one_process_does(pv, window, tmp_path):
    assert window("servermanager.ActiveConnection.GetNumberOfDataPartitions()") == 2
    window.open(f"OpenDataFile({WAKE!r})")
    window.add_filter("FC Transport")
    window.apply()
    window.press("actionInjectDye")
    window.click_data(-15, 3, 0)
    points, radius = window("list(filters()[0].InjectionPoints), filters()[0].InjectionRadius")
    assert points == pytest.approx([-15, 3, 0], abs=0.3)
    window.play()
    window.screenshot(tmp_path / "server.png")
    end = window("GetAnimationScene().AnimationTime")
    ranges = window("filters()[0].PointData['Dye'].GetRange()")
    window.add_filter("FC Region Metrics")
    window.apply()
    window.screenshot(tmp_path / "metrics.png")
    mass = window("t = servermanager.Fetch(GetActiveSource(), 0).GetColumnByName('DyeMass')\n"
                  "[t.GetValue(row) for row in range(t.GetNumberOfValues())]")
    assert window.take_messages() == []

    alone = pv.FCTransport(Input=pv.OpenDataFile(WAKE), InjectionPoints=points,
                           InjectionRadius=radius)
    assert ranges == [0, field(alone, "Dye", end).max()]
    np.testing.assert_allclose(mass, table(pv.FCRegionMetrics(Input=alone))["DyeMass"], rtol=1e-6)
