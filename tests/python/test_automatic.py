"""Which scheme Automatic runs, and the warnings that a chosen scheme gets from the same checks.

test_trapped.py has the accuracy of the results. Fields are indexed [x, y].
"""
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import erfc

import eddies
from vortices import OVAL, ROUND, VORTICES

FROM_INFLOW = {"mode": "Dye", "dye_source": "Whole Inflow"}
SHORT = replace(ROUND, duration=300)
SWAYING = replace(VORTICES["round, oscillating"], duration=200)


@pytest.fixture(autouse=True)
def no_check_of_units(fc):
    """A vortex that sways in a stream moves less than its fluid does."""
    warnings.filterwarnings("ignore", "The time between frames", fc.TransportWarning)


def schemes(result):
    """For each group of fields: its scheme, and the time from which that holds."""
    line, = re.findall("^Scheme:.*", result["Report"], re.M)
    found = re.findall(r"(\w+) \([\w ]+\) for (residence time|dye|starting fluid)"
                       r"(?: from time ([\d.]+))?", line)
    return {group: (scheme, float(time or 0)) for scheme, group, time in found}


def at_end(run):
    return run.at(run.times[-1])


def steady(fc, velocity, duration, **options):
    return fc.Transport(velocity, dims="xy", duration=duration, **{"spacing": (1, 1), **options})


def small_bubble():
    """The velocity, and the nodes in a bubble that holds under 1% of a channel's fluid."""
    def stream(x, y):
        h = y / 24
        return 24 * h**2 * (3 - 2 * h - 3.8 * (1 - h)**2 * np.exp(-((x - 50) / 14)**2))

    x, y = np.indices((200, 24)) + np.reshape((0, 0.5), (2, 1, 1))
    return eddies.curl(stream, x, y), stream(x, y) < 0


WALLS = {"boundaries": ["Automatic"] * 2 + ["Wall"] * 4}


def assert_is_bounded(make, **options):
    ours, theirs = (at_end(make(**options, **more))
                    for more in ({}, {"scheme": "Bounded", "check_result": False}))
    assert {scheme for scheme, _ in schemes(ours).values()} == {"Bounded"}
    for name in {"Dye", "ResidenceTime"} & set(ours):
        assert np.array_equal(ours[name], theirs[name])


@pytest.mark.parametrize("diffusivity", [0, 1e-5])
def test_age_takes_no_time_steps_without_diffusion_to_speak_of(fc, diffusivity):
    """Paths take fewer steps than the limit, and Bounded more."""
    options = {"diffusivity": diffusivity, "maximum_steps": 2400}
    result = at_end(SHORT.transport(fc, **options))
    assert schemes(result) == {"residence time": ("Pathlines", 0)}
    assert np.array_equal(result["ResidenceTime"], at_end(
        SHORT.transport(fc, scheme="Pathlines", **options))["ResidenceTime"])
    with pytest.raises(fc.TransportError, match="too long"):
        at_end(SHORT.transport(fc, scheme="Bounded", **options))


def test_a_short_run_does_not_make_diffusion_weak(fc):
    velocity = np.ones((40, 30)), np.zeros((40, 30))
    assert_is_bounded(lambda **options: steady(fc, velocity, 12, **options), mode="Both",
                      diffusivity=0.02)


@pytest.mark.parametrize("vortex", [ROUND, OVAL, VORTICES["oval, oscillating"]])
def test_resolved_diffusion_stays_with_bounded(fc, vortex):
    assert_is_bounded(lambda **options: replace(vortex, duration=480).transport(fc, **options),
                      mode="Both", dye_source="Whole Inflow", diffusivity=0.1)


@pytest.mark.parametrize("vortex", [SHORT, replace(OVAL, duration=300), SWAYING])
def test_unresolved_diffusion_passes_to_particles_with_no_jump(fc, vortex):
    run = vortex.transport(fc, diffusivity=0.005)
    scheme, time = schemes(at_end(run))["residence time"]
    before, after = run.at(time - 0.01), run.at(time + 0.01)
    assert scheme == "Pathlines" and schemes(before)["residence time"][0] == "Bounded"
    x, y = vortex.places()
    core = np.hypot(x - vortex.centre[0], y - vortex.centre[1]) < 8
    assert before["ResidenceTime"][core].mean() == pytest.approx(
        after["ResidenceTime"][core].mean(), rel=0.03)


@pytest.mark.parametrize("degrees", [0, 20])
def test_dye_in_a_channel_stays_with_bounded(fc, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    x, y = np.indices((80, 56))
    speed = np.maximum(1 - (((y - 14.3) * cos - x * sin) / 10)**2, 0)
    assert_is_bounded(lambda **options: steady(fc, (speed * cos, speed * sin), 400, **options),
                      fluid_mask=speed > 0, **FROM_INFLOW)


def test_smearing_within_an_eddy_is_no_fault(fc):
    x, y = np.indices((61, 61)) - 30.0
    disc = 1.0 * (np.hypot(x, y - 14) < 9)
    assert_is_bounded(lambda **options: steady(fc, (-y, x), 6 * np.pi, **options),
                      dye_source="None", initial_dye=disc)


def test_dye_stays_out_of_a_small_bubble_at_all_times(fc):
    velocity, bubble = small_bubble()
    assert bubble.mean() < 0.01
    run = steady(fc, velocity, 1500, output_steps=15, **FROM_INFLOW, **WALLS)
    within = eddies.Eddy(velocity, bubble, 1500).within
    assert max(run.at(time)["Dye"][within].mean() for time in run.times) < 0.02


def test_dye_stays_in_an_eddy(fc):
    x, y = SHORT.places()
    core = np.hypot(x - 40.3, y - 32) < 4
    run = replace(ROUND, duration=1000).transport(
        fc, mode="Dye", dye_source="None", initial_dye=1 + 0 * x, compute_starting_fluid=True)
    result = at_end(run)
    assert {scheme for scheme, _ in schemes(result).values()} == {"Pathlines"}
    assert min(result[name][core].min() for name in ("Dye", "StartingFluid")) > 0.98


@pytest.mark.parametrize("scheme", ["Automatic", "Bounded", "Spectral", "Pathlines"])
def test_starting_fluid_is_what_the_stream_has_not_replaced(fc, scheme):
    """A step diffuses from the inflow, as in Ogata and Banks (1961)."""
    x, diffusivity, time = np.arange(60.0), 1, 20
    width = 2 * np.sqrt(diffusivity * time)
    exact = 1 - (erfc((x - time) / width) + np.exp(x / diffusivity) * erfc((x + time) / width)) / 2
    result = at_end(steady(fc, (np.ones((60, 40)), np.zeros((60, 40))), time, scheme=scheme,
                           diffusivity=diffusivity, dye_source="None", compute_starting_fluid=True))
    assert result["StartingFluid"].mean(axis=1) == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize("vortex", [replace(ROUND, duration=200), SWAYING])
def test_no_result_depends_on_threads_the_cache_earlier_times_or_cancelling(fc, vortex):
    def cancel_once(fraction):
        if fraction > 0.1 and not cancelled:
            cancelled.append(fraction)
            raise KeyboardInterrupt

    options = {"mode": "Both", "dye_source": "Whole Inflow", "diffusivity": 0.005}
    cancelled, times = [], [120, 20.3, 60, 101]
    wanderer = vortex.transport(fc, threads=2, cache_size=0.3, check_result=False,
                                progress=cancel_once, **options)
    with pytest.raises(KeyboardInterrupt):
        wanderer.at(120)
    results = {time: wanderer.at(time) for time in times}
    player = vortex.transport(fc, threads=1, **options)
    for time in sorted(times):
        result = player.at(time)
        assert schemes(result) == schemes(results[time])
        for name in "Dye", "ResidenceTime":
            assert np.array_equal(result[name], results[time][name])
    assert [scheme for time in (20.3, 120) for scheme, _ in schemes(results[time]).values()] == [
        "Bounded", "Bounded", "Pathlines", "Pathlines"]


def test_progress_never_goes_back_when_particles_take_over(fc):
    fractions = []
    at_end(SHORT.transport(fc, progress=fractions.append, **FROM_INFLOW))
    assert len(fractions) > 100 and np.diff(fractions).min() >= 0 and fractions[-1] <= 1


class Counted:
    """A series that counts how often each frame is read."""

    def __init__(self, values):
        self.values, self.shape, self.dtype = values, values.shape, values.dtype
        self.ndim, self.reads = values.ndim, np.zeros(len(values), int)

    def __getitem__(self, key):
        self.reads[key[0] if isinstance(key, tuple) else key] += 1
        return self.values[key]


def test_two_runs_read_no_more_frames_than_one(fc):
    reads = {}
    for scheme in "Bounded", "Automatic":
        u = Counted(np.ones((60, 40, 12)) + np.sin(np.arange(60) / 5)[:, None, None] / 4)
        run = fc.Transport((u, 0 * u.values), dims="txy", spacing=(1, 1), times=np.arange(60),
                           mode="Both", scheme=scheme)
        results = [run.at(time) for time in run.times]
        reads[scheme] = u.reads
    assert {scheme for scheme, _ in schemes(results[-1]).values()} == {"Bounded", "Pathlines"}
    assert reads["Bounded"].min() > 0 and np.array_equal(*reads.values())


def place_in(warning):
    return [float(x) for x in re.search(r"near \((.*?)\)", str(warning.message))[1].split(",")]


def test_a_chosen_scheme_is_warned_of_dye_and_age_in_a_small_bubble(fc):
    velocity, bubble = small_bubble()
    with pytest.warns(fc.TransportWarning, match="Automatic") as caught:
        result = at_end(steady(fc, velocity, 3000, scheme="Bounded", mode="Both",
                               dye_source="Whole Inflow", **WALLS))
    assert result["Dye"][bubble].mean() > 0.1 and result["ResidenceTime"][bubble].mean() < 2700
    age, dye = caught
    assert "too low" in str(age.message) and "too high" in str(dye.message)
    for x, y, _ in map(place_in, caught):
        assert abs(x - 50) < 14 and y < 5


@pytest.mark.parametrize("name", ["round", "round, oscillating"])
def test_a_chosen_scheme_is_warned_of_a_vortex_with_weak_diffusion(fc, name):
    """Its nodes are 13% too young, and hold half of all the age. Some 15 to 30 walks are in it, so
    the figure is rough."""
    with pytest.warns(fc.TransportWarning) as caught:
        result = at_end(VORTICES[name].transport(fc, scheme="Bounded", diffusivity=1e-3))
    warning, = (one for one in caught if "set Scheme to Automatic" in str(one.message))
    x, y, _ = place_in(warning)
    assert np.hypot(x - 40.3, y - 32) < 10
    assert 0.02 < result["PathlineDifference"] < 0.13
