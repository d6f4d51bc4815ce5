"""The rest of the paper's equation: its own scheme, AB4, variable D, boundaries, axisymmetry and
moving walls."""
import numpy as np
import pytest

import problems
from grids import coordinates, field, image, output
from problems import ball, carried

METHODS = [dict(Scheme=scheme, Integrator=integrator)
           for scheme in ("Bounded", "Spectral") for integrator in ("RK4", "AB4")]
methods = pytest.mark.parametrize("method", METHODS, ids=lambda m: "-".join(m.values()))


@methods
def test_rotating_gaussian(store, method):
    before, after = problems.rotate(store, 40, problems.gaussian, **method)
    assert np.abs(after - before).mean() <= 1e-5


@methods
def test_fourth_order_in_time_from_the_first_step(pv, store, method):
    """On a periodic grid a sine has no error in space."""
    x, = coordinates((16,))
    frames = [image(x.shape, velocity=(u, 0.0), c=0.5 + 0.3 * np.sin(np.pi * x / 8))
              for u in (0.4, 1.0)]
    exact = 0.5 + 0.3 * np.exp(-0.01 * (np.pi / 8) ** 2 * 16) * np.sin(np.pi * (x - 0.7 * 16) / 8)
    errors = []
    for courant in (0.6, 0.3):
        flt = pv.FCTransport(Input=store.series(frames, [0, 16]), DyeSource="None", InitialDye="c",
                             Boundaries=["Periodic"] * 6, Diffusivity=0.01, Courant=courant,
                             Precision="Double", **method)
        errors.append(np.abs(field(flt, "Dye", 16) - exact).max())
    assert np.log2(errors[0] / errors[1]) > 3.8


@methods
@pytest.mark.parametrize("diffusivity", [0, 0.3, 30])
def test_stable_at_the_largest_courant_number(pv, store, method, diffusivity):
    data = image((200,), velocity=(1.0, 0.0), c=np.random.default_rng(0).random(200))
    time = 1000 / (1 + diffusivity)
    dye = carried(store, data, time, Courant=0.9, Diffusivity=diffusivity, **method)
    assert np.abs(np.diff(dye, 2)).max() < 0.02


def test_spectral_stops_when_it_diverges(pv, store, messages):
    rng = np.random.default_rng(0)
    data = image((40, 40), velocity=tuple(rng.normal(0.2, 1, (2, 40, 40))))
    flt = pv.FCTransport(Input=store.steady(data), Scheme="Spectral", Duration=200)
    assert output(flt, 200).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert "diverged" in error and "Bounded" in error
    flt.Scheme = "Bounded"
    assert field(flt, "Dye", 200).max() == 1


@methods
def test_diffusivity_that_varies_in_space(pv, store, method):
    """At rest between a source and a sink, the flux D c' is the same everywhere."""
    x, = coordinates((21,), 0.05)
    data = image(x.shape, 0.05, velocity=(0.0, 0.0), D=1 + 3 * x, inlet=x == 0, c=1 - x)
    flt = pv.FCTransport(Input=store.steady(data), DyeSource="Inlet Mask", InletMask="inlet",
                         InitialDye="c", DiffusivityArray="D", Boundaries=["Inflow"] * 6,
                         Duration=0.5, **method)
    assert field(flt, "Dye", 0.5) == pytest.approx(1 - np.log(1 + 3 * x) / np.log(4), abs=2e-3)


@methods
def test_diffusivity_that_varies_in_time(pv, store, method):
    position = coordinates((48, 40))
    frames = [image((48, 40), velocity=(0.5, 0.0), D=d, c=ball(position, (18, 20), 3, 0, 0))
              for d in (0.0, 0.6, 0.2)]
    flt = pv.FCTransport(Input=store.series(frames, [0, 4, 10]), DyeSource="None", InitialDye="c",
                         DiffusivityArray="D", **method)
    exact = ball(position, (23, 20), 3, (0.3 * 4 + 0.4 * 6) / 10, 10)
    assert field(flt, "Dye", 10) == pytest.approx(exact, abs=3e-5)


@methods
@pytest.mark.parametrize("shape", [(32, 27), (31, 2)])
def test_periodic_boundaries(store, method, shape):
    x, y = coordinates(shape)

    def wave(t):
        across = np.cos(2 * np.pi * (y - 0.4 * t) / shape[1]) if shape[1] > 2 else 1
        return 0.5 + 0.4 * np.sin(2 * np.pi * (x + t) / shape[0]) * across

    data = image(shape, velocity=(-1.0, 0.4), c=wave(0))
    assert carried(store, data, 50, Boundaries=["Periodic"] * 6, **method) == pytest.approx(
        wave(50), abs=1e-4)


@pytest.mark.parametrize("scheme", ["Bounded", "Spectral"])
def test_a_wall_on_a_periodic_line_is_met_across_the_seam(store, scheme):
    x, = coordinates((60,))
    data = image(x.shape, velocity=(0.0, 0.0), FluidMask=x != 20,
                 c=0.5 + 0.5 * np.cos(np.pi * ((x - 20.5) % 60) / 59))
    exact = 0.5 + 0.5 * np.exp(-(np.pi / 59) ** 2 * 200) * np.cos(np.pi * ((x - 20.5) % 60) / 59)
    dye = carried(store, data, 200, Boundaries=["Periodic"] * 6, Diffusivity=1, Scheme=scheme)
    assert dye[x != 20] == pytest.approx(exact[x != 20], abs=1e-3)


@pytest.mark.parametrize("scheme", ["Bounded", "Spectral"])
def test_each_kind_of_box_face(pv, store, scheme):
    source = store.steady(image((30,), velocity=(1.0, 0.0)))

    def age(low, high):
        flt = pv.FCTransport(Input=source, Mode="Residence Time", Duration=60, Scheme=scheme,
                             Diffusivity=1, Boundaries=[low, high])
        return field(flt, "ResidenceTime", 60)

    x = np.arange(30)
    assert age("Inflow", "Outflow") == pytest.approx(x - np.exp(x - 29), abs=0.1)
    assert age("Automatic", "Inflow") == pytest.approx(x - 29 * np.exp(x - 29), abs=0.6)
    assert age("Wall", "Automatic") == pytest.approx(np.full(30, 60))
    assert age("Outflow", "Outflow") == pytest.approx(np.full(30, 60))


@methods
@pytest.mark.parametrize("first_radius", [0, 0.5, -32])
def test_a_ball_on_the_axis(store, method, first_radius):
    assert problems.ball_on_the_axis(store, first_radius, **method) <= 2e-3


@pytest.mark.parametrize("method", [{}, *METHODS[:2]], ids=["default", "RK4", "AB4"])
def test_a_moving_wall_keeps_two_chambers_apart(pv, store, method):
    x, y = coordinates((40, 30))

    def side(k):
        return x - np.round(20 + 6 * np.sin(k / 8) + y / 4)

    frames = [image(x.shape, velocity=(0.75 * np.cos(k / 8), 0.0), FluidMask=side(k) != 0,
                    c=(side(0) < 0) * (0.6 + 0.2 * np.sin(y))) for k in range(40)]
    flt = pv.FCTransport(Input=store.series(frames, range(40)), Mode="Both", DyeSource="None",
                         InitialDye="c", Diffusivity=0.1, Boundaries=["Wall"] * 6, **method)
    for k in range(40):
        dye, age = field(flt, "Dye", k), field(flt, "ResidenceTime", k)
        assert np.array_equal(field(flt, "NodeKind", k), side(k) != 0)
        assert dye[side(k) < 0].min() >= 0.39 and dye.max() <= 0.81
        assert dye[side(k) >= 0].max() < 1e-13
        assert age[side(k) != 0] == pytest.approx(k)


@pytest.mark.parametrize("scheme", ["Automatic", "Bounded"])
def test_a_piston_is_not_an_inlet(pv, store, scheme):
    x, _ = coordinates((60, 12))
    frames = [image(x.shape, velocity=(1.0, 0.0), FluidMask=x > 5 + k / 2) for k in range(21)]
    flt = pv.FCTransport(Input=store.series(frames, np.arange(21) / 2), Mode="Residence Time",
                         Scheme=scheme)
    assert field(flt, "ResidenceTime", 10)[x > 15] == pytest.approx(10)


@pytest.mark.parametrize("scheme", ["Bounded", "Spectral"])
@pytest.mark.parametrize("points", [10, 20])
def test_the_error_is_flat_in_distance(store, scheme, points):
    (_, near), (on_the_way, far) = (
        problems.travel(store, points, widths, Scheme=scheme, Courant=0.1) for widths in (5, 30))
    assert far <= 1.2 * near and on_the_way < 1e-3 * (10 / points) ** 4


@pytest.mark.parametrize("scheme", ["Bounded", "Spectral"])
def test_the_error_of_a_peak_that_leaves_is_that_of_the_continuation(store, scheme):
    """FC(Gram) continues a line by the quartic through its last five nodes. That misses the next
    node by the fifth difference, which falls with the fifth power of the spacing."""
    points = np.array([10, 20, 40])
    errors = np.array([problems.travel(store, n, 5, Scheme=scheme, Courant=0.1)[1] for n in points])
    misses = [np.abs(np.diff(ball([np.arange(-n, n) / n], [0], 1 / 6, 0, 0), 5)).max()
              for n in points]
    assert np.all(errors < misses)
    assert np.all(np.log2(errors[:-1] / errors[1:]) > 4)
