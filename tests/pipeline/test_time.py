"""The filter in a pipeline: times, streaming, the cache, progress and cancelling."""
from pathlib import Path

import numpy as np
import pytest

from grids import coordinates, field, image, output, times

SHAPE = (40, 30)


def swirl(phase, scale=1, **more):
    x, y = coordinates(SHAPE)
    velocity = (scale * (2 + np.sin(y / 5 + phase)), scale * np.cos(x / 6 - phase))
    return image(SHAPE, velocity=velocity, phase=float(phase), **more)


@pytest.fixture
def reader(store):
    return store.series([swirl(k) for k in range(12)], 10 + np.arange(12))


def transport(pv, source, **settings):
    return pv.FCTransport(Input=source, InjectionPoints=[8, 15, 0], InjectionRadius=3, **settings)


def steps(flt):
    return flt.GetClientSideObject().GetStepsTaken()


def count_reads(reader):
    """The list gains the time of each frame that is read."""
    reads, source = [], reader.GetClientSideObject()
    source.AddObserver("EndEvent", lambda *_: reads.append(
        source.GetOutputInformation(0).Get(source.GetExecutive().UPDATE_TIME_STEP())))
    return reads


@pytest.mark.parametrize("settings", [
    {}, {"CacheSize": 0}, {"CacheSize": 0.06}, {"Integrator": "AB4", "Cycles": 2},
    {"InjectionStart": 0.3, "InjectionDuration": 0.9, "InjectionPeriod": 2.5},
    {"Scheme": "Automatic"}, {"Scheme": "Automatic", "Diffusivity": 0, "CacheSize": 0}])
@pytest.mark.parametrize("kind", ["series", "steady", "moving wall", "gaps"])
def test_the_result_does_not_depend_on_earlier_requests(pv, store, kind, settings):
    x, y = coordinates(SHAPE)
    rng = np.random.default_rng(2)
    extras = {"moving wall": lambda k: {"FluidMask": np.hypot(x - 20 - k / 2, y - 15) > 4},
              "gaps": lambda k: {"vtkValidPointMask": rng.random(SHAPE) > 0.1 * (k > 3)}}
    frames = [swirl(k, **extras.get(kind, lambda k: {})(k)) for k in range(12)]
    source = store.steady(frames[0]) if kind == "steady" else store.series(frames, range(12))
    settings = dict(Mode="Both", Scheme="Bounded", Diffusivity=0.02, Duration=11) | settings
    wanderer = transport(pv, source, **settings)
    for t in (9.37, 2, 2.01, 11, 0, 4.5, 4, 13.2, 0.05, 9.37):
        fresh = transport(pv, source, **settings)
        for name in ("Dye", "ResidenceTime", "NodeKind", "Filled", "TransportVelocity"):
            difference = field(wanderer, name, t).astype(float) - field(fresh, name, t)
            assert np.abs(difference).max() <= 1e-9, (name, t)


def test_playing_forward_does_only_new_work(pv, reader):
    direct = transport(pv, reader)
    output(direct, 21)
    player = transport(pv, reader)
    output(player, 10)
    reads = count_reads(reader)
    for t in times(player):
        output(player, t)
    assert steps(player) == steps(direct)
    # The check of units has read frames 2 to 4 already, and they have been kept.
    assert reads == list(range(15, 22))


def test_times_between_frames_read_no_frame_twice(pv, reader):
    flt = transport(pv, reader)
    output(flt, 10)
    reads = count_reads(reader)
    for t in np.arange(10, 21, 0.25):
        assert field(flt, "phase", t)[0, 0] == np.floor(t - 10)
    # The check of units has read frames 2 to 4 already, and they have been kept.
    assert reads == list(range(15, 22))


def test_going_back_restarts_from_a_checkpoint(pv, reader):
    flt = transport(pv, reader)
    output(flt, 21)
    whole = steps(flt)
    output(flt, 17)
    output(flt, 21)
    assert steps(flt) == whole
    output(flt, 15.5)
    assert whole < steps(flt) < whole * (1 + 1 / 11)


def test_a_change_upstream_or_to_a_property_drops_the_cache(pv, reader):
    calculator = pv.Calculator(Input=reader, ResultArrayName="v", Function="2*iHat")
    flt = transport(pv, calculator, Velocity="v", Mode="Residence Time")
    assert field(flt, "ResidenceTime", 21)[6, 9] == pytest.approx(3, rel=0.03)
    calculator.Function = "3*iHat"
    assert field(flt, "ResidenceTime", 21)[6, 9] == pytest.approx(2, rel=0.03)
    flt.VelocityScale = 2
    assert field(flt, "ResidenceTime", 21)[6, 9] == pytest.approx(1, rel=0.03)


def test_steady_input_animates(pv, store):
    flt = transport(pv, store.steady(image(SHAPE, velocity=(2.0, 0.0))))
    # Three flow-through times of 39 / 2, to two digits.
    assert times(flt) == pytest.approx(np.linspace(0, 59, 101), rel=0.02)
    flt.Duration, flt.OutputSteps = 8, 4
    assert list(times(flt)) == [0, 2, 4, 6, 8]
    for t in (0, 4, 8, 12):
        front = np.flatnonzero(field(flt, "Dye", t)[:, 15] > 0.5)[-1]
        assert abs(front - (11 + 2 * t)) <= 1


@pytest.mark.parametrize("period, per_cycle", [(0, 4), (6, 4), (3, 3)])
def test_cycles_equal_a_repeated_series(pv, store, period, per_cycle):
    frames = [swirl(k % per_cycle) for k in range(4)]
    cycled = transport(pv, store.series(frames, range(4)), Cycles=3, Period=period)
    instants = [k + cycle * (period or 4) for cycle in range(3) for k in range(per_cycle)]
    instants += [9] * (period == 3)
    assert list(times(cycled)) == instants
    repeated = transport(pv, store.series([swirl(k % per_cycle) for k in range(13)], instants))
    for t in (instants[-1], 3.5):
        assert np.abs(field(cycled, "Dye", t) - field(repeated, "Dye", t)).max() <= 1e-9
        assert np.array_equal(field(cycled, "phase", t), field(repeated, "phase", t))


# An eighth scales without rounding. A tenth changes the velocity's last bit, and in residence time
# the limiter magnifies that from 1e-14 to 5e-8 over these 66 steps.
@pytest.mark.parametrize("unit, age_bound", [(0.125, 1e-9), (0.1, 1e-6)])
def test_time_and_velocity_scales(pv, store, unit, age_bound):
    """The same physical problem, with its frames numbered and its velocity in other units."""
    physical = transport(pv, store.series([swirl(k) for k in range(4)], [0, 2, 4, 6]), Mode="Both",
                         Diffusivity=0.3, InjectionDuration=3)
    numbered = store.series([swirl(k, scale=unit) for k in range(4)], range(4))
    scaled = transport(pv, numbered, Mode="Both", Diffusivity=0.3, TimeScale=2,
                       VelocityScale=1 / unit, InjectionDuration=1.5)
    for name, bound in (("Dye", 1e-9), ("ResidenceTime", age_bound)):
        assert np.abs(field(scaled, name, 2.5) - field(physical, name, 5)).max() <= bound


def test_progress_rises_and_cancelling_leaves_nothing_behind(pv, reader):
    expected = field(transport(pv, reader), "Dye", 21)
    flt = transport(pv, reader)
    algorithm, seen = flt.GetClientSideObject(), []

    def cancel_halfway(*_):
        if 0 < algorithm.GetProgress() < 1:
            seen.append(algorithm.GetProgress())
            algorithm.SetAbortExecute(seen[-1] > 0.5)

    tag = algorithm.AddObserver("ProgressEvent", cancel_halfway)
    assert output(flt, 21).GetNumberOfPoints() == 0
    assert len(seen) > 10 and 0.5 < max(seen) < 0.6
    algorithm.RemoveObserver(tag)
    assert np.array_equal(field(flt, "Dye", 21), expected)


def test_the_piv_sample_is_read_once_before_the_first_picture(pv):
    """Telling its dropped vectors from the cylinder takes all 16 frames. Picking the injection
    point and the run itself share that, and so does the run after a click."""
    files = sorted(map(str, Path(__file__).parents[2].glob("sample_data/wake_piv/*.txt")))
    piv = pv.PIVReader(FileNames=files)
    reads = count_reads(piv)
    piv.UpdatePipeline(0)
    flt = pv.FCTransport(Input=piv)
    assert field(flt, "Dye", 0).max() == 1 and field(flt, "Filled", 0).any()
    assert len(reads) == len(files) == 16
    flt.InjectionPoints = [-15, 9, 0]
    assert field(flt, "Dye", 0).max() == 1
    assert len(reads) == 16


@pytest.mark.parametrize("change", [{"Velocity": "steady"}, {"FillGaps": 0}, {"GapFrames": 1},
                                    {"FluidMask": "walls"}, {"Diffusivity": 0.1}, {"Cycles": 2}])
def test_what_is_kept_over_a_change_of_settings_changes_no_result(pv, store, change):
    x, y = coordinates(SHAPE)
    rng = np.random.default_rng(3)
    body = np.hypot(x - 22, y - 15) < 4
    source = store.series(
        [image(SHAPE, velocity=(np.where((rng.random(SHAPE) < 0.1) | body, np.nan, 2 + k), 0.0),
               steady=(np.where(rng.random(SHAPE) < 0.1, np.nan, 1), 0.0), walls=y + k < 26)
         for k in range(6)], range(6))
    changed = transport(pv, source, Mode="Both")
    output(changed, 3)
    pv.SetProperties(changed, **change)
    fresh = transport(pv, source, Mode="Both", **change)
    for name in "Dye", "ResidenceTime", "NodeKind", "Filled":
        assert np.array_equal(field(changed, name, 4.5), field(fresh, name, 4.5)), name
