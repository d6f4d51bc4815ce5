"""The velocity that paths move in between the nodes, and their walls, against exact solutions.

Fields are indexed [x, y, z], with nodes a unit apart unless a test says otherwise.
"""
import warnings

import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.interpolate import RectBivariateSpline
from scipy.sparse.linalg import spsolve

from eddies import Eddy, hill_velocity


def nodes(*shape):
    return np.meshgrid(*(np.arange(n, dtype=float) for n in shape), indexing="ij")


def curl(stream, x, y, small=1e-5):
    return ((stream(x, y + small) - stream(x, y - small)) / (2 * small),
            (stream(x - small, y) - stream(x + small, y)) / (2 * small))


def at_end(fc, velocity, duration, **options):
    options.setdefault("spacing", 1)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "There is no inflow")
        return fc.Transport(tuple(velocity), dims="xyz"[:len(velocity)], mode="Residence Time",
                            scheme="Pathlines", duration=duration, **options).at(duration)


def age(fc, velocity, duration, **options):
    return np.nan_to_num(at_end(fc, velocity, duration, **options)["ResidenceTime"])


def step(share):
    """The stream function of a parabolic profile, as a share of its flow."""
    share = np.clip(share, 0, 1)
    return share**2 * (3 - 2 * share)


# No divergence of its own making

@pytest.mark.parametrize("spacing", [(1, 1), (1.3, 0.8)])
def test_each_node_is_on_its_side_of_the_streamline_round_an_eddy(fc, spacing):
    """ψ = y + 24 exp(−r²/50) has a saddle below its centre, and closed streamlines above that
    saddle's value. Nodes within a hundredth of a cell of it may go either way."""
    def stream(x, y):
        return y + 24 * np.exp(-((x - 33.6)**2 + (y - 24.4)**2) / 50)

    x, y = (h * i for h, i in zip(spacing, nodes(70, 64)))
    line = np.linspace(24.4, 45, 20001)
    saddle = line[np.argmin(np.where(line > 28, stream(33.6, line), np.inf))]
    velocity, above = curl(stream, x, y), stream(x, y) - stream(33.6, saddle)
    clear = np.abs(above) > 0.01 * np.hypot(*velocity)
    trapped = age(fc, velocity, 3000, spacing=spacing) == 3000
    assert np.array_equal(trapped[clear], ((above > 0) & (y < saddle))[clear])


@pytest.mark.parametrize("first_radius", [0, 0.5, 3])
def test_a_ring_keeps_to_its_stream_surface(fc, first_radius):
    """Over many turns a path must stay within a fiftieth of a cell of its surface. The ring is
    lopsided, since in a symmetric one the drifts of its two halves cancel."""
    def stream(x, r):
        a, b = x - 20.3, r - 9
        return r**2 * np.exp(-(a * a + a * b + b * b) / 30) * (1 + 0.6 * np.tanh(a / 3)) / 10

    x, r = nodes(41, 30)
    r += first_radius
    velocity = np.divide(curl(stream, x, np.maximum(r, 1e-3)), np.maximum(r, 1e-3))
    origin = at_end(fc, velocity, 2000, axisymmetric=True, origin=(0, first_radius),
                    compute_origin=True)["Origin"]
    core = stream(x, r) > 0.4 * stream(x, r).max()
    drift = (stream(origin[..., 0], origin[..., 1]) - stream(x, r))[core]
    assert np.abs(drift).mean() < 0.02 * np.hypot(*curl(stream, x, r))[core].mean()


@pytest.mark.parametrize("first_radius", [0, 0.5, -19, -19.5])
@pytest.mark.parametrize("radius", [8.22, 9.15])
def test_no_dye_gets_into_a_ring_vortex(fc, radius, first_radius):
    """Hill's vortex is a ball. The streamlines beside its axis all but touch its surface."""
    x, r = nodes(40, 20) + np.reshape((-19.4, first_radius), (2, 1, 1))
    along, rate = hill_velocity(x, r**2, radius)
    eddy = Eddy((along, rate * r), np.hypot(x, r) < radius, 3000)
    _, dye = eddy.age_and_dye(fc, axisymmetric=True, origin=(0, first_radius))
    assert dye[eddy.within].mean() <= 0.02


def test_a_quadratic_flow_in_space_is_exact(fc):
    def flow(x, y, z):
        return np.array([1 + (x * y - z * z + y * z) / 90, (x * z - y * y / 2 + x * x) / 90,
                         (x * y + y * y) / 90])

    start = np.array(nodes(13, 13, 13)) - 6
    origin = at_end(fc, flow(*start), 2, origin=(-6, -6, -6), compute_origin=True,
                    courant=0.1)["Origin"]
    inner = np.abs(start).max(axis=0) <= 3
    exact = solve_ivp(lambda _, p: -flow(*p.reshape(3, -1)).ravel(), (0, 2),
                      start[:, inner].ravel(), rtol=1e-10, atol=1e-10).y[:, -1]
    assert origin[inner].T.ravel() == approx(exact, abs=1e-5)


def test_the_seam_of_a_periodic_grid_is_like_anywhere_else(fc):
    """Flow along a wavy wall, with noise that the balance must take out."""
    x, y = nodes(32, 20)

    def across(x, y):
        return (y - 3.4 - 1.5 * np.sin(2 * np.pi * x / 32)) / 12

    fluid = np.abs(across(x, y) - 0.5) < 0.5
    velocity = np.array(curl(lambda x, y: 8 * step(across(x, y)), x, y))
    velocity *= 1 + 0.02 * np.random.default_rng(2).normal(size=velocity.shape)

    def heights(by):
        origin = at_end(fc, np.roll(velocity, by, 1), 30, fluid_mask=np.roll(fluid, by, 0),
                        boundaries=["Periodic"] * 2 + ["Wall"] * 4, compute_origin=True)["Origin"]
        return np.roll(origin[..., 1], -by, 0)[fluid]

    assert heights(11) == approx(heights(0), abs=0.01)


# The data's own divergence

@pytest.mark.parametrize("outward", [0.05, -0.05, 0.5])
def test_a_planar_eddy_spirals_as_its_data_says(fc, outward):
    """The radial velocity is `outward` times the swirl."""
    x, y = (i - c for i, c in zip(nodes(61, 61), (30.4, 29.8)))
    rate, radius, duration = 0.4 * np.exp(-(x * x + y * y) / 98), np.hypot(x, y), 1 / abs(outward)
    origin = at_end(fc, (rate * (outward * x - y), rate * (outward * y + x)), duration,
                    origin=(-30.4, -29.8), compute_origin=True)["Origin"]
    ring = (radius > 2) & (radius < 7)
    exact = solve_ivp(lambda _, r: -0.4 * outward * r * np.exp(-r * r / 98), (0, duration),
                      radius[ring], rtol=1e-9).y[:, -1]
    assert np.hypot(origin[..., 0], origin[..., 1])[ring] == approx(exact, rel=0.02)


def test_a_source_in_a_balanced_flow_about_an_axis_spreads_its_paths(fc):
    """It lies beside a ring vortex, whose kink has most of the divergence."""
    x, r = nodes(90, 30)
    along, rate = hill_velocity(x - 70, r**2, 9)

    def source(x, r):
        return 0.001 * np.exp(-((x - 20)**2 + r * r) / 50)

    def back(_, place):
        u, v = hill_velocity(place[0] - 70, place[1]**2, 9)
        return -u, -(v + source(*place)) * place[1]

    origin = at_end(fc, (along, (rate + source(x, r)) * r), 28, axisymmetric=True,
                    compute_origin=True)["Origin"]
    exact = solve_ivp(back, (0, 28), (34, 3), rtol=1e-9).y[1, -1]
    assert 3 - origin[34, 3, 1] == approx(3 - exact, rel=0.2)


@pytest.mark.parametrize("shape", [(50,), (50, 9), (50, 7, 6)])
def test_remove_divergence_leaves_the_speed_of_the_inflow(fc, shape):
    x = nodes(*shape)[0]
    velocity = [1 + x / 25] + [0 * x] * (len(shape) - 1)
    assert age(fc, velocity, 80) == approx(25 * np.log(1 + x / 25), abs=1e-3)
    # The balance leaves a thousandth of the divergence.
    assert age(fc, velocity, 80, remove_divergence=True) == approx(x, rel=2e-3)


def test_closed_pockets_with_divergence_do_not_hinder_its_removal_elsewhere(fc):
    """Below a channel lie pockets of many sizes, out of whose walls the data leads."""
    x, y = nodes(90, 60)
    random = np.random.default_rng(5)
    pockets = (y < 48) & (x > 0) & (x < 89) & (y > 0) & (random.random(x.shape) > 0.3)
    ages = age(fc, (1 + x / 25, 0 * x), 100, fluid_mask=(y > 50) | pockets, find_openings=False,
               remove_divergence=True)
    assert ages[:, 54:] == approx(x[:, 54:], rel=0.01)


# Walls

@pytest.mark.parametrize("wall, slope", [(0, 0), (1.25, 0), (1.9, 0), (1.6, 0.13)])
def test_a_bubble_on_a_wall_stays_sealed(fc, wall, slope):
    """The wall is the box's side, or a mask. The bubble is where ψ < 0."""
    def across(x, y):
        return (y - wall - slope * x) / 20

    def stream(x, y):
        e = across(x, y)
        return 20 * (e * e * (3 - 2 * e) - 7 * np.exp(-((x - 46) / 15)**2) * (e * (1 - e))**2)

    x, y = nodes(90, 21 + (4 if wall else 0) + int(90 * slope))
    fluid = np.abs(across(x, y) - 0.5) < 0.5
    ages = age(fc, fluid * np.array(curl(stream, x, y)), 20000,
               **({"fluid_mask": fluid} if wall else {}))
    assert ages[fluid & (stream(x, y) < 0)].mean() >= 0.98 * 20000
    assert ages[fluid & (stream(x, y) > 0.05) & (stream(x, y) < 19.95)].max() < 20000


def tilted_pipe(radius, direction, length=28):
    """The distance from the axis over the radius, and the distance along it from the inlet."""
    direction = np.divide(direction, np.linalg.norm(direction))
    x, y, z = nodes(length, *(int(length * abs(c) / direction[0] + 2.4 * radius + 5)
                              for c in direction[1:]))
    place = np.array([x - length / 2, y - y.max() / 2 - 0.3, z - z.max() / 2 + 0.15])
    squares = (place**2).sum(axis=0) - np.tensordot(direction, place, 1)**2
    return direction, np.sqrt(np.abs(squares)) / radius, x / direction[0]


@pytest.mark.parametrize("graded", [False, True])
@pytest.mark.parametrize("radius, direction", [(9.3, (1, 0.41, -0.23)), (11.2, (1, -0.12, 0.5))])
def test_a_tilted_pipe_out_to_nine_tenths_of_its_radius(fc, radius, direction, graded):
    direction, r, way = tilted_pipe(radius, direction)
    speed = np.maximum(1 - r * r, 0)
    mask = np.clip(0.5 + (1 - r) * radius, 0, 1) if graded else r < 1
    ages = age(fc, [c * speed for c in direction], 250, fluid_mask=mask)
    inner = (r <= 0.9) & (way > 0)
    assert ages[inner] == approx(way[inner] / speed[inner], rel=0.02)


def stokes_flow_over_a_step(finer=4):
    """From a channel 10 wide into one 18 wide, by the biharmonic equation on a finer grid. Gives
    the velocity, the fluid and the stream function there. The flow rate is 10."""
    x, y = (i / finer for i in nodes(56 * finer, 24 * finer))
    floor = np.where(x <= 22, 11, 3)
    fluid = (y > floor) & (y < 21)
    free, stream = (fluid & (x > 1) & (x < 54)).ravel(), 10 * step((y - floor) / (21 - floor))
    laplacian = sparse.kronsum(*(sparse.diags([1, -2, 1], [-1, 0, 1], (n, n))
                                 for n in x.shape[::-1])).tocsr()
    rows = (laplacian @ laplacian)[free]
    stream.flat[free] = spsolve(rows[:, free].tocsc(), -rows[:, ~free] @ stream.flat[~free])
    along_x, along_y = np.gradient(stream, 1 / finer)
    return fluid * np.array([along_y, -along_x]), fluid, stream


@pytest.mark.parametrize("offset, refinement", [(0, 1), (1, 1), (2, 1), (3, 1), (0, 2), (2, 3)])
def test_no_path_sticks_at_the_corner_of_a_step(fc, offset, refinement):
    """The outlet's age, weighted by its flow, is the volume that the flow passes through over its
    rate. Each of the 18 cells across the outlet has about an equal part in that sum, and the sum
    over the nodes is good to one of them. A node on the wall loses another."""
    velocity, fluid, _ = stokes_flow_over_a_step()
    taken = np.s_[8 + offset:212:4, offset::4]
    means = []
    for duration in 5000, 20000:
        fields = at_end(fc, [c[taken] for c in velocity], duration, fluid_mask=fluid[taken],
                        refinement=refinement)
        flow = np.nan_to_num(fields["TransportVelocity"][-1, :, 0])
        means.append(np.average(np.nan_to_num(fields["ResidenceTime"][-1]), weights=flow))
    before = 20 - offset / 4
    assert means[1] == means[0]
    assert 16 / 18 < means[0] / ((10 * before + 18 * (50 - before)) / 10) < 19 / 18


@pytest.mark.parametrize("offset", range(4))
def test_the_outlet_of_a_step_is_as_old_as_in_the_finer_flow(fc, offset):
    """The reference follows a spline of the stream function, in steps of a twentieth of a cell."""
    _, fluid, stream = stokes_flow_over_a_step()
    spline = RectBivariateSpline(*(np.arange(n) / 4 for n in stream.shape), stream)
    taken = np.s_[8 + offset:212:4, offset::4]
    velocity = fluid * np.array(curl(spline.ev, *np.divide(nodes(*stream.shape), 4)))
    outlet = fluid[taken][-1]
    flow = velocity[0][taken][-1, outlet]

    def back(place):
        v = np.array([-spline.ev(*place, dy=1), spline.ev(*place, dx=1)])
        return 0.05 * v / np.hypot(*v), 0.05 / np.hypot(*v)

    place, exact = np.array([0 * flow + 52, np.flatnonzero(outlet)]) + offset / 4, 0
    for _ in range(1400):
        move, lapse = back(place + back(place)[0] / 2)
        inside = place[0] > 2.01 + offset / 4
        place, exact = place + inside * move, exact + inside * lapse
    ages = age(fc, [c[taken] for c in velocity], 5000, fluid_mask=fluid[taken])[-1, outlet]
    assert ages @ flow == approx(exact @ flow, rel=0.02)
    # The outermost paths graze the corner, which the nodes do not resolve.
    assert ages[1:-1] == approx(exact[1:-1], rel=0.02)


@pytest.mark.parametrize("slope, floor", [(0, 2), (0, 2.9), (0.37, 2.3)])
def test_walks_fill_a_channel_up_to_where_its_flow_stops(fc, slope, floor):
    """The outlet's mean age is V/Q, the length over two thirds of the peak speed. Walls half a cell
    from the nodes would change it by a tenth."""
    x, y = nodes(36, 13 + int(36 * slope))
    across = (y - floor - slope * x) / (7 if floor == 2 else 7.2)
    speed = np.maximum(4 * across * (1 - across), 0)
    ages = age(fc, (speed, slope * speed), 500, fluid_mask=speed > 0, diffusivity=0.05)
    assert np.average(ages[-1], weights=speed[-1]) == approx(35 * 1.5, rel=0.03)


@pytest.mark.parametrize("depth", [4.15, 4.85])
def test_a_graded_mask_places_the_wall_of_still_fluid(fc, depth):
    """Still fluid lies below a stream, which falls to rest at y = 6. Diffusion fills both, so the
    outlet's mean age is V/Q."""
    x, y = nodes(60, 15)
    speed = np.maximum((y - 6) * (12 - y) / 9, 0)
    distance = np.minimum(y - (6 - depth), 12 - y - 1e-9)
    ages = age(fc, (speed, 0 * x), 1200, fluid_mask=0.5 + distance / 10, diffusivity=0.1)
    # Between two sections clear of the ends, where age also diffuses in and out.
    gain = np.average(ages[45] - ages[15], weights=speed[0])
    assert gain == approx(30 * (6 + depth) / 4, rel=0.03)


# Noise

def with_noise(velocity, size, seed):
    return velocity + size * np.random.default_rng(seed).normal(size=np.shape(velocity))


def start_velocity(fc, velocity, **options):
    """Over a short time, a path moves with the velocity at its node."""
    origin = at_end(fc, velocity, 1e-3, compute_origin=True, **options)["Origin"]
    return (nodes(*origin.shape[:-1]) - np.moveaxis(origin, -1, 0)[:len(velocity)]) / 1e-3


@pytest.mark.parametrize("radius, of_peak", [(7.2, False), (10.4, True)])
def test_steady_noise_hardly_biases_a_pipe(fc, radius, of_peak):
    """It is a tenth of the local speed, or of the peak."""
    direction, r, way = tilted_pipe(radius, (1, 0.2, 0.33), length=40)
    speed = np.maximum(1 - r * r, 0)
    velocity = with_noise(np.multiply.outer(direction, speed), 0.1 * (of_peak or speed), 4)
    ages, inner = age(fc, velocity, 800, fluid_mask=r < 1), r <= 0.9
    assert ages[inner].sum() == approx((way[inner] / speed[inner]).sum(), rel=0.03)


def noisy_channel(seed):
    x, y = nodes(70, 44)
    across = (y - 2.6 - 0.25 * x) / 20
    speed = np.maximum(4 * across * (1 - across), 0)
    return with_noise([speed, 0.25 * speed], 0.1, seed), speed, x


@pytest.mark.parametrize("seed", range(4))
def test_steady_noise_hardly_biases_a_channel(fc, seed):
    velocity, speed, x = noisy_channel(seed)
    ages, inner = age(fc, velocity, 1500, fluid_mask=speed > 0), speed >= 0.19
    assert ages[inner].sum() == approx((x[inner] / speed[inner]).sum(), rel=0.03)


def test_no_path_waits_where_noise_has_turned_the_rim_of_an_inlet_round(fc):
    velocity, speed, x = noisy_channel(0)
    velocity[0, 0, [3, 4, 21, 22]] = -0.02
    ages = age(fc, velocity, 1500, fluid_mask=speed > 0)
    assert ages[speed >= 0.19].max() < 1500


def test_a_small_eddy_outlasts_the_noise_of_a_wide_field(fc):
    x, y = nodes(160, 160)
    velocity = np.array(curl(lambda x, y: y + 12 * np.exp(-((x - 70.3)**2 + (y - 80.2)**2) / 24),
                             x, y))
    errors = start_velocity(fc, with_noise(velocity, 0.1, 1)) - velocity
    distance = np.hypot(x - 70.3, y - 80.2)
    assert errors[:, distance < 7].std() < 0.1
    assert errors[:, (distance > 30) & (distance < 60)].std() < 0.01


def test_a_noisy_planar_eddy_still_spirals(fc):
    """The radial velocity is a tenth of the swirl, and the noise a hundredth of its peak."""
    x, y = (i - c for i, c in zip(nodes(61, 61), (30.4, 29.8)))
    rate, radius = 0.4 * np.exp(-(x * x + y * y) / 98), np.hypot(x, y)
    velocity = with_noise([rate * (0.1 * x - y), rate * (0.1 * y + x)], 0.017, 3)
    origin = at_end(fc, velocity, 10, origin=(-30.4, -29.8), compute_origin=True)["Origin"]
    ring = (radius > 2) & (radius < 7)
    exact = solve_ivp(lambda _, r: -0.04 * r * np.exp(-r * r / 98), (0, 10), radius[ring],
                      rtol=1e-9).y[:, -1]
    assert np.hypot(origin[..., 0], origin[..., 1])[ring].mean() == approx(exact.mean(), rel=0.02)


@pytest.mark.parametrize("width, outward", [(5, 0.03), (8, -0.03)])
def test_weak_divergence_is_kept_where_it_is_broader_than_the_noise(fc, width, outward):
    """The radial velocity of the eddy is 3% of its swirl, and so is the noise at its peak. That
    leaves a fit to each sample an error of about a tenth."""
    x, y = (i - c for i, c in zip(nodes(71, 71), (35.4, 34.8)))
    rate = np.exp((1 - (x * x + y * y) / width**2) / 2) / width
    velocity = [rate * (outward * x - y), rate * (outward * y + x)]
    found = np.mean([start_velocity(fc, with_noise(velocity, 0.03, seed)) for seed in range(4)], 0)
    shape = rate * np.array([x, y]) * (np.hypot(x, y) < 1.5 * width)
    assert (found * shape).sum() / (shape**2).sum() == approx(outward, rel=0.15)


@pytest.mark.filterwarnings("ignore")
def test_data_too_rough_to_balance_is_followed_as_it_is(fc):
    """Beside waves six cells long, the stream's divergence is not clearly its own. Removing it
    would change the velocity by up to 0.76."""
    x, y = nodes(40, 30)
    velocity = np.array(curl(lambda x, y: np.sin(x + 0.4 * y), x, y))
    velocity[0] += 1 + 0.3 * np.sin(x / 8)
    assert np.abs(start_velocity(fc, velocity) - velocity)[:, 2:-2, 2:-2].max() < 0.1
