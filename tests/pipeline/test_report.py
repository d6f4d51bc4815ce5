"""The Report says what the arrays show."""
import re

import numpy as np
import pytest

from grids import coordinates, field, image, output, report

X, Y = coordinates((41, 21))


def channel(speed=1.0, **more):
    gap = (X == 20) & (Y == 5)
    return image(X.shape, 0.5, velocity=(np.where(gap, np.nan, speed), 0.0), lumen=Y < 15, **more)


def test_the_whole_report_of_a_steady_flow(pv, store):
    flt = pv.FCTransport(Input=store.steady(channel()), Mode="Both", InjectionPoints=[2, 2, 0],
                         Scheme="Bounded")
    lines = report(flt, 30)
    difference = output(flt, 30).GetFieldData().GetArray("PathlineDifference").GetValue(0)
    assert lines == {
        "Velocity": '"velocity", found automatically.',
        "Mask": '"lumen", found automatically, marks the fluid.',
        "Nodes": "615 fluid of 861, with 15 inflow, 15 outflow and 1 filled.",
        "Sides": "x min inflow, x max outflow, y min wall, y max wall.",
        "Frames": "one, so the flow is steady; it moves up to 120 cells in the automatic Duration "
                  "of 60.",
        "Steps": "120 to time 30, of a length that the fastest flow sets.",
        "Check": f"residence time differs from that of probe particles by {difference:.1%} on "
                 "average."}


def test_it_says_which_scheme_gives_what_and_why(pv, store):
    flt = pv.FCTransport(Input=store.steady(channel()), Mode="Both", InjectionPoints=[2, 2, 0])
    assert report(flt, 30)["Scheme"] == (
        "Pathlines (particles) for residence time, as with no diffusion it has jumps that no grid "
        "resolves; Bounded (Fourier continuation) for dye, as the grid makes no eddy leak.")


@pytest.mark.parametrize("settings", [{}, {"Refinement": 2}, {"Scheme": "Pathlines"}])
def test_a_series_in_any_order_of_times(pv, store, settings):
    series = store.series([channel(speed) for speed in (1, 2, 3, 4)], [0, 2, 4, 7])
    flt = pv.FCTransport(Input=series, **settings)
    first = report(flt, 4)
    assert first["Frames"] == "4; the fluid moves up to 18 cells from one to the next, at frame 2."
    kinds = field(flt, "NodeKind", 4)
    assert first["Nodes"].startswith(
        f"{(kinds > 0).sum()} fluid of {kinds.size}, with {(kinds == 2).sum()} inflow")
    assert report(flt, 7) != first and report(flt, 0.3) != first and report(flt, 4) == first


def test_it_says_when_diffusion_sets_the_step(pv, store):
    flt = pv.FCTransport(Input=store.steady(channel()), Diffusivity=1, Duration=1)
    steps = report(flt, 1)["Steps"]
    assert steps == (f"{flt.GetClientSideObject().GetStepsTaken():.0f} to time 1, of a length "
                     "that diffusion sets.")


def test_sides_are_named_in_the_inputs_own_directions(pv, store):
    data = image(X.shape, (-1, 1), velocity=(1.0, 0.0))
    flt = pv.FCTransport(Input=store.steady(data), Boundaries=["Automatic"] * 2 + ["Periodic"] * 2)
    assert report(flt, 0)["Sides"] == "x min inflow, x max outflow, y min periodic, y max periodic."


def test_a_second_filter_replaces_the_report(pv, store):
    first = pv.FCTransport(Input=store.steady(channel()), Duration=1, OutputSteps=2)
    assert report(pv.FCTransport(Input=first, Velocity="velocity"), 0)["Velocity"] == (
        '"velocity", as chosen.')


def test_it_gives_the_point_that_was_picked(pv, store):
    """ParaView shows that point in the panel, and then hands it over like any other."""
    from fctransport.vtkFCTransportFilters import vtkFCTransport
    algorithm = vtkFCTransport()
    algorithm.SetInputData(channel())
    algorithm.UpdateTimeStep(0)
    result = pv.TrivialProducer()
    result.GetClientSideObject().SetOutput(algorithm.GetOutput())
    x, y, _, radius = map(float, re.findall(r"-?\d[\d.]*\d|\d", report(result)["Dye"]))
    assert np.array_equal(field(result, "Dye") == 1,
                          (np.hypot(X / 2 - x, Y / 2 - y) <= radius) & (Y < 15))


def test_it_says_why_there_is_no_dye(pv, store):
    source = store.steady(image((9, 9), velocity=(1.0, 0.0)))
    assert "no Dye Source" in report(pv.FCTransport(Input=source, DyeSource="None"))["Dye"]
