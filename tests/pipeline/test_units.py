"""The check of times and units against how far the flow's pattern moves."""
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import problems
from grids import coordinates, field, image, report

SAMPLES = Path(__file__).resolve().parents[2] / "sample_data"


def verdict(pv, messages, source, **settings):
    """The word of the warning, or None, and the report's ratio, or None."""
    messages.warnings.clear()
    line = report(pv.FCTransport(Input=source, **settings), 0)["Units"]
    words = re.findall(r"velocity, looks too (\w+)", "".join(messages.warnings))
    ratio = re.search(r"moves (\S+) times", line)
    assert bool(words) == ("look wrong" in line)
    return words[0] if words else None, ratio and float(ratio[1])


def piv(pv, files, interval):
    return pv.PIVReader(FileNames=sorted(map(str, files)), FrameInterval=interval)


@pytest.mark.parametrize("factor, word", [(1, None), (10, "large"), (0.1, "small")])
class TestATenfoldError:
    def test_in_the_measured_jet(self, pv, messages, real_data, factor, word):
        wrong_interval = piv(pv, real_data.glob("jet-vki/*.dat"), factor * problems.JET_INTERVAL)
        assert verdict(pv, messages, wrong_interval)[0] == word
        jet = problems.open_jet(pv, real_data)
        assert verdict(pv, messages, jet, VelocityScale=factor)[0] == word

    def test_in_the_wake(self, pv, messages, factor, word):
        wake = pv.OpenDataFile(str(SAMPLES / "wake/wake.pvd"))
        assert verdict(pv, messages, wake, TimeScale=factor)[0] == word
        assert verdict(pv, messages, wake, VelocityScale=factor)[0] == word
        noisy = piv(pv, SAMPLES.glob("wake_piv/*.txt"), factor * 5.02 / 16)
        assert verdict(pv, messages, noisy)[0] == word

    def test_is_not_judged_from_noise(self, pv, messages, real_data, factor, word):
        forum = piv(pv, real_data.glob("forum-openpiv/*.txt"), factor * 0.06)
        assert verdict(pv, messages, forum) == (None, None)


def vortices(shape, spacing, shift):
    """Weak ones in a unit stream along x, which has carried them this far."""
    x, y, *z = coordinates(shape, spacing)
    x = x - shift
    wave = np.cos(0.2 * z[0]) if z else 1
    u = 1 + 0.05 * wave * np.sin(0.31 * x) * np.cos(0.31 * y) + 0.03 * np.sin(0.17 * x + 0.2 * y)
    v = -0.05 * wave * np.cos(0.31 * x) * np.sin(0.31 * y)
    return image(shape, spacing, velocity=(u, v, 0.0))


@pytest.mark.parametrize("shape, spacing", [((60, 40), 1.0), ((600, 120), (0.1, 0.3)),
                                            ((50, 44, 36), 1.0)])
@pytest.mark.parametrize("ratio, word", [(1, None), (4, None), (6, "small"), (1 / 6, "large")])
def test_a_carried_pattern_gives_its_ratio(pv, store, messages, shape, spacing, ratio, word):
    series = store.series([vortices(shape, spacing, 1.5 * k) for k in range(3)],
                          np.arange(3) * 1.5 / ratio)
    assert verdict(pv, messages, series) == (word, approx(ratio, rel=0.05))


def test_a_pattern_that_only_pulses_is_not_judged(pv, store, messages):
    _, y = coordinates((40, 30))
    frames = [image((40, 30), velocity=(k * y * (29 - y) / 200, 0.0)) for k in (1, 2, 3)]
    assert verdict(pv, messages, store.series(frames, [0, 1, 2])) == (None, None)


def test_the_estimate_is_never_used(pv, store):
    """The pattern moves ten times as far as the fluid, which still takes 3 to come to x = 3."""
    series = store.series([vortices((120, 30), 1.0, 5 * k) for k in range(8)], np.arange(8) / 2)
    transport = pv.FCTransport(Input=series, Mode="Residence Time", Scheme="Pathlines")
    assert field(transport, "ResidenceTime", 3.5)[3].mean() == approx(3, rel=0.05)


@pytest.mark.parametrize("head, interval, units", [
    ("x[mm] y[mm] u[m/s] v[m/s]", 0, ("mm", "s")), ("x[um] y[um] u v", 0, ("µm", "")),
    ("x[px] y[px] u[px/frame] v[px/frame]", 1, ("px", "")), ("x y u v", 0.1, ("", "s"))])
def test_the_reader_gives_the_units_that_it_knows(pv, tmp_path, head, interval, units):
    (tmp_path / "a.txt").write_text(f"{head}\n0 0 1 1\n1 0 1 1\n0 1 1 1\n1 1 1 1\n")
    reader = piv(pv, [tmp_path / "a.txt"], interval)
    reader.UpdatePipelineInformation()
    assert (reader.LengthUnit, reader.TimeUnit) == units
