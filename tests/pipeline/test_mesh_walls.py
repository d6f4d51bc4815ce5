"""What a grid that is too coarse would do to a mesh's walls and vessels."""
import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel

import meshes
from grids import field, output, report
from meshes import box, graded, keep_cells, simplices, unstructured, with_arrays

XS = graded(4, 25, 0.5)


def spread_across(pv, source, **settings):
    """Dye comes in at one point of the lower channel, and diffuses. The most in the upper one."""
    flt = pv.FCTransport(Input=source, InjectionPoints=[1, 0.6, 0], InjectionRadius=0.15,
                         Diffusivity=0.05, Duration=3, **{"Resolution": 40, **settings})
    dye = field(flt, "Dye", 3).ravel(order="F")
    assert dye.max() == 1
    return dye[meshes.positions(output(flt, 3))[1] > 1.15].max()


def no_slip(x, y, z):
    return np.where(y < 1, y * (1 - y), (y - 1) * (2.1 - y)), 0.0, 0.0


def two_channels(gap, lower, upper, depth=()):
    below, above = np.linspace(0, 1, 9), np.linspace(1 + gap, 2.1, 9)
    return unstructured(with_arrays(box(XS, below, *depth), velocity=lower),
                        with_arrays(box(XS, above, *depth), velocity=upper))


def plug(speed):
    return lambda *_: (speed, 0.0, 0.0)


BAFFLES = {
    "a slit": lambda: two_channels(0.01, plug(1.0), plug(1.0)),
    "a slit in a volume": lambda: simplices(two_channels(0.01, plug(1.0), plug(1.0),
                                                         [graded(0.5, 4) - 0.25])),
    "no thickness, no slip": lambda: two_channels(0, no_slip, no_slip),
    "no thickness, a jump": lambda: two_channels(0, plug(1.0), plug(-0.5)),
    "shared points at rest": lambda: with_arrays(unstructured(
        box(XS, np.r_[0:1:9j, 1.1:2.1:8j], [-0.1, 0.1])), velocity=no_slip)}


@pytest.mark.parametrize("kind", BAFFLES)
def test_a_baffle_is_kept_closed_and_warned_of(pv, store, messages, kind):
    assert spread_across(pv, store.steady(BAFFLES[kind]())) == 0
    assert any("baffle" in text and "Resolution" in text for text in messages.warnings)


@pytest.mark.parametrize("kind", [
    "TRIANGLE", "QUAD", "QUADRATIC_TRIANGLE", "QUADRATIC_QUAD", "LAGRANGE_TRIANGLE",
    "BEZIER_QUADRILATERAL", "TETRA", "HEXAHEDRON", "WEDGE", "PYRAMID", "PENTAGONAL_PRISM",
    "HEXAGONAL_PRISM", "QUADRATIC_TETRA", "QUADRATIC_HEXAHEDRON", "QUADRATIC_WEDGE",
    "QUADRATIC_PYRAMID", "LAGRANGE_HEXAHEDRON", "BEZIER_TETRAHEDRON", "POLYHEDRON",
    "CONVEX_POINT_SET", "LAGRANGE_WEDGE", "BEZIER_WEDGE"])
def test_a_slit_is_closed_between_cells_of_any_type(pv, store, messages, kind):
    """It lies halfway between two rows of the grid, and the lower is made solid."""
    number = getattr(vtkCommonDataModel, f"VTK_{kind}")
    parts = [meshes.cubes(number, (4, 2, 2), (0, y, 0)) for y in (0, 2.03)]
    mesh = meshes.blocks(*(with_arrays(part, velocity=plug(1.0)) for part in parts))
    flt = pv.FCTransport(Input=store.steady(mesh), Resolution=12, Mode="Residence Time")
    fluid = np.moveaxis(field(flt, "NodeKind", 0) > 0, 1, -1)
    assert np.all(fluid == (np.arange(12) != 5))


def test_a_slit_that_the_grid_holds_needs_no_warning(pv, store, messages):
    source = store.steady(two_channels(0.06, plug(1.0), plug(1.0)))
    assert spread_across(pv, source, Resolution=100) == 0 and messages.warnings == []


@pytest.mark.parametrize("velocity", [plug(1.0), lambda x, y, z: (y - 1, 0.0, 0.0)])
def test_a_seam_between_blocks_is_no_baffle(pv, store, messages, velocity):
    assert spread_across(pv, store.steady(two_channels(0, velocity, velocity))) > 0.05
    assert messages.warnings == []


def test_a_slanted_baffle_is_tight(pv, store, messages):
    x, y = np.meshgrid(XS, np.linspace(0, 1, 9), indexing="ij")
    parts = [meshes.curvilinear(x, y * (0.5 + x / 4)),
             meshes.curvilinear(x, 2 - y * (1.495 - x / 4))]
    flt = pv.FCTransport(Input=store.steady(with_arrays(unstructured(*parts), velocity=plug(0.0))),
                         InjectionPoints=[3, 0.3, 0], Diffusivity=1, Duration=2)
    x, y, _ = meshes.positions(output(flt, 2))
    dye = field(flt, "Dye", 2).ravel(order="F")
    assert not dye[y > 0.5 + x / 4].any() and dye[(y < 0.4 + x / 4)].min() > 0


def test_a_cylinder_in_an_o_grid_has_no_thin_wall(pv, store, messages):
    radius, angle = np.meshgrid(np.geomspace(1, 6, 30), np.linspace(0, 2 * np.pi, 81))

    def potential(x, y, z):
        conjugate = 1 - 1 / (x + 1j * y) ** 2
        return conjugate.real, -conjugate.imag, 0.0

    mesh = meshes.curvilinear(radius * np.cos(angle), radius * np.sin(angle))
    flt = pv.FCTransport(Input=store.steady(with_arrays(mesh, velocity=potential)))
    r = np.hypot(*meshes.positions(output(flt, 0))[:2])
    fluid = field(flt, "NodeKind", 0).ravel(order="F") > 0
    assert fluid[(r > 1) & (r < 5.99)].all() and not fluid[(r < 0.99) | (r > 6.01)].any()
    assert "thin" not in report(flt, 0)["Grid"] and messages.warnings == []


@pytest.mark.parametrize("length, bypass", [(1.5, False), (1.5, True), (0.2, False)])
def test_a_vessel_that_the_grid_closes_off_is_warned_of(pv, store, messages, length, bypass):
    """It joins two chambers, and lies between the rows of the coarse grid."""
    def fluid(x, y, z):
        return (abs(x - 2) > length / 2) | (abs(y - 1.3) < 0.05) | (bypass & (y < 0.4))

    mesh = keep_cells(box(graded(4, 81, 0.1), np.linspace(0, 2, 41)), fluid)
    source = store.steady(with_arrays(mesh, velocity=plug(1.0)))
    flt = pv.FCTransport(Input=source)
    output(flt, 0)
    assert messages.warnings == []
    flt.Resolution = 21
    output(flt, 0)
    assert any("closes off a vessel" in text for text in messages.warnings)


def test_a_narrow_slow_inlet_in_cell_data_stays_open(pv, store):
    def velocity(x, y, z):
        return np.where(abs(y - 0.5) < 0.05, 0.1, 1.0 * (y > 1)), 0.0, 0.0

    mesh = with_arrays(meshes.stretched(XS, np.linspace(0, 2, 41)), True, velocity=velocity)
    flt = pv.FCTransport(Input=store.steady(mesh))
    kinds = field(flt, "NodeKind", 0)[0]
    y = np.linspace(0, 2, len(kinds))
    assert kinds[np.argmin(abs(y - 0.5))] == 2 and np.all(kinds[y < 0.35] == 1)
