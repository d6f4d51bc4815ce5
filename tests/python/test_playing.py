"""Pathlines at the times of a long series, which go through snapshots, against exact solutions."""
import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import binary_erosion

FRAMES = 150
TIMES = np.arange(FRAMES) * 0.5
X, Y = np.meshgrid(np.arange(60.0), np.arange(17.0), indexing="ij")
PROFILE = 1 - ((Y - 8) / 16) ** 2
PULSE = 1 + 0.8 * np.sin(TIMES / 2)
# The marks of 127 and 95 have the most binary digits, and 64 is a snapshot's own.
BETWEEN = [TIMES[127], TIMES[95] + 0.2, TIMES[64]]


def channel(fc, **options):
    u = PULSE[:, None, None] * PROFILE
    return fc.Transport((u, 0 * u), dims="txy", spacing=1, times=TIMES, scheme="Pathlines",
                        **options)


def travelled(instants=TIMES, pulse=PULSE):
    """Times, and how far the middle of the channel has gone by then."""
    times = np.linspace(0, instants[-1], 200 * (len(instants) - 1) + 1)
    speed = np.interp(times, instants, pulse)
    return times, np.concatenate([[0], np.cumsum((speed[1:] + speed[:-1]) / 2 * np.diff(times))])


@pytest.mark.parametrize("time", BETWEEN)
def test_age_origin_and_starting_fluid_in_a_pulsating_channel(fc, time):
    times, way = travelled()
    before = np.interp(time, times, way) - X / PROFILE
    fields = channel(fc, mode="Residence Time", compute_origin=True,
                     compute_starting_fluid=True).at(time)
    assert fields["ResidenceTime"] == approx(time - np.interp(before, way, times), rel=0.02)
    assert fields["Origin"][..., 0] == approx(np.maximum(-before * PROFILE, 0), abs=0.05)
    clear = np.abs(before * PROFILE) > 3
    assert fields["StartingFluid"][clear] == approx(before[clear] < 0, abs=0.01)


@pytest.mark.parametrize("time", [TIMES[22], TIMES[54] + 0.2, TIMES[85]])
def test_exit_time_in_a_pulsating_channel(fc, time):
    times, way = travelled()
    leaves = np.interp(time, times, way) + (X.max() - X) / PROFILE
    exact = np.where(leaves < way[-1], np.interp(leaves, way, times) - time, np.nan)
    clear = np.abs(leaves - way[-1]) > 1
    found = channel(fc, mode="Residence Time", compute_exit_time=True).at(time)["ExitTime"]
    assert found[clear] == approx(exact[clear], rel=0.02, nan_ok=True)


def test_the_last_of_several_cycles_is_right_beside_walls(fc):
    """The age there swings by a period from one node to the next, which no snapshot can hold."""
    phases, profile = np.arange(16) * 1.5, np.maximum(1 - ((Y - 8.2) / 8) ** 2, 0)
    pulse = 1 + 0.8 * np.sin(2 * np.pi * phases / 24)
    u = pulse[:, None, None] * profile
    run = fc.Transport((u, 0 * u), dims="txy", spacing=1, times=phases, cycles=9,
                       fluid_mask=profile > 0, mode="Residence Time", scheme="Pathlines")
    times, way = travelled(run.times, np.tile(pulse, 9))
    inner = np.abs(Y - 8.2) <= 0.9 * 8
    for time in run.times[[-3, -14]]:
        before = np.interp(time, times, way) - X[inner] / profile[inner]
        assert run.at(time)["ResidenceTime"][inner] == approx(
            time - np.interp(before, way, times), rel=0.02)


def swaying_vortex(fc, frames, **options):
    """A vortex in a stream, seen from a frame that sways. Also returns the nodes that
    it traps, at each time."""
    x, y = np.meshgrid(np.arange(48.0), np.arange(36.0), indexing="ij")
    times = np.arange(frames) * 1.5
    sway = 2 * np.sin(times / 9)[:, None, None]
    a, b = x - 20.3 - sway, y - 17.6
    e = 0.6 * np.exp(-(a * a + b * b) / 50)
    run = fc.Transport((0.5 - b * e + 2 / 9 * np.cos(times / 9)[:, None, None], a * e), dims="txy",
                       spacing=1, times=times, scheme="Pathlines", **options)
    stream = 0.5 * b + 25 * e
    saddle = stream[:, 20, 18:].min(axis=1)[:, None, None]
    return run, (stream > saddle) & (b < 9.5) & (np.hypot(a, b) < 12)


def test_an_eddy_stays_sealed_at_every_time(fc):
    run, eddy = swaying_vortex(fc, 260, mode="Both", dye_source="Whole Inflow")
    for frame in 63, 191, 255:
        fields, inside = run.at(run.times[frame]), binary_erosion(eddy[frame])
        assert inside.sum() > 100
        assert fields["ResidenceTime"][inside].mean() >= 0.98 * run.times[frame]
        assert fields["Dye"][inside].mean() <= 0.02


@pytest.mark.parametrize("diffusivity", [1e-5, 1e-3])
def test_walks_through_snapshots_agree_with_those_traced_whole(fc, diffusivity):
    """The last time of a series is traced whole."""
    options = {"mode": "Residence Time", "diffusivity": diffusivity}
    (short, eddy), (long, _) = (swaying_vortex(fc, frames, **options) for frames in (112, 130))
    whole, stopped = (run.at(short.times[-1])["ResidenceTime"][eddy[-1]] for run in (short, long))
    assert stopped.mean() == approx(whole.mean(), rel=0.03)


def test_ftle_by_flow_maps_in_a_pulsating_channel_with_walls(fc):
    """A shear of s stretches by s / 2 + √(1 + s² / 4)."""
    u = PULSE[:, None, None] * PROFILE
    run = fc.Transport((u, 0 * u), dims="txy", spacing=1, times=TIMES, dye_source="None",
                       scheme="Pathlines", fluid_mask=np.abs(Y - 8) < 7.5, compute_ftle=True,
                       ftle_window=-50, boundaries=["Periodic"] * 2 + ["Wall"] * 4)
    times, way = travelled()
    for time in 61.3, 50:
        shear = 2 * np.abs(Y - 8) / 256 * np.diff(np.interp([time - 50, time], times, way))
        assert run.at(time)["FTLE"][:, 2:-2] == approx(np.arcsinh(shear / 2)[:, 2:-2] / 50,
                                                       abs=1e-4)


ALL = {"mode": "Both", "compute_exit_time": True, "compute_origin": True, "compute_ftle": True,
       "ftle_window": -25, "injection_points": [(4, 9, 0)], "scheme": "Pathlines"}


def past_a_moving_body(fc, **options):
    x, y, t = X[:30], Y[:30], TIMES[:70, None, None]
    return fc.Transport((1 + np.sin(y / 3 + t), np.cos(x / 4 - t)), dims="txy", spacing=1,
                        times=t.ravel(), fluid_mask=np.hypot(x - 10 - t / 4, y - 8) > 3,
                        find_openings=False, **ALL, **options)


def assert_same(one, other):
    for name in "Dye", "ResidenceTime", "ExitTime", "Origin", "FTLE":
        np.testing.assert_array_equal(one[name], other[name], name)


@pytest.mark.parametrize("diffusivity, disk", [(0, True), (0, False), (0.01, True)])
def test_no_result_depends_on_earlier_times_the_cache_or_the_disk(fc, tmp_path, monkeypatch,
                                                                  diffusivity, disk):
    monkeypatch.setenv("TMPDIR", str(tmp_path if disk else tmp_path / "absent"))
    wanderer = past_a_moving_body(fc, diffusivity=diffusivity, cache_size=0.1 * disk, threads=1)
    for time in 31.2, 8, 30:
        assert_same(wanderer.at(time), past_a_moving_body(fc, diffusivity=diffusivity).at(time))
    assert list(tmp_path.iterdir()) == []
