"""Progress, and stopping."""
import os
import signal

import numpy as np
import pytest
from pytest import approx


def channel(fc, **more):
    u = np.ones((40, 60))
    return fc.Transport((u, 0 * u), dims="yx", spacing=1, mode="Residence Time", **more)


def test_progress_rises_to_the_end(fc):
    fractions = []
    channel(fc, progress=fractions.append).region_metrics()
    assert fractions == sorted(fractions) and fractions[0] < 0.1 and 0.9 < fractions[-1] <= 1


def test_a_line_shows_it_and_is_erased(fc, capsys, monkeypatch):
    monkeypatch.setattr(fc._calls, "QUIET_SECONDS", 0)
    channel(fc).at(100)
    assert capsys.readouterr().err == ""
    channel(fc, progress=True).at(100)
    shown = capsys.readouterr().err
    assert shown.startswith("\rFC Transport: ") and shown.endswith(" \r")


@pytest.mark.parametrize("scheme", ["Bounded", "Pathlines"])
def test_ctrl_c_stops_a_run_which_can_go_on(fc, scheme):
    fractions = []

    def press_once(done):
        fractions.append(done)
        if len(fractions) == 1:
            os.kill(os.getpid(), signal.SIGINT)

    run = channel(fc, scheme=scheme, duration=2e5, progress=press_once)
    with pytest.raises(KeyboardInterrupt):
        run.at(2e5)
    assert fractions[-1] < 0.5 and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert run.at(200)["ResidenceTime"][:, 50] == approx(50, abs=0.1)


def test_an_exception_in_a_callback_comes_out(fc):
    with pytest.raises(ZeroDivisionError):
        channel(fc, progress=lambda _: 1 / 0).at(100)
