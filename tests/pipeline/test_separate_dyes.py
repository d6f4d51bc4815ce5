"""One dye per point, and their colours."""
import itertools

import numpy as np
import pytest
from pytest import approx

from grids import coordinates, field, image, output

POINTS = [[6, 8, 0], [6, 22, 0], [20, 8, 0]]


@pytest.fixture
def inject(pv, store):
    """In a unit flow along x, the third point lies in the first one's streak."""
    source = store.steady(image((41, 31), velocity=(1.0, 0.0, 0.0)))
    return lambda points, **more: pv.FCTransport(
        Input=source, InjectionPoints=sum(points, []), InjectionRadius=2.5, Duration=30, **more)


def names(transport):
    arrays = output(transport).GetPointData()
    return {arrays.GetArrayName(i) for i in range(arrays.GetNumberOfArrays())}


def test_each_dye_is_that_of_its_point_alone_and_dye_is_that_of_all(inject):
    points = POINTS[:2]
    separate = inject(points, SeparateDyes=1, Diffusivity=0.05)
    for i, point in enumerate(points):
        alone = field(inject([point], Diffusivity=0.05), "Dye", 20)
        assert field(separate, f"Dye_{i}", 20) == approx(alone, abs=1e-9)
    together = field(inject(points, Diffusivity=0.05), "Dye", 20)
    assert field(separate, "Dye", 20) == approx(together, abs=1e-9)


def test_a_puff_of_each_dye_moves_with_the_flow(inject):
    separate = inject(POINTS[:2], SeparateDyes=1, InjectionDuration=4)
    x, y = coordinates((41, 31))
    for i, (x0, y0, _) in enumerate(POINTS[:2]):
        dye = field(separate, f"Dye_{i}", 20)
        # The middle of the puff left at time 2.
        assert np.average(x, weights=dye) == approx(x0 + 18, abs=0.5)
        assert np.average(y, weights=dye) == approx(y0, abs=1e-6)


def test_inks_differ_on_white_and_darken_where_they_mix(inject):
    colour = field(inject(POINTS, SeparateDyes=1), "DyeColor", 30).astype(int)
    first, second, mixed = colour[14, 8], colour[14, 22], colour[28, 8]
    assert list(colour[20, 15]) == [255, 255, 255]
    for one, other in itertools.combinations((first, second, mixed, colour[20, 15]), 2):
        assert abs(one - other).max() > 40
    assert (mixed <= first).all()


def test_the_arrays_come_only_with_points(inject):
    transport = inject(POINTS, SeparateDyes=1)
    extra = {"Dye_0", "Dye_1", "Dye_2", "DyeColor"}
    assert extra <= names(transport) and "Dye_3" not in names(transport)
    transport.DyeSource = "Whole Inflow"
    assert not extra & names(transport)
