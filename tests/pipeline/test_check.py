"""CheckResult: the figure that probe particles give for Bounded, and when it warns.

python/test_automatic.py has the warnings of dye and of small regions.
"""
import re

import numpy as np
import pytest
from pytest import approx

import problems
import trapped
from grids import coordinates, field, image, output, times
from trapped import difference


def bounded(pv, **settings):
    return pv.FCTransport(Scheme="Bounded", **settings)


def as_series(store, source, settings, frames=11):
    """The same steady flow, which the probes then go forward through."""
    data, instants = output(source, 0), np.linspace(0, settings["Duration"], frames)
    return store.series([data] * frames, instants), settings


def play(pv, source, settings, **more):
    flt = bounded(pv, Input=source, **{"OutputSteps": 20, **settings, **more})
    return np.array([difference(flt, t) for t in times(flt)])


def warning_of(messages):
    """Its figure, its place, and all of it."""
    text, = messages.warnings
    percent, place = re.search(r"about (\d+)% off.* near \((.*?)\)", text).groups()
    return int(percent) / 100, [float(x) for x in place.split(",")], text


@pytest.mark.parametrize("series", [False, True])
def test_warns_on_the_cavity(pv, store, messages, series):
    source, settings = trapped.open_cavity(pv)
    settings["Duration"] = 6
    figures = play(pv, *(as_series(store, source, settings) if series else (source, settings)))
    figure, (x, y, _), text = warning_of(messages)
    # It comes as soon as the eddy, or the mean, is 10% off.
    assert 0.1 <= figure <= figures[figures > 0.1][0] + 0.0051
    assert 1.5 < x < 3.5 and -2 < y < 0
    assert "too low" in text and "there: set Scheme to Automatic" in text


@pytest.mark.parametrize("series", [False, True])
def test_warns_on_the_dipole_and_gives_the_error_over_all_nodes(pv, store, messages, series):
    source, settings = trapped.open_dipole(store)
    if series:
        source, settings = as_series(store, source, settings)
    sampled, everywhere = trapped.both_differences(pv, source, settings)
    # Some 800 probes leave a standard error of a tenth.
    assert sampled == approx(everywhere, rel=0.25)
    _, (x, y, _), _ = warning_of(messages)
    assert np.hypot(x - 63.5, y - 47.5) < 16


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("diffusivity", [0, 0.3])
def test_silent_on_a_straight_channel(pv, store, messages, series, diffusivity):
    flow = trapped.Channel(0).open(store)
    figures = play(pv, *(as_series(store, *flow) if series else flow), Diffusivity=diffusivity)
    assert figures.max() < (0.1 if diffusivity else 0.01) and messages.warnings == []


def test_warns_of_thin_layers_at_a_masks_wall(pv, store, messages):
    """The walls are 0.2 of a cell from halfway, and the age beside them is a tenth off."""
    play(pv, *trapped.Channel(0).open(store), Diffusivity=0.01)
    assert len(messages.warnings) == 1 and "layers are thinner" in messages.warnings[0]


def test_silent_on_the_demo(pv, messages):
    assert 0 < play(pv, *trapped.open_demo(pv)).max() < 0.1 and messages.warnings == []


def test_silent_on_the_jet_whose_plane_has_divergence(pv, real_data, messages):
    jet = problems.open_jet(pv, real_data)
    assert play(pv, jet, trapped.AGE).max() < 0.1 and messages.warnings == []
    sampled, everywhere = trapped.both_differences(pv, jet, trapped.AGE)
    assert sampled == approx(everywhere, rel=0.25)


def test_with_diffusion_the_cure_is_automatic_or_refinement(pv, messages):
    """Fine finite volumes give a mean age of 11.7 s in the cavity at 20 s. The figure must not
    understate the error by more than twice the walks' standard error, which is 0.04."""
    source, settings = trapped.open_cavity(pv)
    flt = bounded(pv, Input=source, **{**settings, "Duration": 20}, Diffusivity=0.005,
                  Courant=0.8)
    age = field(flt, "ResidenceTime", 20)[field(flt, "Cavity", 20) != 0].mean()
    assert difference(flt, 20) >= 1 - age / 11.7 - 2 * 0.04
    *_, text = warning_of(messages)
    assert "set Scheme to Automatic, or raise Refinement" in text


def pocket():
    u, channel, beside = problems.pocket_flow(*coordinates((121, 40)))
    return image(u.shape, velocity=(u, 0.0), FluidMask=channel | beside), {"Diffusivity": 0.25}


def varying_diffusivity():
    x, = coordinates((40,))
    return (image(x.shape, velocity=(0.02, 0.0), d=0.1 * np.exp(x / 10)),
            {"DiffusivityArray": "d"})


def pipe_with_inflow_at_its_wall():
    return (image((6, 16), velocity=(0.0, 0.0)),
            {"Diffusivity": 0.3, "Axisymmetric": 1,
             "Boundaries": ["Periodic"] * 2 + ["Automatic", "Inflow"] + ["Automatic"] * 2})


@pytest.mark.parametrize("series", [False, True])
@pytest.mark.parametrize("flow", [pocket, varying_diffusivity, pipe_with_inflow_at_its_wall])
def test_walks_agree_where_diffusion_is_resolved(pv, store, messages, flow, series):
    data, settings = flow()
    flow = store.steady(data), {**trapped.AGE, "Duration": 600, **settings}
    assert play(pv, *(as_series(store, *flow) if series else flow)).max() < 0.1
    assert messages.warnings == []


X, Y = coordinates((61, 31), 1 / 60)
BUMP = np.exp(-((X - 0.5) ** 2 + (Y - 0.25) ** 2) / 0.02)
DIVERGENT = {"sink": ((1 - 2 * X, 0.5 - 2 * Y), 0), "slowing": ((1 - 0.9 * X, 0.0), 0.02),
             "source": ((1 + 30 * (X - 0.5) * BUMP, 30 * (Y - 0.25) * BUMP), 0),
             "speeding up": ((0.1 + 3 * X, 0.0), 0.02)}


@pytest.mark.parametrize("name", DIVERGENT)
def test_silent_on_a_resolved_series_with_strong_divergence(pv, store, messages, name):
    velocity, diffusivity = DIVERGENT[name]
    flow = store.steady(image(X.shape, 1 / 60, velocity=velocity)), {**trapped.AGE, "Duration": 3}
    assert play(pv, *as_series(store, *flow), Diffusivity=diffusivity).max() < 0.1
    assert messages.warnings == []


def test_probes_that_wait_out_backflow_do_not_return_as_one_front(pv, store, messages):
    x, y = coordinates((61, 21), 1, -10)
    vessel, phases = (x >= 0) & (x <= 40) & (np.abs(y) < 6), np.arange(20) / 20
    frames = [image(x.shape, velocity=(60 * np.sin(2 * np.pi * t) * (1 - y**2 / 36), 0.0),
                    FluidMask=vessel, InflowMask=x == 0) for t in phases]
    assert play(pv, store.series(frames, phases), trapped.AGE, Cycles=4).max() < 0.1
    assert messages.warnings == []


@pytest.mark.parametrize("diffusivity", [0, 0.01])
@pytest.mark.parametrize("kind", ["steady", "series", "moving wall"])
def test_changes_no_field_and_depends_on_no_threads_or_earlier_times(pv, store, kind, diffusivity):
    x, y = coordinates((110, 80))
    frames = [image(x.shape, velocity=(1 + 2 * np.sin(y / 2 + k), 2 * np.cos(x / 2 - k)),
                    FluidMask=np.hypot(x - 40 - k * (kind == "moving wall"), y - 40) > 9)
              for k in range(6)]
    source = store.steady(frames[0]) if kind == "steady" else store.series(frames, range(0, 24, 4))
    settings = {"Input": source, "Mode": "Both", "Duration": 20, "Diffusivity": diffusivity}
    wanderer = bounded(pv, **settings, Threads=2, CacheSize=0.7)
    unchecked = bounded(pv, **settings, CheckResult=0)
    for t in 17.3, 4, 4.01, 20, 9:
        assert difference(wanderer, t) == difference(bounded(pv, **settings, Threads=1), t)
        for name in "Dye", "ResidenceTime":
            assert np.array_equal(field(wanderer, name, t), field(unchecked, name, t))
    assert diffusivity or difference(wanderer, 20) > 0


def test_off_or_without_residence_time_there_is_no_figure(pv, store, messages):
    source, settings = trapped.open_cavity(pv)
    for change in {"CheckResult": 0}, {"Mode": "Dye"}:
        flt = bounded(pv, Input=source, **{**settings, **change})
        assert not output(flt, 4).GetFieldData().HasArray("PathlineDifference")
    assert messages.warnings == []
