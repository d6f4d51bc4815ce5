"""Scheme = Pathlines against exact solutions, with each of the filter's features."""
import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import laplace

import problems
import trapped
from grids import coordinates, field, image, output, table, times

SHAPE = (41, 21)
X, Y = coordinates(SHAPE)
# Velocities are kept in single precision, and a path ends within 1e-3 cells of a step.
EXACT = {"abs": 1e-4}


def paths(pv, source, settings=(), **more):
    return pv.FCTransport(Input=source, Scheme="Pathlines", **{**dict(settings), **more})


def last(flt, name="ResidenceTime"):
    return field(flt, name, times(flt)[-1])


def stream(store, velocity=(1.0, 0.0), **arrays):
    return store.steady(image(SHAPE, velocity=velocity, **arrays))


# Trapped fluid

def test_the_cavity_is_as_old_as_the_run(pv, messages):
    """Over the last second of 40, closed streamlines have a mean age of 39.5."""
    flt = paths(pv, *trapped.open_cavity(pv), OutputSteps=80)
    assert last(flt)[last(flt, "Cavity") != 0].mean() == approx(39.5, rel=0.02)
    metrics = table(pv.FCRegionMetrics(Input=flt, RegionMask="Cavity", AveragingTime=1))
    assert metrics["RT1"][-1] == approx(39.5, rel=0.02)
    assert messages.warnings == []


def test_the_dipole_is_as_old_as_the_run(pv, store):
    _, eddies = trapped.lamb_dipole()
    assert last(paths(pv, *trapped.open_dipole(store)))[eddies].mean() >= 0.99 * 1500


@pytest.mark.parametrize("degrees", [10, 25, 45])
def test_a_tilted_channel_up_to_its_walls(pv, store, degrees):
    channel = trapped.Channel(degrees)
    assert channel.errors(last(paths(pv, *channel.open(store))), 0.9).max() < 0.01


def test_a_wall_that_the_fluid_slips_along_does_not_slow_it(pv, store):
    channel = trapped.Channel(25, slips=True)
    late = np.abs(last(paths(pv, *channel.open(store))) - channel.transit)
    # A path that grazes the wall is held up once, at one step of the staircase.
    assert late.max() < 1.5 and late[channel.across < 0.95].max() < 1e-4


@pytest.mark.parametrize("frames, order", [(40, 1), (99, 1), (99, 3)])
def test_the_measured_jet_against_scipy(pv, real_data, frames, order):
    jet, time = problems.open_jet(pv, real_data), frames * problems.JET_INTERVAL
    age = field(paths(pv, jet, trapped.AGE), "ResidenceTime", time)
    assert np.abs(age - problems.jet_ages(jet, frames, order=order)).mean() <= 0.005 * time


# Walls

WALLS = {"along x": Y - 10, "along y": X - 20, "diagonal": X + Y - 30, "other diagonal": X - Y - 9}


@pytest.mark.parametrize("courant", [0.5, 1])
@pytest.mark.parametrize("wall", WALLS)
def test_no_path_crosses_a_wall_one_node_thick(pv, store, wall, courant):
    """The velocity heads straight for the wall, and on both sides."""
    side, random = WALLS[wall], np.random.default_rng(1)
    velocity = tuple(mean + random.normal(size=SHAPE) for mean in (3, 2))
    source = stream(store, velocity, FluidMask=side != 0, c=side < 0)
    flt = paths(pv, source, Mode="Both", DyeSource="None", InitialDye="c", Duration=50,
                Boundaries=["Wall"] * 6, FindOpenings=0, ComputeOrigin=1, Courant=courant)
    assert np.array_equal(last(flt, "Dye"), side < 0)
    assert np.all(last(flt)[side != 0] == 50)
    origin = last(flt, "Origin")
    slopes = [np.gradient(side, axis=a).mean() for a in range(2)]
    side_of_origin = side[0, 0] + np.clip(origin[..., :2], 0, [40, 20]) @ slopes
    assert np.all(side_of_origin * side >= 0)
    assert np.median(np.hypot(origin[..., 0] - X, origin[..., 1] - Y)) > 5


def test_the_flow_behind_a_diagonal_wall_has_no_effect(pv, store):
    side = X + Y - 30

    def origins(speed_behind):
        speed = np.where(side < 0, 1.0, speed_behind)
        source = stream(store, (speed, -1.5 * speed), FluidMask=side != 0)
        return last(paths(pv, source, trapped.AGE, Duration=5, ComputeOrigin=1), "Origin")[side < 0]

    # The velocity is kept in single precision, so rounding leaves a trace of it.
    assert origins(30) == pytest.approx(origins(-2), abs=1e-7)


@pytest.mark.parametrize("kind", ["mask", "Wall", "Outflow"])
def test_touching_a_wall_gives_no_fresh_age(pv, store, kind):
    """Traced back, every path meets the lower wall. It must slide on to the inlet."""
    source = stream(store, (1.0, 0.3), FluidMask=(Y > 0) | (kind != "mask"))
    faces = ["Automatic"] * 2 + ["Automatic" if kind == "mask" else kind] + ["Automatic"] * 3
    age = last(paths(pv, source, trapped.AGE, Duration=100, Boundaries=faces, FindOpenings=0))
    # A step that heads into the wall is slowed by the rest that lies beyond it.
    assert np.all(age[:, 1:] >= X[:, 1:] - 1e-3) and np.all(age[:, 1:] <= 1.25 * X[:, 1:] + 1e-3)


@pytest.mark.parametrize("cells_per_frame", [0.5, 1])
def test_a_moving_wall_keeps_its_two_sides_apart(pv, store, cells_per_frame):
    walls = [10 + int(k * cells_per_frame) for k in range(12)]
    frames = [image(SHAPE, velocity=(cells_per_frame, 0.0), FluidMask=X != wall, c=X < wall)
              for wall in walls]
    flt = paths(pv, store.series(frames, range(12)), Mode="Both", DyeSource="None", InitialDye="c",
                Boundaries=["Wall"] * 6)
    for time in 11, 4.5:
        assert np.array_equal(field(flt, "Dye", time), X < walls[int(time)])
        assert np.all(field(flt, "ResidenceTime", time)[X != walls[int(time)]] == time)


# Grids and time

@pytest.mark.parametrize("shape, velocity", [
    ((30,), (-2.0, 0.0)), ((1, 30), (0.0, 2.0)), ((30, 1, 20), (1.0, 0.0, -0.4)),
    ((14, 12, 10), (1.0, -0.7, 0.4))])
@pytest.mark.parametrize("refinement", [1, 2])
def test_age_in_an_oblique_stream(pv, store, shape, velocity, refinement):
    spacing = (0.5, 0.8, 1.1)[:len(shape)]
    flt = paths(pv, store.steady(image(shape, spacing, velocity=velocity)), trapped.AGE,
                Duration=3, TimeScale=2, Refinement=refinement)
    fine = [(n - 1) * refinement + 1 for n in shape]
    to_faces = [x / v if v > 0 else (x - x.max()) / v for x, v in
                zip(coordinates(fine, np.divide(spacing, refinement)), velocity) if v]
    assert last(flt) == approx(np.minimum(np.min(to_faces, axis=0), 6).squeeze(), **EXACT)


def test_age_in_a_stream_that_speeds_up(pv, store):
    """With u = 1 + t, the fluid at x came in at the time s with (1 + s)² = (1 + t)² − 2x."""
    instants = [0, 1, 2.5, 6]
    flt = paths(pv, store.series([image(SHAPE, velocity=(1.0 + t, 0.0)) for t in instants],
                                 instants), trapped.AGE)
    for t in 6, 1.7, 0, 2.5:
        entered = np.sqrt(np.maximum((1 + t) ** 2 - 2 * X, 1)) - 1
        assert field(flt, "ResidenceTime", t) == approx(t - entered, **EXACT)
        assert field(flt, "TransportVelocity", t)[..., 0] == approx(1 + t)


def test_an_axisymmetric_stagnation_flow(pv, store):
    """u = −2a(x − 50) and v = ar, so fluid from x = 0 takes ln(50 / (50 − x)) / 2a."""
    flt = paths(pv, stream(store, (-0.2 * (X - 50), 0.1 * Y)), trapped.AGE, Axisymmetric=1,
                Duration=20)
    assert last(flt) == approx(np.log(50 / (50 - X)) / 0.2, **EXACT)


def test_a_vessel_with_openings_inside_the_box(pv, store):
    inside = (X >= 5) & (X <= 35) & (np.abs(Y - 10) < 6)
    speed = 1 - ((Y - 10) / 6) ** 2
    source = stream(store, (speed, 0.0), FluidMask=inside, entry=X == 5)
    # The rim of an opening that is found reaches a node along the wall.
    inside &= np.abs(Y - 10) < 5
    for named in {}, {"InflowMask": "entry", "FindOpenings": 0}:
        flt = paths(pv, source, trapped.AGE, Duration=200, ComputeExitTime=1, **named)
        assert last(flt)[inside] == approx((X - 5)[inside] / speed[inside], **EXACT)
        assert last(flt, "ExitTime")[inside] == approx((35 - X)[inside] / speed[inside], **EXACT)


def test_fluid_that_turns_round_just_inside_an_opening_keeps_its_age(pv, store):
    """With u = 1.6 (t − 1), the fluid at 5 comes within 0.2 of the opening at 4, and returns."""
    inside = (X >= 4) & (X <= 35) & (np.abs(Y - 10) < 6)
    frames = [image(SHAPE, velocity=(1.6 * u, 0.0), FluidMask=inside, InflowMask=X == 4)
              for u in (-1, 1)]
    flt = paths(pv, store.series(frames, [0, 2]), trapped.AGE)
    assert last(flt)[5, 10] == 2


@pytest.mark.parametrize("scheme, cells", [("Pathlines", 1e-4), ("Bounded", 0.5)])
def test_age_starts_again_at_a_slice_and_is_right_before_it(pv, store, scheme, cells):
    """Bounded starts the age up to half a cell downstream of a jump."""
    flt = pv.FCTransport(Input=stream(store, InflowMask=X == 20), Scheme=scheme, Duration=200,
                         **trapped.AGE)
    away = (X < 15) | (X > 22)
    assert last(flt)[away] == approx(np.where(X < 20, X, X - 20)[away], abs=cells)


def test_gaps_are_bridged(pv, store):
    random = np.random.default_rng(3)
    frames = [image(SHAPE, velocity=(2.0, 0.0), vtkValidPointMask=random.random(SHAPE) > 0.05)
              for _ in range(12)]
    flt = paths(pv, store.series(frames, range(12)), trapped.AGE)
    assert last(flt, "Filled").any()
    assert last(flt) == approx(np.minimum(X / 2, 11), **EXACT)


def test_age_grows_only_in_the_region(pv, store):
    source = stream(store, (2.0, 0.0), region=(X >= 10) & (X < 20))
    flt = paths(pv, source, trapped.AGE, RegionMask="region", Duration=30)
    assert last(flt) == approx(np.clip(X - 9.5, 0, 10) / 2, **EXACT)


def test_cycles_equal_a_repeated_series(pv, store):
    frames = [image(SHAPE, velocity=(1 + np.sin(Y / 4 + k), np.cos(X / 5 - k))) for k in range(4)]
    cycled = paths(pv, store.series(frames, range(4)), trapped.AGE, Cycles=3)
    repeated = paths(pv, store.series(3 * frames, range(12)), trapped.AGE)
    assert last(cycled) == approx(last(repeated), **EXACT)
    assert last(cycled).std() > 1


# Dye

def shares(is_dyed):
    """Of each node's cell, from a function of x and y."""
    fine = np.linspace(-0.49, 0.49, 50)
    x, y = np.broadcast_arrays(X[..., None, None] + fine[:, None], Y[..., None, None] + fine)
    return is_dyed(x, y).mean(axis=(2, 3))


def assert_shares(found, exact):
    """The paths of a cell can miss a sliver of it."""
    assert np.abs(found - exact).max() < 0.1 and found.sum() == approx(exact.sum(), rel=0.02)


def test_initial_dye_goes_round_a_periodic_grid(pv, store):
    def blob(x, y):
        return np.exp(np.cos(2 * np.pi * x / 41) + np.cos(2 * np.pi * y / 21) - 2)

    flt = paths(pv, stream(store, (1.3, -0.7), c=blob(X, Y)), DyeSource="None", InitialDye="c",
                Boundaries=["Periodic"] * 6, Duration=333)
    # Within the range of its nodes, the peak between them is cut by (π/21)²/2 + (π/41)²/2 at most.
    # A cell's mean differs from its middle by ∇²c / 24.
    errors = np.abs(last(flt, "Dye") - blob(X - 1.3 * 333, Y + 0.7 * 333))
    assert errors.max() < 0.015
    assert errors.mean() < np.abs(laplace(blob(X, Y), mode="wrap")).mean() / 24


def test_pulses_from_two_points(pv, store):
    """Fluid has dye if it was within a ball at some moment of a pulse."""
    points = [(8, 5.2), (12.3, 14)]
    flt = paths(pv, stream(store), InjectionPoints=[*points[0], 0, *points[1], 0], Duration=30,
                InjectionRadius=1.7, SeparateDyes=1, InjectionStart=1.1, InjectionDuration=2.2,
                InjectionPeriod=9.4)
    for time in 30, 13:
        def streak(a, b):
            def is_dyed(x, y):
                half = np.sqrt(np.maximum(1.7**2 - (y - b) ** 2, 0))
                return (half > 0) & np.any(
                    [(x > a - half + time - min(start + 2.2, time)) & (x < a + half + time - start)
                     for start in np.arange(1.1, time, 9.4)], axis=0)
            return shares(is_dyed)

        exact = [streak(*point) for point in points]
        for number, dye in enumerate(exact):
            assert_shares(field(flt, f"Dye_{number}", time), dye)
        assert_shares(field(flt, "Dye", time), exact[0] + exact[1])


def test_a_tiny_source_still_dyes_the_nearest_row(pv, store):
    flt = paths(pv, stream(store), InjectionPoints=[8.3, 5.4, 0], InjectionRadius=0.01, Duration=50)
    assert last(flt, "Dye")[9:] == approx(1.0 * (Y == 5)[9:], abs=1e-6)
    assert not last(flt, "Dye")[:8].any()


def test_dye_from_the_inflow_and_from_a_mask(pv, store):
    source = stream(store, inlet=(X == 4) & (Y > 12))
    pulse = {"InjectionStart": 2.25, "InjectionDuration": 10, "Duration": 30}
    assert_shares(last(paths(pv, source, pulse, DyeSource="Whole Inflow"), "Dye"),
                  shares(lambda x, y: (x > 17.75) & (x < 27.75)))
    # The source is the nodes' cells, from 3.5 to 4.5.
    assert_shares(last(paths(pv, source, pulse, DyeSource="Inlet Mask", InletMask="inlet"), "Dye"),
                  shares(lambda x, y: (x > 3.5 + 17.75) & (x < 4.5 + 27.75) & (y > 12.5)))


def test_dye_from_a_selection(pv, store):
    spot = pv.servermanager.sources.LocationSelectionSource(Locations=[6.5, 3.5, 0],
                                                            FieldType="CELL")
    flt = paths(pv, stream(store), DyeSource="Selection", Selection=spot, Duration=50)
    assert np.array_equal(last(flt, "Dye"), (X >= 6) & (Y >= 3) & (Y <= 4))


# In a pipeline

ALL = {"Mode": "Both", "ComputeExitTime": 1, "ComputeOrigin": 1, "ComputeFTLE": 1,
       "InjectionPoints": [8, 10, 0]}
ARRAYS = ("Dye", "ResidenceTime", "ExitTime", "Origin", "FTLE", "NodeKind", "TransportVelocity")


def swirl(phase, shape=SHAPE):
    x, y = coordinates(shape)
    return image(shape, velocity=(1 + np.sin(y / 3 + phase), np.cos(x / 4 - phase)),
                 FluidMask=np.hypot(x - 20 - phase / 2, y - 10) > 3)


@pytest.mark.parametrize("steady", [False, True])
@pytest.mark.parametrize("settings", [{}, {"CacheSize": 0}, {"InjectionDuration": 2},
                                      {"Threads": 1}, {"Diffusivity": 0.02, "CacheSize": 1}])
def test_no_result_depends_on_earlier_requests_the_cache_or_threads(pv, store, steady, settings):
    frames = [swirl(k, (70, 40)) for k in range(12)]
    source = store.steady(frames[0]) if steady else store.series(frames, range(12))
    wanderer = paths(pv, source, ALL, Duration=11, **settings)
    for t in 9.37, 2, 2.01, 11, 0, 9.37:
        fresh = paths(pv, source, ALL, Duration=11, **{**settings, "CacheSize": 99, "Threads": 2})
        for name in ARRAYS:
            np.testing.assert_array_equal(field(wanderer, name, t), field(fresh, name, t), name)


def test_it_gives_the_arrays_of_the_other_schemes(pv, store):
    source = store.series([swirl(k) for k in range(4)], range(4))
    ours, theirs = paths(pv, source, ALL), pv.FCTransport(Input=source, **ALL)
    for arrays in "GetPointData", "GetCellData", "GetFieldData":
        a, b = (getattr(output(flt, 2.5), arrays)() for flt in (ours, theirs))
        assert ([a.GetArrayName(i) for i in range(a.GetNumberOfArrays())]
                == [b.GetArrayName(i) for i in range(b.GetNumberOfArrays())])
    for name in "ExitTime", "Origin", "FTLE", "NodeKind":
        np.testing.assert_allclose(field(ours, name, 2.5), field(theirs, name, 2.5), atol=1e-6)
    assert field(ours, "TransportVelocity", 2) == approx(field(theirs, "TransportVelocity", 2),
                                                         abs=1e-6)


def playing(pv, store, frames, **settings):
    """The steps that all times of a series take, and how often its frames are read."""
    x, y = coordinates((32, 24))
    reader, reads = store.series(
        [image(x.shape, velocity=(np.sin(y / 4) + 0.3, np.cos(x / 4 + np.sin(k / 5))),
               c=(x // 4 + y // 4) % 2)
         for k in range(frames)], range(frames)), []
    reader.GetClientSideObject().AddObserver("EndEvent", lambda *_: reads.append(1))
    flt = paths(pv, reader, Boundaries=["Periodic"] * 6, **settings)
    for t in times(flt):
        output(flt, t)
    return flt.GetClientSideObject().GetStepsTaken(), len(reads)


def test_frames_beyond_the_cache_are_not_read_again(pv, store):
    """Once for exit time, which looks ahead, and once for the arrays that are passed on."""
    _, reads = playing(pv, store, 80, **ALL, CacheSize=0)
    assert reads == playing(pv, store, 80, **ALL)[1] <= 2 * 80 + 16


@pytest.mark.parametrize("more", [
    {}, {"ComputeExitTime": 1}, {"ComputeOrigin": 1}, {"ComputeFTLE": 1},
    *({"Mode": "Dye", "DyeSource": "None", "InitialDye": "c", "Diffusivity": d}
      for d in (0, 1e-3))])
def test_the_steps_of_playing_grow_no_faster_than_the_series(pv, store, more):
    """Tracing each time afresh would take a hundred times as many."""
    short, long = (playing(pv, store, frames, **{**trapped.AGE, **more})[0] for frames in (33, 330))
    assert long <= 12 * short


def test_playing_a_steady_flow_does_only_new_work(pv, store):
    direct, player = (paths(pv, *trapped.open_dipole(store), OutputSteps=20) for _ in range(2))
    for t in times(player):
        output(player, t)
    assert np.array_equal(last(direct), last(player))
    steps = [flt.GetClientSideObject().GetStepsTaken() for flt in (direct, player)]
    assert steps[1] < 1.2 * steps[0]


@pytest.mark.parametrize("steady", [False, True])
def test_cancelling_leaves_nothing_behind(pv, store, steady):
    source, settings = (trapped.open_dipole(store, 3000) if steady else
                        (store.series([swirl(k) for k in range(12)], range(12)), ALL))
    flt, seen = paths(pv, source, settings), []
    algorithm, end = flt.GetClientSideObject(), times(flt)[-1]

    def cancel(*_):
        seen.append(algorithm.GetProgress())
        if 0.3 < seen[-1] < 1:
            algorithm.SetAbortExecute(1)

    tag = algorithm.AddObserver("ProgressEvent", cancel)
    assert output(flt, end).GetNumberOfPoints() == 0
    algorithm.RemoveObserver(tag)
    assert min(share for share in seen if share > 0.3) < 0.7
    for t in end / 2, end:
        assert np.array_equal(field(flt, "ResidenceTime", t),
                              field(paths(pv, source, settings), "ResidenceTime", t))


@pytest.mark.parametrize("settings, words", [
    ({"Diffusivity": 1e7, "Duration": 10}, ["time steps", "Diffusivity of 1e+07", "units"]),
    ({"Duration": 1e9}, ["time steps", "wrong units"]),
    ({"ComputeFTLE": 1, "FTLEWindow": 1e9}, ["time steps", "FTLE Window", "Maximum Steps"])])
def test_refusals(pv, store, messages, settings, words):
    assert output(paths(pv, stream(store), settings), 1).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert all(word in error for word in words), error
