"""Input that is not a uniform grid: the grid that is chosen, and the values on it."""
import numpy as np
import pytest
from pytest import approx
from vtkmodules.vtkCommonDataModel import vtkPolyData

import meshes
from grids import coordinates, field, image, output, report, times
from meshes import TILT, blocks, box, graded, keep_cells, simplices, unstructured, with_arrays

XS, YS, ZS = graded(4, 21), graded(1, 11), graded(1, 6)


def shear(x, y, z):
    return 1 + y, 0.0, 0.0


def nodes(flt, time=0):
    data = output(flt, time)
    shape = [n for n in data.GetDimensions() if n > 1]
    return [c.reshape(shape, order="F") for c in meshes.positions(data)]


def ages(pv, source, duration=8, **settings):
    flt = pv.FCTransport(Input=source, Mode="Residence Time", Duration=duration, **settings)
    return flt, field(flt, "ResidenceTime", duration)


def wavy():
    x, y = np.meshgrid(XS, YS, indexing="ij")
    return meshes.curvilinear(x + 0.1 * np.sin(np.pi * x / 4) * np.sin(5 * y), y, kind=np.float32)


KINDS = {
    "stretched": lambda: meshes.stretched(XS, YS),
    "curvilinear": wavy,
    "quadrilaterals": lambda: unstructured(wavy()),
    "triangles": lambda: simplices(wavy()),
    "polygons": lambda: meshes.polygons(wavy()),
    "one cell thick": lambda: unstructured(box(XS, YS, [-0.3, 0.3])),
    "hexahedra": lambda: unstructured(box(XS, YS, ZS)),
    "tetrahedra": lambda: simplices(box(XS, YS, ZS)),
    "polyhedra": lambda: meshes.polyhedra(box(graded(4, 6), graded(1, 4), graded(1, 4))),
    "unmerged pieces": lambda: unstructured(box(XS[:9], YS), box(XS[8:], YS[:5]),
                                            box(XS[8:], YS[4:]))}


@pytest.mark.parametrize("kind", KINDS)
def test_a_shear_flow_on_each_kind_of_mesh(pv, store, messages, kind):
    mesh = with_arrays(KINDS[kind](), velocity=shear, pressure=lambda x, y, z: 3 * x - y)
    flt, age = ages(pv, store.steady(mesh), Resolution=33 if kind == "polyhedra" else 0)
    x, y, _ = nodes(flt)
    assert age.ndim == (3 if kind.endswith("hedra") else 2)
    assert (x.min(), x.max(), y.min(), y.max()) == approx((0, 4, 0, 1), abs=1e-6)
    assert field(flt, "NodeKind", 8).all() and not field(flt, "Filled", 8).any()
    assert field(flt, "pressure", 8) == approx(3 * x - y, abs=2e-3)
    assert age == approx(x / (1 + y), abs=0.02)
    assert messages.warnings == []


@pytest.mark.parametrize("make", [lambda *axes: meshes.stretched(*axes),
                                  lambda *axes: unstructured(box(*axes, [0, 1]))])
def test_values_on_cells(pv, store, messages, make):
    mesh = with_arrays(make(XS, YS), True, U=shear, zone=lambda x, y, z: np.where(x > 2, 7, 3))
    flt, age = ages(pv, store.steady(mesh))
    x, y, _ = nodes(flt)
    inner = (y > YS[1]) & (y < YS[-2])
    assert age[inner] == approx((x / (1 + y))[inner], abs=0.03)
    zone = field(flt, "zone", 8)
    assert zone.dtype.kind == "i" and np.all((zone == np.where(x > 2, 7, 3)) | (abs(x - 2) < 1e-6))
    assert messages.warnings == []


def test_of_two_arrays_with_one_name_the_choice_counts(pv, store):
    mesh = with_arrays(meshes.stretched(XS, YS), U=lambda *_: (1.0, 0.0, 0.0))
    flt = pv.FCTransport(Input=store.steady(with_arrays(mesh, True, U=lambda *_: (2.0, 0.0, 0.0))))
    assert field(flt, "TransportVelocity", 0)[..., 0] == approx(1)
    flt.Velocity = ["CELLS", "U"]
    assert field(flt, "TransportVelocity", 0)[..., 0] == approx(2)


def test_blocks_of_any_type_with_patches_and_a_solid(pv, store, messages):
    parts = [meshes.stretched(XS[:8], YS), simplices(box(XS[7:], YS[:6])), box(XS[7:], YS[5:])]
    patch = with_arrays(unstructured(meshes.curvilinear(0 * YS[:, None], YS[:, None])),
                        velocity=lambda *_: (50.0, 0.0, 0.0))
    solid = with_arrays(box(XS, [-0.5, -0.2, -1e-3]), temperature=lambda x, y, z: x)
    source = store.steady(blocks(*(with_arrays(p, velocity=shear) for p in parts), patch, solid))
    flt, age = ages(pv, source)
    x, y, _ = nodes(flt)
    fluid = field(flt, "NodeKind", 8) > 0
    assert np.array_equal(fluid[abs(y) > 2e-3], (y > 0)[abs(y) > 2e-3])
    assert age[fluid] == approx((x / (1 + y))[fluid], abs=0.02)
    assert messages.warnings == []


@pytest.mark.parametrize("turn", [np.eye(3), TILT])
def test_voxels_keep_their_lattice_and_the_result_of_their_image(pv, store, turn):
    spacing = (0.5, 0.25, 0.4)
    x, y, z = coordinates((20, 12, 8), spacing)
    fluid = (y <= 1.5) | (x >= 4)

    def velocity(*xyz):
        along, across, _ = turn.T @ xyz
        return tuple(np.outer(turn[:, 0], 1 + 0.3 * np.sin(along + across)))

    mesh = keep_cells(meshes.curvilinear(x, y, z, turn),
                      lambda *xyz: ((turn.T @ xyz)[1] < 1.5) | ((turn.T @ xyz)[0] > 4))
    flt, age = ages(pv, store.steady(with_arrays(mesh, velocity=velocity)), CheckResult=0)
    assert np.array(nodes(flt)) == approx(np.tensordot(turn, [x, y, z], 1), abs=1e-9)
    assert "own lattice; 0% of the mesh's 1183 cells" in report(flt, 8)["Grid"]
    same = image(x.shape, spacing, velocity=(1 + 0.3 * np.sin(x + y), 0, 0), FluidMask=fluid)
    assert age == approx(ages(pv, store.steady(same), CheckResult=0)[1], abs=1e-4)


def test_a_tilted_plane(pv, store, messages):
    def velocity(*xyz):
        return tuple(np.outer(TILT[:, 0], 1 + (TILT.T @ xyz)[1]))

    mesh = with_arrays(simplices(box(XS, YS, turn=TILT, kind=np.float32)), velocity=velocity)
    flt, age = ages(pv, store.steady(mesh), Resolution=200, Scheme="Pathlines")
    x, y, z = np.tensordot(TILT.T, nodes(flt), 1)
    assert age.ndim == 2 and z == approx(0, abs=1e-5)
    middle = (abs(y - 0.5) < 0.35) & (x > 0.1) & (x < 3.9)
    assert age[middle] == approx((x / (1 + y))[middle], abs=0.03)


def test_a_very_long_channel_is_not_taken_for_a_line(pv, store):
    mesh = with_arrays(unstructured(box(1e4 * XS, YS)), velocity=shear)
    flt = pv.FCTransport(Input=store.steady(mesh), Mode="Residence Time")
    assert field(flt, "velocity", 0)[..., 0] == approx(1 + nodes(flt)[1])


@pytest.mark.parametrize("cells, flag", [(False, 2), (True, 32), (True, 8)])
def test_what_is_hidden_or_of_a_lower_dimension_is_left_out(pv, store, cells, flag):
    """A hidden point takes the cells round it."""
    mesh = with_arrays(unstructured(box(XS, YS), box(2 * XS, [0.5])), velocity=shear)
    edge = YS[8] if cells else YS[7]
    with_arrays(mesh, cells, vtkGhostType=lambda x, y, z: (flag * (y >= YS[8])).astype(np.uint8))
    flt, age = ages(pv, store.steady(mesh))
    x, y, _ = nodes(flt)
    assert (x.max(), y.max()) == approx((4, edge)) and age == approx(x / (1 + y), abs=0.02)


def test_a_line(pv, store):
    flt, age = ages(pv, store.steady(with_arrays(meshes.stretched(XS), velocity=shear)))
    assert age == approx(nodes(flt)[0], abs=0.01)


@pytest.mark.parametrize("scheme", ["Bounded", "Pathlines"])
def test_poiseuille_flow_in_a_tilted_pipe_of_tetrahedra(pv, store, scheme):
    flt, _ = ages(pv, store.steady(meshes.pipe()), 16, Scheme=scheme, CheckResult=0)
    fluid, (s, radius) = field(flt, "NodeKind", 16) > 0, meshes.in_pipe(flt, 16)
    assert fluid[(radius < 0.97) & (s > 0) & (s < 10)].all() and not fluid[radius > 1.01].any()
    errors = meshes.pipe_errors(flt, 16)
    # The age is singular at the wall, and Bounded scatters from node to node because of it.
    assert (errors.mean() if scheme == "Bounded" else errors.max()) < 0.03


def test_the_resolution_and_the_report(pv, store):
    source = store.steady(with_arrays(meshes.stretched(XS, YS), velocity=shear))
    flt = pv.FCTransport(Input=source)
    assert "at a Resolution of 64, picked from the mesh" in report(flt, 0)["Grid"]
    flt.Resolution = 41
    data = output(flt, 0)
    (nx, ny, _), (dx, dy, _) = data.GetDimensions(), data.GetSpacing()
    finer = (np.diff(XS)[:, None] < 0.99 * dx) | (np.diff(YS) < 0.99 * dy)
    assert nx == 41 and report(flt, 0)["Grid"] == (
        f"41 x {ny} nodes, 0.1 x {dy:.3g} apart, at a Resolution of 41, as chosen; "
        f"{100 * finer.mean():.3g}% of the mesh's 200 cells are finer.")
    flt.Refinement = 2
    assert nodes(flt)[0].shape == (81, 2 * ny - 1)
    assert field(flt, "velocity", 0)[..., 0] == approx(1 + nodes(flt)[1])


def test_a_thin_layer_does_not_make_the_grid_huge(pv, store):
    layered = np.concatenate([[0], np.geomspace(1e-7, 1, 150)])
    source = store.steady(with_arrays(meshes.stretched(np.linspace(0, 4, 101), layered),
                                      velocity=shear))
    assert 15000 < output(pv.FCTransport(Input=source), 0).GetNumberOfPoints() < 4.1 * 15000


def test_a_uniform_grid_is_used_as_it_is(pv, store):
    flt = pv.FCTransport(Input=store.steady(image((20, 9), velocity=(1.0, 0.0))), Resolution=50)
    assert output(flt, 0).GetDimensions() == (20, 9, 1) and "Grid" not in report(flt, 0)


def test_a_mask_keeps_its_outline(pv, store):
    coarse = np.array([0, 1, 2.5, 4])
    mesh = with_arrays(meshes.stretched(coarse, YS), velocity=lambda *_: (1.0, 0.0, 0.0))
    mesh = with_arrays(mesh, True, region=lambda x, y, z: 1.0 * (x > 2.5))
    flt, age = ages(pv, store.steady(mesh), RegionMask=["CELLS", "region"])
    assert age[-1] == approx(1.5, abs=0.07)


@pytest.mark.parametrize("composite", [False, True])
def test_a_selection_of_cells(pv, store, composite):
    parts = [with_arrays(unstructured(box(xs, YS)), velocity=shear) for xs in (XS[:11], XS[10:])]
    source = store.steady(blocks(*parts) if composite else unstructured(*parts))
    spot = pv.servermanager.sources.LocationSelectionSource(Locations=[2.1, 0.55, 0],
                                                            FieldType="CELL")
    flt = pv.FCTransport(Input=source, DyeSource="Selection", Selection=spot, Resolution=90)
    x, y, _ = nodes(flt)
    dye = field(flt, "Dye", 0)
    near = (abs(x - (XS[10] + XS[11]) / 2), abs(y - (YS[5] + YS[6]) / 2))
    margin = np.maximum(near[0] - np.diff(XS)[10] / 2, near[1] - np.diff(YS)[5] / 2)
    assert np.all(dye[margin < -1e-3] == 1) and np.all(dye[margin > 1e-3] == 0) and dye.any()


def test_a_series_on_a_fixed_mesh(pv, store):
    frames = [with_arrays(simplices(wavy()), velocity=lambda x, y, z: (t, 0.0, 0.0))
              for t in (0.0, 0.5, 1, 1.5, 2)]
    flt = pv.FCTransport(Input=store.series(frames, [0, 0.5, 1, 1.5, 2]), Mode="Residence Time")
    x = nodes(flt)[0]
    assert field(flt, "ResidenceTime", 2)[x < 1.5] == approx(2 - np.sqrt(4 - 2 * x[x < 1.5]),
                                                             abs=0.02)
    assert field(flt, "velocity", 0.5)[..., 0] == approx(0.5)


def piston(height):
    return with_arrays(unstructured(box(XS, height * YS)), velocity=lambda *_: (1.0, 0.0, 0.0))


def test_the_grid_holds_every_frame_of_a_mesh_that_moves(pv, store, messages):
    heights = [1, 1.1, 1.5, 1.2, 1, 0.8, 1]
    flt = pv.FCTransport(Input=store.series(map(piston, heights), range(7)), Mode="Both")
    y = nodes(flt)[1]
    assert y.max() == approx(1.5) and report(flt, 0)["Grid"].endswith("; it moves.")
    for time in 0, 2, 5, 1:
        fluid = field(flt, "NodeKind", time) > 0
        assert fluid[y <= heights[time]].all() and not fluid[y > heights[time] + 1e-3].any()
    assert not [text for text in messages.warnings if "grid" in text and "probe" not in text]


def test_a_mesh_that_leaves_the_grid_is_warned_of(pv, store, messages):
    flt = pv.FCTransport(Input=store.series(map(piston, [1, 1, 1.5, 1, 1, 1, 1]), range(7)))
    output(flt, times(flt)[-1])
    assert any("In frame 2 the mesh has moved out" in text for text in messages.warnings)


@pytest.mark.parametrize("xs", [XS, 1 + graded(2, 14)], ids=["alike", "overset"])
@pytest.mark.parametrize("factor", [1, 1.3])
def test_blocks_that_overlap_are_warned_of_if_they_differ(pv, store, messages, xs, factor):
    other = with_arrays(box(xs, YS), velocity=lambda x, y, z: (factor * (1 + y), 0.0, 0.0))
    ages(pv, store.steady(blocks(with_arrays(box(XS, YS), velocity=shear), other)), 1)
    assert any("Cells of the mesh overlap" in text for text in messages.warnings) == (factor != 1)


def test_a_wedge_asks_for_axisymmetric(pv, store, messages):
    x, r, side = np.meshgrid(XS, YS, [-1, 1], indexing="ij")
    wedge = with_arrays(unstructured(meshes.curvilinear(x, r, 0.04 * r * side)), velocity=shear)
    source = store.steady(wedge)
    flt, age = ages(pv, source, Axisymmetric=1)
    assert age == approx(nodes(flt)[0] / (1 + nodes(flt)[1]), abs=0.02) and not messages.warnings
    ages(pv, source)
    assert "turn on Axisymmetric" in messages.warnings[0]


def scattered():
    data = vtkPolyData()
    data.SetPoints(box(XS, YS).GetPoints())
    return data


def with_nan():
    x, y = np.meshgrid(XS, YS, indexing="ij")
    x[3, 3] = np.nan
    return meshes.curvilinear(x, y)


@pytest.mark.parametrize("make, settings, words", [
    (scattered, {}, "no cells"),
    (lambda: meshes.curvilinear(*np.meshgrid(XS, YS), np.sin(XS)), {}, "curved surface"),
    (with_nan, {}, "Point 66 of the mesh is at (nan"),
    (lambda: unstructured(box(0 * XS, 0 * YS)), {}, "collapsed"),
    (lambda: box(XS, YS, ZS), {"Resolution": 10**6}, "lower Resolution"),
    (lambda: box(XS, YS / 100, turn=TILT), {"Resolution": 6}, "higher Resolution")])
def test_what_cannot_be_sampled_is_refused(pv, store, messages, make, settings, words):
    flt = pv.FCTransport(Input=store.steady(with_arrays(make(), velocity=shear)), **settings)
    assert output(flt).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert words in error
