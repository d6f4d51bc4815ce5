"""Where and when dye enters, and where fluid counts as new."""
import numpy as np
import pytest

from grids import coordinates, field, image, times

SHAPE = (60, 21)


@pytest.fixture
def stream(store):
    x, y = coordinates(SHAPE)
    return store.steady(image(SHAPE, velocity=(1.0, 0.0), edge=(x == 0) & (y < 8),
                              inner=(x == 20) & (y > 12), half=x >= 29.5))


def test_points_cover_their_radius(pv, stream):
    flt = pv.FCTransport(Input=stream, InjectionPoints=[10, 10, 0, 30, 4, 7], InjectionRadius=3)
    x, y = coordinates(SHAPE)
    expected = (np.hypot(x - 10, y - 10) <= 3) | (np.hypot(x - 30, y - 4) <= 3)
    assert np.array_equal(field(flt, "Dye", 0), expected)


def test_a_radius_under_a_cell_still_injects(pv, stream):
    flt = pv.FCTransport(Input=stream, InjectionPoints=[10.4, 9.7, 0], InjectionRadius=1e-6)
    assert np.argwhere(field(flt, "Dye", 0)).tolist() == [[10, 10]]
    assert field(flt, "Dye", 30)[11:30, 10].min() > 0.9


def test_the_default_point_is_upstream_in_the_fluid(pv, store):
    x, y = coordinates(SHAPE)
    data = image(SHAPE, velocity=(-1.0 * (y < 7), 0.0), FluidMask=y < 7)
    flt = pv.FCTransport(Input=store.steady(data))
    assert flt.InjectionPoints[0] > 50 and flt.InjectionPoints[1] < 7
    assert field(flt, "Dye", times(flt)[-1])[0].max() > 0.9


@pytest.mark.parametrize("mask, start, rows",
                         [("edge", 0, slice(0, 8)), ("inner", 20, slice(13, 21))])
def test_inlet_mask(pv, stream, mask, start, rows):
    dye = field(pv.FCTransport(Input=stream, DyeSource="Inlet Mask", InletMask=mask), "Dye", 100)
    expected = np.zeros(SHAPE)
    expected[start:, rows] = 1
    assert np.abs(dye - expected).max() < 0.03


def test_pulses(pv, stream):
    flt = pv.FCTransport(Input=stream, DyeSource="Whole Inflow", InjectionStart=5,
                         InjectionDuration=9, InjectionPeriod=20)
    dye = field(flt, "Dye", 57)[:, 10]
    entered = 57 - np.arange(SHAPE[0])
    phase = (entered - 5) % 20
    assert dye[(entered > 5) & (phase >= 2) & (phase <= 7)].min() > 0.85
    assert dye[(entered < 3) | (phase >= 11) & (phase <= 18)].max() < 0.15
    assert dye.sum() == pytest.approx(27, abs=1)


def test_inflow_follows_a_flow_that_reverses(pv, store):
    frames = [image(SHAPE, velocity=(u, 0.0)) for u in (1.0, 1.0, -1.0, -1.0)]
    flt = pv.FCTransport(Input=store.series(frames, [0, 20, 20.001, 30]), Mode="Both",
                         DyeSource="Whole Inflow")
    assert field(flt, "NodeKind", 10)[[0, 30, -1], 5].tolist() == [2, 1, 3]
    assert field(flt, "NodeKind", 30)[[0, 30, -1], 5].tolist() == [3, 1, 2]
    dye, age = field(flt, "Dye", 30)[:, 5], field(flt, "ResidenceTime", 30)[:, 5]
    assert dye[:8].min() > 0.95 and dye[13:46].max() < 0.05 and dye[53:].min() > 0.95
    x = np.arange(SHAPE[0])
    exact = np.select([x < 10, x < 49], [20 + x, 30], 59 - x)
    error, off_the_jump = np.abs(age - exact), np.abs(x - 49) > 3
    assert error[off_the_jump].mean() < 0.2 and error[13:46].max() < 0.01
    # The kink at x = 10 and the jump of 20 at x = 49 leave ripples of 0.25 and 0.57 on the ramps.
    # The limiter allows whatever stays between a node's neighbours, which differ from it by 1.
    assert error[:13].max() < 0.5 and error[off_the_jump].max() < 1


def test_both_equals_each_alone(pv, stream):
    settings = dict(Input=stream, InjectionPoints=[9, 9, 0], Diffusivity=0.1)
    both = pv.FCTransport(Mode="Both", **settings)
    for mode, name in (("Dye", "Dye"), ("Residence Time", "ResidenceTime")):
        alone = pv.FCTransport(Mode=mode, **settings)
        assert np.array_equal(field(both, name, 17), field(alone, name, 17))
        assert {"Dye", "ResidenceTime"} & set(alone.PointData.keys()) == {name}


@pytest.mark.parametrize("scheme", ["Bounded", "Spectral"])
def test_residence_time_grows_only_in_the_region(pv, stream, scheme):
    flt = pv.FCTransport(Input=stream, Mode="Residence Time", RegionMask="half", Scheme=scheme)
    exact = np.maximum(np.arange(SHAPE[0]) - 29.5, 0)
    assert np.abs(field(flt, "ResidenceTime", 150)[:, 7] - exact).max() < 0.5


def test_rounding_noise_on_a_box_wall_is_not_inflow(pv, store):
    noise = np.random.default_rng(0).normal(0, 1e-7, SHAPE)
    flt = pv.FCTransport(Input=store.steady(image(SHAPE, velocity=(1.0, noise))),
                         DyeSource="Whole Inflow")
    assert np.array_equal(np.unique(np.nonzero(field(flt, "Dye", 0))[0]), [0])


@pytest.mark.parametrize("velocity", [(1.0, 0.3), (1.0, 1.0)])
def test_dye_does_not_travel_upstream(pv, store, velocity):
    flt = pv.FCTransport(Input=store.steady(image((60, 40), velocity=velocity)),
                         InjectionPoints=[25, 15, 0], InjectionRadius=3)
    assert field(flt, "Dye", 80)[:20].max() < 0.005


def test_what_leaves_through_the_outlet_does_not_return_at_the_inlet(pv, store):
    """The continuation joins the two ends of each line."""
    x, y, z = coordinates((41, 19, 19), 1, (0, -9, -9))
    inside = np.hypot(y, z) < 8.7
    swirl = (1.0, -0.13 * z, 0.13 * y)
    source = store.steady(image(x.shape, 1, (0, -9, -9), velocity=swirl, FluidMask=inside))
    flt = pv.FCTransport(Input=source, Mode="Both", InjectionPoints=[12, 4, 0], InjectionRadius=2,
                         Duration=90)
    dye = field(flt, "Dye", 90)
    assert dye[-1].max() > 0.5 and dye[:8].max() < 0.02
    assert np.abs(field(flt, "ResidenceTime", 90) - x)[inside].max() < 0.5
    # The same with dye and clear fluid swapped: a clear streak must not come back either.
    streak = (x > 25) & (np.hypot(y - 4, z) < 3)
    data = image(x.shape, 1, (0, -9, -9), velocity=swirl, FluidMask=inside, c=1.0 * ~streak)
    flt = pv.FCTransport(Input=store.steady(data), DyeSource="Whole Inflow", InitialDye="c")
    assert field(flt, "Dye", 14)[:15][inside[:15]].min() > 0.999
