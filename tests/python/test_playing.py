"""Pathlines at the times of a long series, which go through snapshots, against exact solutions."""
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.ndimage import binary_erosion

from eddies import swaying_ring

FRAMES = 150
TIMES = np.arange(FRAMES) * 0.5
X, Y = np.meshgrid(np.arange(60.0), np.arange(17.0), indexing="ij")
PROFILE = 1 - ((Y - 8) / 16) ** 2
PULSE = 1 + 0.8 * np.sin(TIMES / 2)
# The first two are just before snapshots, and the last is a snapshot's own.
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


def test_each_of_several_cycles_is_right_beside_walls(fc):
    """The age there swings by a period from one node to the next, which no snapshot can hold."""
    phases, profile = np.arange(16) * 1.5, np.maximum(1 - ((Y - 8.2) / 8) ** 2, 0)
    pulse = 1 + 0.8 * np.sin(2 * np.pi * phases / 24)
    u = pulse[:, None, None] * profile
    run = fc.Transport((u, 0 * u), dims="txy", spacing=1, times=phases, cycles=9,
                       fluid_mask=profile > 0, mode="Residence Time", scheme="Pathlines")
    times, way = travelled(run.times, np.tile(pulse, 9))
    inner = np.abs(Y - 8.2) <= 0.9 * 8
    for time in run.times[5::9]:
        before = np.interp(time, times, way) - X[inner] / profile[inner]
        assert run.at(time)["ResidenceTime"][inner] == approx(
            time - np.interp(before, way, times), rel=0.02)


def test_a_trace_of_diffusion_leaves_the_steep_age_beside_walls_as_it_is(fc):
    """It moves fluid by a hundredth of a cell. The rows at the walls are left out."""
    profile = np.maximum(1 - ((Y - 8) / 7.5) ** 2, 0)
    u, instants = PULSE[:, None, None] * profile, 6 * TIMES
    run = fc.Transport((u, 0 * u), dims="txy", spacing=1, times=instants, fluid_mask=profile > 0,
                       mode="Residence Time", diffusivity=1e-7)
    (times, way), time = travelled(instants), instants[127]
    before = np.interp(time, times, way) - X[:, 2:-2] / profile[:, 2:-2]
    exact = time - np.interp(before, way, times)
    assert run.at(time)["ResidenceTime"][:, 2:-2].mean(axis=0) == approx(exact.mean(axis=0),
                                                                         rel=0.02)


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


def test_the_rim_of_an_eddy_stays_sharp_through_many_frames(fc):
    run, eddy = swaying_vortex(fc, 1500, mode="Residence Time")
    for frame in 1023, 1437:
        age = run.at(run.times[frame])["ResidenceTime"]
        assert age[eddy[frame]].mean() >= 0.98 * run.times[frame]


def test_a_ring_vortex_stays_sealed_at_every_time(fc):
    """The fluid on its axis has just passed along its surface."""
    run, closed = swaying_ring(fc, 100, mode="Both", dye_source="Whole Inflow")
    for frame in 63, 95:
        fields = run.at(run.times[frame])
        assert fields["ResidenceTime"][closed[frame]].mean() >= 0.98 * run.times[frame]
        assert fields["Dye"][binary_erosion(closed[frame], np.ones((3, 3, 3)))].mean() <= 0.02


def test_starting_fluid_keeps_its_front_where_the_age_has_none(fc):
    times, way = travelled()
    before = np.interp(TIMES[95], times, way) * PROFILE - X
    fields = channel(fc, mode="Residence Time", compute_starting_fluid=True,
                     region_mask=X < 2).at(TIMES[95])
    clear = np.abs(before) > 0.1
    assert fields["StartingFluid"][clear] == approx(before[clear] < 0, abs=0.01)


def rolls(x, y, t):
    """They turn and sway, which stirs the fluid chaotically."""
    x = np.pi * (x - 8 * np.sin(t / 16)) / 48
    return np.sin(x) * np.cos(np.pi * y / 48), -np.cos(x) * np.sin(np.pi * y / 48)


def through_rolls(fc, **options):
    times = np.arange(320) * 0.5
    frames = np.stack([rolls(*np.indices((96, 49)), t) for t in times], axis=1)
    return fc.Transport(tuple(frames), dims="txy", spacing=1, times=times, scheme="Pathlines",
                        boundaries=["Periodic"] * 2 + ["Wall"] * 4, **options)


def origins_in_rolls(places, time):
    return solve_ivp(lambda t, z: np.ravel(rolls(*z.reshape(2, -1), t)), (time, 0), places.ravel(),
                     t_eval=[0], rtol=1e-7, atol=1e-9).y.reshape(places.shape)


def test_origin_in_a_chaotic_flow(fc):
    """Neighbours end far apart, so no snapshot of the origin would be smooth."""
    found = through_rolls(fc, dye_source="None", compute_origin=True).at(151.5)["Origin"]
    off = np.moveaxis(found[..., :2], -1, 0) - origins_in_rolls(np.indices((96, 49)), 151.5)
    assert np.hypot((off[0] + 48) % 96 - 48, off[1]).mean() < 0.25


def test_stirred_age_has_the_right_mean(fc):
    """Old and young fluid lie in thin filaments, so four nodes may all be old by chance.
    The reference is the last time of a shorter series, which is traced whole."""
    x, y = np.indices((97, 25))
    times = np.arange(330) * 1.5
    phase = np.pi * (x - 5 * np.sin(times[:, None, None] / 7)) / 24
    u = np.sin(phase) * np.cos(np.pi * y / 24) + 0.15
    v = -np.cos(phase) * np.sin(np.pi * y / 24)
    whole, stopped = (fc.Transport((u[:n], v[:n]), dims="txy", spacing=1, times=times[:n],
                                   mode="Residence Time").at(times[311])["ResidenceTime"].mean()
                      for n in (312, 330))
    assert stopped == approx(whole, rel=0.03)


def test_stirred_dye_is_the_share_of_each_cell(fc):
    """The frames are so close that FC would take few steps, which must not leave it few paths."""
    x, y = np.indices((96, 49))
    run = through_rolls(fc, dye_source="None", initial_dye=1.0 * (y // 12 % 2))
    within = np.indices((5, 5)).reshape(2, 1, 1, -1) / 5 - 0.4
    origins = origins_in_rolls(np.array([x, y])[:, :, 1:-1, None] + within, run.times[-1])
    shares = ((origins[1] + 0.5) // 12 % 2).mean(axis=-1)
    assert np.sqrt(np.mean((run.at(run.times[-1])["Dye"][:, 1:-1] - shares) ** 2)) < 0.08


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


class Counted:
    """An array that counts how often a frame is taken from it."""

    def __init__(self, frames):
        self.frames, self.reads = frames, 0
        self.shape, self.dtype, self.ndim = frames.shape, frames.dtype, frames.ndim

    def __getitem__(self, index):
        self.reads += 1
        return self.frames[index]


def test_frames_with_a_moving_wall_are_not_read_again_for_want_of_cache(fc):
    x, y, t = X[:30], Y[:30], TIMES[:70, None, None]
    reads = []
    for cache_size in 1024, 0:
        u = Counted(1 + np.sin(y / 3 + t) / 2)
        run = fc.Transport((u, np.cos(x / 4 - t)), dims="txy", spacing=1, times=t.ravel(),
                           fluid_mask=np.hypot(x - 10 - t / 4, y - 8) > 3, mode="Residence Time",
                           find_openings=False, cache_size=cache_size)
        for time in run.times:
            run.at(time)
        reads.append(u.reads)
    assert reads[1] == reads[0] >= t.size
