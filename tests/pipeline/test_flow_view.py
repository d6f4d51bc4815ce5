"""What is drawn under and over a result."""
import numpy as np
from pytest import approx
from vtkmodules.util.numpy_support import vtk_to_numpy

from grids import coordinates, field, image, output


def test_speed_and_vorticity_of_a_rotation_with_a_hole(pv, store):
    x, y = coordinates((31, 21), (0.1, 0.2), (-1.5, -2))
    fluid = np.hypot(x - 0.5, y) > 0.45
    source = store.steady(image(x.shape, (0.1, 0.2), (-1.5, -2), velocity=(-3 * y, 3 * x),
                                FluidMask=fluid))
    flow = pv.FCFlowView(Input=pv.FCTransport(Input=source, VelocityScale=2, FindOpenings=0))
    assert field(flow, "FlowSpeed")[fluid] == approx(6 * np.hypot(x, y)[fluid], abs=1e-5)
    assert field(flow, "FlowVorticity")[fluid] == approx(12, abs=1e-3)
    for name in "FlowSpeed", "FlowVorticity":
        assert np.isnan(field(flow, name)[~fluid]).all()
    assert np.array_equal(field(flow, "FluidShare") > 0.5, fluid)
    assert not output(flow).HasAnyBlankCells()


def test_the_vorticity_in_a_volume_has_all_its_components(pv, store):
    x, y, z = coordinates((9, 9, 9), (1, 2, 3))
    source = store.steady(image(x.shape, (1, 2, 3), velocity=(9 + 6 * z, 9 + 2 * x, 9 + 3 * y)))
    assert field(pv.FCFlowView(Input=pv.FCTransport(Input=source)), "FlowVorticity") == approx(7)


def test_markers_of_a_channel_with_a_step_and_a_dropped_vector(pv, store):
    x, y = coordinates((30, 16))
    u = np.where(y > 3, 1.0, 0.0)
    u[15, 10] = np.nan
    source = store.steady(image(x.shape, velocity=(u, 0.0), FluidMask=y > 3))
    flow = pv.FCFlowView(Input=pv.FCTransport(Input=source))
    expected = np.zeros(x.shape)
    expected[:, [4, 15]], expected[0, 4:], expected[-1, 4:], expected[15, 10] = 1, 2, 3, 4
    assert np.array_equal(field(flow, "NodeMarker"), expected)
    points = vtk_to_numpy(output(pv.FCNodeMarkers(Input=flow)).GetPoints().GetData())
    assert sorted(points[:, :2].tolist()) == np.argwhere(expected).tolist()


def test_it_is_empty_after_an_error_and_refuses_other_data(pv, store, messages):
    source = store.steady(image((9, 9), velocity=(1.0, 0.0)))
    transport = pv.FCTransport(Input=source)
    flow = pv.FCFlowView(Input=transport)
    assert output(flow).GetNumberOfPoints() == 81
    transport.Diffusivity = -1
    assert output(flow).GetNumberOfPoints() == 0
    [error] = messages.take_errors()
    assert "Diffusivity" in error
    assert output(pv.FCFlowView(Input=source)).GetNumberOfPoints() == 0
    assert "not a result of FC Transport" in messages.take_errors()[0]


def test_translucent_dyes_on_white_are_the_opaque_ones(pv, store):
    source = store.steady(image((41, 21), velocity=(1.0, 0.0)))
    transport = pv.FCTransport(Input=source, SeparateDyes=1, TranslucentDyes=1, Diffusivity=0.1,
                               InjectionPoints=[5, 8, 0, 5, 12, 0])
    overlay = field(transport, "DyeOverlay", 20).astype(float)
    opacity = overlay[..., 3:] / 255
    assert overlay[..., :3] * opacity + 255 * (1 - opacity) == approx(
        field(transport, "DyeColor", 20), abs=0.51)
    assert opacity[-1].max() == 0 and opacity[5, 8] > 0.9
