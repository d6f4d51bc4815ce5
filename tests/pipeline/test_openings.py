"""Vessels that end inside the box, and bodies that only look as if they did."""
import numpy as np
import pytest
from scipy.ndimage import binary_dilation

from domains import near
from grids import coordinates, field, image

INFLOW, OUTFLOW = 2, 3


class Pipe:
    """Poiseuille flow at an angle to every axis, 18 cells across, with NaN outside."""

    def __init__(self, direction, length=30):
        self.axis = np.array(direction) / np.linalg.norm(direction)
        self.shape = tuple(int(length * a + 18 * np.sqrt(1 - a * a)) + 6 for a in np.abs(self.axis))
        position = np.array(coordinates(self.shape, 1, 0.7 - np.array(self.shape) / 2))
        along = np.tensordot(self.axis, position, 1)
        self.radius = np.sqrt(np.maximum((position ** 2).sum(axis=0) - along ** 2, 0))
        self.along, self.length = along + length / 2, length
        self.fluid = (self.radius < 9) & (np.abs(along) <= length / 2)
        self.speed = np.where(self.fluid, 1 - (self.radius / 9) ** 2, np.nan)

    def frame(self, scale=1.0, noise=0.0, **more):
        rng = np.random.default_rng(0)
        velocity = tuple(scale * a * self.speed + noise * rng.normal(size=self.shape)
                         for a in self.axis)
        return image(self.shape, velocity=velocity, **more)


@pytest.mark.parametrize("direction", [(1, 0.45, 0.3), (1, 1, 1), (1, 0.6)])
def test_residence_time_in_a_tilted_pipe(pv, store, messages, direction):
    """The mask gives the inlet's place to within a cell, and so the way that the fluid has come."""
    pipe = Pipe(direction)
    source, core = store.steady(pipe.frame()), pipe.fluid & (pipe.radius < 4.5) & (pipe.along > 10)
    for scheme, norm in ({}, np.mean), ({"Scheme": "Pathlines"}, np.max):
        flt = pv.FCTransport(Input=source, Mode="Residence Time", **scheme)
        assert norm(np.abs(field(flt, "ResidenceTime", 70) * pipe.speed - pipe.along)[core]) <= 1
    assert not messages.warnings


@pytest.mark.parametrize("noise", [0, 0.03])
def test_only_the_ends_are_openings(pv, store, noise):
    """An end is the fluid with a neighbour beyond the pipe's length. Where the flow stands out of
    the noise, it is found as well as domains.py asks: to within two nodes."""
    pipe = Pipe((1, 0.45, 0.3))
    kinds = field(pv.FCTransport(Input=store.steady(pipe.frame(noise=noise))), "NodeKind", 0)
    plain = pipe.speed > 4 * noise
    for kind, depth in (INFLOW, pipe.along), (OUTFLOW, pipe.length - pipe.along):
        end = pipe.fluid & binary_dilation(depth < 0)
        assert np.all(kinds[plain & end] == kind)
        assert not np.any(kinds[plain & ~near(end, 2)] == kind)
        assert depth[kinds == kind].max() < pipe.radius[pipe.fluid].max()


@pytest.mark.parametrize("named", [False, True])
def test_openings_follow_a_flow_that_reverses(pv, store, named):
    pipe = Pipe((1, 0.6))
    ends = pipe.fluid & ((pipe.along < 1) | (pipe.along > 29))
    frames = [pipe.frame(scale, **({"InflowMask": ends} if named else {})) for scale in (0, 1, -1)]
    flt = pv.FCTransport(Input=store.series(frames, [0, 10, 20]), DyeSource="Whole Inflow")
    assert pipe.along[field(flt, "NodeKind", 5) == INFLOW].max() < 3
    assert pipe.along[field(flt, "NodeKind", 18) == INFLOW].min() > 27
    assert field(flt, "Dye", 12)[pipe.fluid & (pipe.radius < 3) & (pipe.along < 3)].min() > 0.9


def test_an_inflow_mask_replaces_the_search(pv, store):
    pipe = Pipe((1, 0.6))
    across = pipe.fluid & (np.abs(pipe.along - 10) < 1)
    flt = pv.FCTransport(Input=store.steady(pipe.frame(slice=across)), InflowMask="slice")
    assert np.array_equal(field(flt, "NodeKind", 0) >= INFLOW, across)


def test_the_search_can_be_switched_off(pv, store, messages):
    flt = pv.FCTransport(Input=store.steady(Pipe((1, 0.6)).frame()), Mode="Residence Time",
                         FindOpenings=0)
    assert field(flt, "NodeKind", 0).max() == 1
    warning, = messages.warnings
    assert "no inflow" in warning and "Inflow Mask" in warning


@pytest.mark.parametrize("radius", [2.5, 4, 8, 20])
@pytest.mark.parametrize("masked", [1, 1.25])
@pytest.mark.parametrize("bottom", [-35.5, 0])
def test_slip_round_a_cylinder_is_no_opening(pv, store, radius, masked, bottom):
    """Also with a mask drawn generously, and for half a cylinder on the box's floor."""
    x, y = coordinates((90, 72), 1, (-44.3, bottom))
    z = x + 1j * y
    masked = min(masked * radius, radius + 1)
    conjugate = np.where(np.abs(z) < masked, np.nan, 1 - radius ** 2 / z ** 2)
    data = image(x.shape, velocity=(conjugate.real, -conjugate.imag))
    kinds = field(pv.FCTransport(Input=store.steady(data)), "NodeKind", 0)
    assert kinds[1:-1, 1:-1].max() == 1 and np.all(kinds[0] == INFLOW)


def test_a_source_in_a_masked_centre_is_an_opening(pv, store):
    x, y = coordinates((50, 50), 1, -24.5)
    r = np.where(np.hypot(x, y) < 8, np.nan, np.hypot(x, y))
    flt = pv.FCTransport(Input=store.steady(image(x.shape,
                                                  velocity=(8 * x / r ** 2, 8 * y / r ** 2))),
                         Mode="Residence Time", Duration=60)
    ring = (r > 18) & (r < 22)
    # The fluid left the radius r0 at the time (r² - r0²) / 16 ago. The mask gives r0 to a cell.
    starts = np.sqrt(r[ring] ** 2 - 16 * field(flt, "ResidenceTime", 60)[ring])
    assert np.abs(starts - 8).mean() <= 1


@pytest.mark.parametrize("shape", [(40, 40), (16, 16, 16)])
@pytest.mark.parametrize("solid", [0.1, 0.3])
@pytest.mark.parametrize("mean", [0, 2])
def test_noise_in_a_random_mask_makes_no_opening(pv, store, shape, solid, mean):
    rng = np.random.default_rng(0)
    data = image(shape, velocity=tuple(rng.normal(mean, 1, (3,) + shape)),
                 FluidMask=rng.random(shape) > solid)
    flt = pv.FCTransport(Input=store.steady(data), Boundaries=["Wall"] * 6)
    assert field(flt, "NodeKind", 0).max() == 1


@pytest.mark.parametrize("speed, asks", [(0.2, True), (0.8, False)])
def test_a_weak_flow_out_of_a_wall_is_asked_about(pv, store, messages, speed, asks):
    x, y = coordinates((61, 41))
    across = speed * np.exp(-((x - 30) / 6)**4)
    source = store.steady(image(x.shape, velocity=(np.clip((y - 8) / 10, 0, 1), across, 0.0),
                                FluidMask=y > 5))
    flt = pv.FCTransport(Input=source, Mode="Residence Time")
    assert field(flt, "NodeKind", 0)[30, 6] == 2
    assert sum("through the solid at (30, 6, 0)" in text for text in messages.warnings) == asks
    flt.FindOpenings = 0
    assert field(flt, "NodeKind", 0)[30, 6] == 1 and len(messages.warnings) == asks
