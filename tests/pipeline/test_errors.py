"""Bad input gets one error that names the cause, an empty output, and a filter that recovers."""
import resource

import numpy as np
import pytest
from vtkmodules.util.misc import calldata_type
from vtkmodules.vtkCommonCore import VTK_STRING

from grids import coordinates, field, image, output

SHAPE = (24, 20)
X, Y = coordinates(SHAPE)


def good(**more):
    return image(SHAPE, velocity=(1.0, 0.0), lower=Y < 15, zero=0.0, negative=X - 3,
                 holed=np.where(X == 5, np.nan, 1), **more)


def fails(flt, messages, *words, time=3):
    for _ in range(2):
        assert output(flt, time).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    for word in words:
        assert word in error


@pytest.mark.parametrize("bad, words", [
    ({"Diffusivity": -1}, ["Diffusivity", "negative"]),
    ({"Diffusivity": float("nan")}, ["Diffusivity"]),
    ({"Velocity": "zero"}, ['"zero" has 1 component', "Velocity X"]),
    ({"Velocity": "absent"}, ['"absent"', "not among"]),
    ({"FluidMask": "zero"}, ["no fluid", "Fluid Threshold"]),
    ({"FluidMask": "velocity"}, ["Fluid Mask", "2 components"]),
    ({"DyeSource": "Inlet Mask"}, ["source is empty", "Inlet Mask"]),
    ({"DyeSource": "Inlet Mask", "InletMask": "zero"}, ["source is empty", "no fluid node"]),
    ({"DyeSource": "Selection"}, ["source is empty", "Selection"]),
    ({"DyeSource": "Whole Inflow", "VelocityScale": 0}, ["source is empty", "no flow enters"]),
    ({"InjectionPoints": []}, ["source is empty", "Injection Points"]),
    ({"InjectionPoints": [5, 5, 0, 9, 5]}, ["Injection Points has 5 numbers"]),
    ({"InjectionPoints": [5, 5]}, ["Injection Points has 2 numbers"]),
    ({"InjectionPoints": [5, 5, 0, 99, 5, 0]}, ["point 2", "outside the grid"]),
    ({"InjectionPoints": [5, 19, 0], "FluidMask": "lower"}, ["point 1", "in a solid"]),
    ({"DiffusivityArray": "negative"}, ["Diffusivity Array is -3", "not negative"]),
    ({"InitialDye": "holed"}, ["Initial Dye", "(5, 0, 0)"]),
    ({"VelocityScale": 1e7}, ["about 200000000 time steps", "units", "Maximum Steps"]),
    ({"Diffusivity": 1e6}, ["time steps", "Diffusivity of 1e+06"]),
    ({"InjectionDuration": 1e-9, "InjectionPeriod": 2e-9}, ["time steps", "Injection Period"]),
    ({"MaximumSteps": 10}, ["about 20 time steps", "limit is 10"]),
    ({"Refinement": 100000}, ["not enough memory", "Refinement"]),
    ({"Refinement": 0}, ["Refinement is 0"]),
    ({"RemoveDivergence": 1, "Scheme": "Spectral"}, ["Remove Divergence", "Spectral"]),
    ({"Courant": 3}, ["Courant is 3"]),
    ({"TimeScale": 0}, ["Time Scale"]),
    ({"Boundaries": ["Periodic"] + ["Wall"] * 5}, ["Periodic", "only one face"]),
    ({"Boundaries": ["Wall"]}, ["not 1", "two for each axis"]),
    ({"Boundaries": ["Sticky"] * 6}, ['"Sticky"']),
    ({"Boundaries": ["Periodic"] * 6, "Axisymmetric": 1}, ["Axisymmetric", "Periodic"]),
])
def test_bad_settings(pv, store, messages, bad, words):
    flt = pv.FCTransport(Input=store.steady(good()), InjectionPoints=[5, 5, 0], Duration=10)
    expected = field(flt, "Dye", 3)
    before = {name: flt.GetProperty(name).GetData() for name in bad}
    pv.SetProperties(flt, **bad)
    fails(flt, messages, *words)
    pv.SetProperties(flt, **before)
    assert np.array_equal(field(flt, "Dye", 3), expected)


@pytest.mark.parametrize("data, settings, words", [
    (image(SHAPE, pressure=1.0), {}, ["No velocity", "Velocity X"]),
    (image(SHAPE, a=(1.0, 0.0), b=(0.0, 1.0)), {}, ['"a" and "b"', "Set Velocity"]),
    (image(SHAPE, velocity=(1.0, 0.0), vtkValidPointMask=0), {}, ["no fluid", "NaN"]),
    (image((1,), velocity=(1.0, 0.0)), {}, ["1 x 1 x 1"]),
    (image(SHAPE, (1, 0), velocity=(1.0, 0.0)), {}, ["spacing 0", "axis y"]),
    (image((4, 4, 4), velocity=(1.0, 0.0, 0.0)), {"Axisymmetric": 1}, ["Axisymmetric", "3D"]),
    (image(SHAPE, 1, -9, velocity=(1.0, 0.0)), {"Axisymmetric": 1}, ["both sides"]),
])
def test_bad_data(pv, store, messages, data, settings, words):
    flt = pv.FCTransport(Input=store.steady(data), InjectionPoints=[1, 1, 0], **settings)
    fails(flt, messages, *words)
    flt.Input, flt.Axisymmetric = store.steady(good()), 0
    assert field(flt, "Dye", 3).max() == 1


@pytest.mark.parametrize("later, words", [
    (image(SHAPE, 1.1, velocity=(1.0, 0.0)), ["grid changes", "1.1", "Resample To Image"]),
    (image(SHAPE, 1, 0.5, velocity=(1.0, 0.0)), ["grid changes", "0.5"]),
    (image((20, 20), velocity=(1.0, 0.0)), ["grid changes", "20 x 20"]),
    (image((30, 20), velocity=(1.0, 0.0)), ["grid changes", "30 x 20"]),
    (image(SHAPE, speed=(1.0, 0.0)), ['"velocity"', "every frame"]),
    (image(SHAPE, velocity=(1e9, 0.0)), ["time steps", "frame 3"]),
])
def test_a_bad_frame_spares_the_times_before_it(pv, store, messages, later, words):
    reader = store.series([good(), good(), good(), later], range(4))
    flt = pv.FCTransport(Input=reader, InjectionPoints=[5, 5, 0])
    expected = field(flt, "Dye", 1.5)
    fails(flt, messages, *words)
    assert np.array_equal(field(flt, "Dye", 1.5), expected)


def test_a_period_shorter_than_the_series(pv, store, messages):
    flt = pv.FCTransport(Input=store.series([good()] * 4, range(4)), Cycles=2, Period=2)
    fails(flt, messages, "Period is 2", "shorter")


def peak_mib():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


@pytest.mark.parametrize("scheme", ["Bounded", "Pathlines"])
@pytest.mark.parametrize("frames, settings, words", [
    (1, {"Refinement": 200, "MaximumSteps": 5000}, ["time steps", "lower Refinement"]),
    (4, {"Refinement": 200, "VelocityScale": 1e4}, ["time steps", "lower Refinement"]),
    (4, {"Refinement": 2000}, ["not enough memory", "Refinement"]),
    (4, {"Cycles": 900000}, ["about 3600000 time steps", "lower Cycles"]),
    (4, {"Cycles": 200000, "VelocityScale": 10}, ["time steps", "lower Cycles"])])
def test_a_run_beyond_the_limits_is_refused_before_it_takes_memory(pv, store, messages, scheme,
                                                                   frames, settings, words):
    source = store.series([good()] * frames, range(4)) if frames > 1 else store.steady(good())
    with open("/proc/self/clear_refs", "w") as peak:
        peak.write("5")
    before = peak_mib()
    flt = pv.FCTransport(Input=source, Scheme=scheme, **settings)
    fails(flt, messages, *words)
    # One refined frame takes 300 MiB, and ParaView is slow to take in many times.
    assert peak_mib() < before + 30 and len(flt.TimestepValues) <= frames


def test_the_step_limit_can_be_raised(pv, store, messages):
    flt = pv.FCTransport(Input=store.steady(good()), InjectionPoints=[5, 5, 0], Duration=1e6)
    fails(flt, messages, "about 2000000 time steps")
    flt.MaximumSteps = 3e6
    assert field(flt, "Dye", 3).max() == 1


@pytest.mark.parametrize("spare_mib", [15, 60, 200])
def test_running_out_of_memory(pv, store, messages, spare_mib):
    flt = pv.FCTransport(Input=store.steady(good()), InjectionPoints=[5, 5, 0], Duration=1,
                         Threads=1)
    expected = field(flt, "Dye", 0.01)
    flt.Refinement = 80
    limits = resource.getrlimit(resource.RLIMIT_AS)
    with open("/proc/self/statm") as status:
        used = int(status.read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (spare_mib << 20), limits[1]))
    try:
        fails(flt, messages, "not enough memory", "Refinement", time=0.01)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)
    flt.Refinement = 1
    assert np.array_equal(field(flt, "Dye", 0.01), expected)


@pytest.mark.parametrize("settings, words", [
    ({"Mode": "Residence Time", "Boundaries": ["Wall"] * 6}, "no inflow"),
    ({"InjectionStart": 50, "Duration": 10}, "Injection Start"),
    ({"Courant": 1}, "Courant"),
])
def test_doubtful_settings_get_one_warning(pv, store, messages, settings, words):
    flt = pv.FCTransport(Input=store.steady(good()), **settings)
    for t in (1, 2):
        assert output(flt, t).GetNumberOfPoints() > 0
    warning, = messages.warnings
    assert words in warning


@pytest.mark.parametrize("speed, diffusivity", [(1.0, 0), (0.001, 0.1)])
def test_a_long_run_is_announced_before_it_starts(pv, store, messages, speed, diffusivity):
    flt = pv.FCTransport(Input=store.steady(image((400, 400), velocity=(speed, 0.0))), Duration=2e5,
                         Diffusivity=diffusivity)
    output(flt, 0)
    assert messages.warnings == []
    algorithm = flt.GetClientSideObject()

    @calldata_type(VTK_STRING)
    def cancel(_, event, text):
        messages.warnings.append(text)
        algorithm.SetAbortExecute(1)

    algorithm.AddObserver("WarningEvent", cancel)
    assert output(flt, 2e5).GetNumberOfPoints() == 0
    assert ("Diffusion sets their length" in messages.warnings[0]) == (diffusivity > 0)
