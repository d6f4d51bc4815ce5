"""The same flow, stored in the many ways that people have it, gives the same result."""
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid, vtkStructuredGrid
from vtkmodules.vtkIOLegacy import vtkStructuredGridWriter

from grids import add_arrays, coordinates, field, image, output

SHAPE, SPACING = (30, 22), (0.5, 0.25)
X, Y = coordinates(SHAPE, SPACING)
I, J = np.indices(SHAPE)
U, V = 40 + I + 2 * J, 12 - I + J  # whole numbers, and linear, so that every layout can hold them
POINT = np.array([3, 2.5, 0])


def solve(pv, source, point=POINT, **settings):
    flt = pv.FCTransport(Input=source, Mode="Both", InjectionPoints=list(point),
                         InjectionRadius=0.8, Diffusivity=0.1, Duration=0.1, **settings)
    return np.array([field(flt, name, 0.1) for name in ("Dye", "ResidenceTime")])


@pytest.fixture
def expected(pv, store):
    result = solve(pv, store.steady(image(SHAPE, SPACING, velocity=(1.0 * U, 1.0 * V, 0.0))))
    assert result[0, 12:].max() > 0.5
    return pytest.approx(result, abs=1e-8)


@pytest.mark.parametrize("arrays, settings", [
    (dict(velocity=(U.astype(np.float32), V.astype(np.float32))), {}),
    (dict(velocity=(U.astype(np.int16), V.astype(np.int16))), {}),
    (dict(velocity=(U, V)), {}),
    (dict(velocity=(U, V, 30 * np.sin(X))), {}),
    (dict(u=U, v=V, pressure=X), {}),
    ({"Vx [m/s]": U, "Vy [m/s]": V}, {}),
    (dict(a=U, b=V), dict(VelocityX="a", VelocityY="b")),
    (dict(vorticity=(V, U, U), U=(U, V, 0), mask=0), {}),
    (dict(flow=(U, V), other=(V, U)), dict(Velocity=["POINTS", "flow"])),
])
def test_arrays(pv, store, expected, messages, arrays, settings):
    assert solve(pv, store.steady(image(SHAPE, SPACING, **arrays)), **settings) == expected
    assert messages.warnings == []


def test_cell_data(pv, store):
    """Uniform along each row, so the cells at the box's edge hold the right value too."""
    cells = np.ones((SHAPE[0] - 1, SHAPE[1] - 1))
    on_cells = image(SHAPE, SPACING, cells={"velocity": (50 * cells, 9 * cells)})
    on_points = image(SHAPE, SPACING, velocity=(50.0, 9.0))
    assert solve(pv, store.steady(on_cells)) == pytest.approx(solve(pv, store.steady(on_points)))
    x, y, z = coordinates((5, 6, 7), 1, 0.5)
    flt = pv.FCTransport(Input=store.steady(image((6, 7, 8), cells={"U": (x + y, y - z, 2 * x)})))
    x, y, z = (c[1:-1, 1:-1, 1:-1] for c in coordinates((6, 7, 8)))
    used = field(flt, "TransportVelocity", 0)[1:-1, 1:-1, 1:-1]
    assert np.array_equal(used, np.stack([x + y, y - z, 2 * x], axis=-1))


@pytest.mark.parametrize("flat", [0, 1])
@pytest.mark.parametrize("form", ["three", "two", "scalars"])
def test_other_planes(pv, store, expected, flat, form):
    u, v = (np.expand_dims(values, flat) for values in (U, V))
    parts = [u, v]
    parts.insert(flat, 0 * u + 7)
    arrays = {"three": dict(velocity=tuple(parts)), "two": dict(velocity=(u, v)),
              "scalars": dict(zip("uw" if flat else "vw", (u, v)))}[form]
    data = image(u.shape, np.insert(SPACING, flat, 0), **arrays)
    assert solve(pv, store.steady(data), np.insert(POINT[:2], flat, 0)) == expected


def test_negative_spacing(pv, store):
    """Random walks draw by the node's number, so only the grid's result is mirrored exactly."""
    upright = image(SHAPE, SPACING, velocity=(U, V))
    mirrored = image(SHAPE, (0.5, -0.25), (0, Y.max()), velocity=(U[:, ::-1], V[:, ::-1]))
    ours, theirs = (solve(pv, store.steady(data), Scheme="Bounded") for data in (upright, mirrored))
    assert theirs[..., ::-1] == pytest.approx(ours, abs=1e-8)


def test_an_extent_that_does_not_start_at_zero(pv, store, expected):
    data = image(SHAPE, SPACING, (-5, 1), velocity=(U, V))
    data.SetExtent(10, 39, -4, 17, 3, 3)
    source = store.steady(data)
    assert solve(pv, source) == expected
    refined = output(pv.FCTransport(Input=source, Refinement=3), 0)
    assert refined.GetBounds() == pytest.approx(data.GetBounds())


def test_a_direction_matrix(pv, store, expected):
    turn = Rotation.from_euler("zx", [35, 60], degrees=True).as_matrix()
    data = image(SHAPE, SPACING, velocity=tuple(np.tensordot(turn, [U, V, 0 * U], 1)))
    data.SetDirectionMatrix(turn.ravel())
    assert solve(pv, store.steady(data), turn @ POINT) == pytest.approx(expected.expected, abs=1e-4)


def structured(x, y, **arrays):
    data = vtkStructuredGrid()
    data.SetDimensions(*x.shape, 1)
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(
        np.stack([np.ravel(c, order="F") for c in (x, y, 0 * x)], axis=1), deep=True))
    add_arrays(data.GetPointData(), arrays)
    return data


def rectilinear(x, y):
    data = vtkRectilinearGrid()
    data.SetDimensions(len(x), len(y), 1)
    data.SetXCoordinates(numpy_to_vtk(x, deep=True))
    data.SetYCoordinates(numpy_to_vtk(y, deep=True))
    data.SetZCoordinates(numpy_to_vtk(np.zeros(1), deep=True))
    add_arrays(data.GetPointData(), dict(velocity=(U, V)))
    return data


def test_a_uniform_rectilinear_grid(pv, store, expected):
    assert solve(pv, store.steady(rectilinear(X[:, 0].copy(), Y[0].copy()))) == expected


def test_pivlab_vtk_with_y_fastest_and_descending(pv, tmp_path, expected):
    def laid_out(values):
        return values[:, ::-1].T

    data = structured(laid_out(X), laid_out(Y),
                      velocity_vectors=(1.0 * laid_out(U), 1.0 * laid_out(V), 0.0))
    add_arrays(data.GetCellData(), dict(corner=laid_out((X + 100 * Y)[:-1, :-1])))
    writer = vtkStructuredGridWriter()
    writer.SetInputData(data)
    writer.SetFileName(str(tmp_path / "pivlab.vtk"))
    writer.SetFileTypeToBinary()
    writer.Write()
    source = pv.OpenDataFile(str(tmp_path / "pivlab.vtk"))
    assert solve(pv, source) == expected
    corners = vtk_to_numpy(output(pv.FCTransport(Input=source), 0).GetCellData().GetArray("corner"))
    assert np.array_equal(corners, (X + 100 * Y)[:-1, :-1].ravel(order="F"))


def test_a_sheared_grid_is_sampled_as_a_mesh(pv, store):
    flt = pv.FCTransport(Input=store.steady(structured(X + 0.3 * Y, Y, velocity=(1 + Y, 0 * Y))))
    data = output(flt, 0)
    y = data.GetOrigin()[1] + data.GetSpacing()[1] * np.indices(data.GetDimensions()[:2])[1]
    fluid = field(flt, "NodeKind", 0) > 0
    assert field(flt, "velocity", 0)[fluid, 0] == pytest.approx(1 + y[fluid]) and not fluid.all()


def test_hidden_points_and_cells_are_walls(pv, store):
    block = (np.abs(I - 15) <= 1) & (np.abs(J - 10) <= 1)
    named = solve(pv, store.steady(image(SHAPE, SPACING, velocity=(U, V), FluidMask=~block)))
    cells = {"vtkGhostType": (32 * (block[1:, 1:] & block[:-1, :-1])).astype(np.uint8)}
    for extra in (dict(vtkGhostType=(2 * block).astype(np.uint8)), dict(cells=cells),
                  dict(vtkValidPointMask=~block)):
        source = store.steady(image(SHAPE, SPACING, velocity=(U, V), **extra))
        assert np.array_equal(solve(pv, source), named)
        flt = pv.FCTransport(Input=source)
        assert np.array_equal(field(flt, "vtkValidPointMask", 0), ~block)
        assert np.array_equal(field(flt, "vtkGhostType", 0), 2 * block)


@pytest.mark.parametrize("marks_fluid", [True, False])
def test_an_array_called_mask_may_mark_either_side(pv, store, marks_fluid):
    fluid = J < 15
    data = image(SHAPE, velocity=(U * fluid, 0), mask=fluid == marks_fluid)
    valid = field(pv.FCTransport(Input=store.steady(data)), "vtkValidPointMask", 0)
    assert np.array_equal(valid, fluid)


def test_flow_through_the_plane_is_pointed_out(pv, store, messages):
    output(pv.FCTransport(Input=store.steady(image(SHAPE, velocity=(U, V, 900)))), 0)
    assert "through the grid's plane" in messages.warnings[0]


def test_data_that_is_edited_in_place_is_read_again_when_the_filter_changes(pv):
    from fctransport.vtkFCTransportFilters import vtkFCTransport
    data = vtkRectilinearGrid()
    data.SetDimensions(9, 1, 1)
    x = np.arange(9.0)
    data.SetXCoordinates(numpy_to_vtk(x))
    add_arrays(data.GetPointData(), {"velocity": (np.ones(9), 0.0)})
    flt = vtkFCTransport()
    flt.SetInputData(data)
    for spacing in 1, 2:
        x *= spacing
        flt.Modified()
        flt.Update()
        assert flt.GetOutput().GetSpacing()[0] == spacing
