"""The default scheme and the bounded one against exact solutions."""
import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.special import erfc, erfcx

import problems
from grids import coordinates, field, image
from problems import ball, carried

schemes = pytest.mark.parametrize("scheme", ["Automatic", "Bounded"])


@schemes
def test_rotating_gaussian(store, scheme):
    before, after = problems.rotate(store, 32, problems.gaussian, Scheme=scheme)
    assert np.abs(after - before).mean() <= 5e-5


@schemes
def test_three_bodies(store, scheme):
    before, after = problems.rotate(store, 101, problems.three_bodies, Scheme=scheme)
    assert np.abs(after - before).mean() <= 1e-2
    assert abs(after.sum() / before.sum() - 1) <= 2e-4
    assert after.min() >= 0 and after.max() <= 1


@schemes
def test_six_turns_of_the_cone(store, scheme):
    before, after = problems.rotate(store, 101, problems.cone, turns=6, Scheme=scheme)
    assert np.sqrt(np.mean((after - before) ** 2)) <= 0.006


@schemes
def test_reversing_vortex(store, scheme):
    before, after = problems.reversing_vortex(store, 128, Scheme=scheme)
    assert np.abs(after - before).mean() <= 3e-5


@pytest.mark.parametrize("degrees", [12, 30, 45])
@pytest.mark.parametrize("scheme, bound", [("Automatic", 0.005), ("Bounded", 0.025)])
def test_tilted_poiseuille_channel(store, degrees, scheme, bound):
    """Paths err only by the interpolated profile, which is within 1 / 24² of the peak speed, and
    the speed there is 3/4 of that or more. The grid has the ripples of a staircase wall."""
    assert problems.tilted_channel(store, degrees, Scheme=scheme).mean() <= bound


@pytest.mark.parametrize("slope", [0, 1])
@pytest.mark.parametrize("scheme", ["Automatic", "Bounded", "Pathlines"])
def test_a_wall_of_one_node_does_not_leak(pv, store, slope, scheme):
    x, y = coordinates((48, 48))
    side = y - slope * x - (0 if slope else 23)
    data = image(x.shape, velocity=(1.0, float(slope)), FluidMask=side != 0,
                 inlet=(side < 0) & (x < 20))
    flt = pv.FCTransport(Input=store.steady(data), DyeSource="Inlet Mask", InletMask="inlet",
                         Diffusivity=0.5, Duration=60, Scheme=scheme)
    dye = field(flt, "Dye", 60)
    assert dye[side == -1].min() > 0.2
    assert dye[side >= 0].max() <= 1e-14


@pytest.mark.parametrize("shape", [(101,), (101, 12), (101, 3, 3)])
@pytest.mark.parametrize("diffusivity", [0.05, 0.01, 0.004])
def test_ogata_banks_front(pv, store, shape, diffusivity):
    u, t = 1.0, 0.3
    x = coordinates(shape, 0.01)[0]
    flt = pv.FCTransport(Input=store.steady(image(shape, 0.01, velocity=(u, 0.0, 0.0))),
                         DyeSource="Whole Inflow", Diffusivity=diffusivity, Duration=t)
    behind, ahead = ((x + sign * u * t) / np.sqrt(4 * diffusivity * t) for sign in (-1, 1))
    exact = (erfc(behind) + np.exp(-behind ** 2) * erfcx(ahead)) / 2
    assert np.abs(field(flt, "Dye", t) - exact).max() <= 1e-2


def test_diffusing_gaussian_in_3d_with_uneven_spacing(store):
    shape, spacing, velocity = (40, 44, 36), (1.0, 0.8, 1.1), np.array([0.6, 0.4, -0.3])
    position, start = coordinates(shape, spacing), np.array([16, 15, 21])
    data = image(shape, spacing, velocity=tuple(velocity), c=ball(position, start, 3, 0, 0))
    exact = ball(position, start + 10 * velocity, 3, 0.15, 10)
    assert np.abs(carried(store, data, 10, Diffusivity=0.15) - exact).max() <= 1e-3


def test_a_closed_box_keeps_its_dye(store):
    x, y = coordinates((40, 30))
    before = ((x < 12) & (y < 9)).astype(float)
    data = image(x.shape, velocity=(0.0, 0.0), c=before)
    # Single precision rounds each value by 6e-8 in each of about a thousand steps, at random.
    for precision, rounding in (("Double", 1e-12), ("Single", 2e-6)):
        walled = carried(store, data, 300, Diffusivity=0.5, Boundaries=["Wall"] * 6,
                         Precision=precision)
        assert walled.sum() == pytest.approx(before.sum(), rel=rounding)
    # With automatic boundaries the box ends at the nodes, which then count for half a cell.
    automatic = carried(store, data, 300, Diffusivity=0.5)
    assert trapezoid(trapezoid(automatic)) == pytest.approx(trapezoid(trapezoid(before)), rel=2e-3)


def test_dye_in_still_fluid_does_not_change(store):
    x, y = coordinates((40, 40))
    before = np.random.default_rng(0).random(x.shape) * (y < 15)
    data = image(x.shape, velocity=(1.0 * (y > 20), 0.0), c=before)
    for precision, stored in (("Double", before), ("Single", np.float32(before))):
        assert np.abs(carried(store, data, 50, Precision=precision) - stored).max() <= 1e-13


def test_velocity_is_interpolated_between_uneven_frames(pv, store):
    x, = coordinates((120,))
    instants, speeds = [2, 3, 7, 15], [0.0, 4.0, -1.0, 5.0]
    frames = [image(x.shape, velocity=(u, 0.0), c=ball([x], [40], 4, 0, 0)) for u in speeds]
    flt = pv.FCTransport(Input=store.series(frames, instants), DyeSource="None", InitialDye="c")
    for t in (2.5, 7, 11.3):
        known = [instant for instant in instants if instant < t] + [t]
        travelled = trapezoid(np.interp(known, instants, speeds), known)
        assert np.abs(field(flt, "Dye", t) - ball([x], [40 + travelled], 4, 0, 0)).max() <= 1e-4


@pytest.mark.parametrize("integrator", ["RK4", "AB4"])
def test_the_front_of_new_fluid_keeps_its_place(pv, store, integrator):
    flt = pv.FCTransport(Input=store.steady(image((101,), velocity=(1.0, 0.0))),
                         Mode="Residence Time", Scheme="Bounded", Integrator=integrator)
    for t in (10, 40, 80, 150):
        assert np.abs(field(flt, "ResidenceTime", t) - np.minimum(np.arange(101), t)).max() < 0.4


def test_removing_the_divergence_conserves_dye(store):
    x, y = coordinates((48, 48), (1, 0.7), (-23.5, -16.45))
    noise = np.random.default_rng(0).normal(0, 0.05, (2,) + x.shape)
    fluid = np.hypot(x, y) < 15
    before = fluid * (x > 6) * 1.0
    data = image(x.shape, (1, 0.7), velocity=(noise[0] - y / 15, noise[1] + x / 15),
                 FluidMask=fluid, c=before)
    gains = [carried(store, data, 60, Scheme="Bounded", RemoveDivergence=remove, FindOpenings=0,
                     CheckResult=0).sum() / before.sum()
             for remove in (0, 1)]
    assert abs(gains[0] - 1) > 1e-3 and abs(gains[1] - 1) < 2e-4
