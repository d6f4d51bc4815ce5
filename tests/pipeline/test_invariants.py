"""What must hold on any data: bounds, constants and symmetry, on random masks and noisy flows."""
import numpy as np
import pytest

from grids import coordinates, field, image

SHAPES = [(57,), (31, 26), (13, 16, 11)]
schemes = pytest.mark.parametrize("scheme", ["Automatic", "Bounded"])
precisions = pytest.mark.parametrize("precision, real", [("Double", np.float64),
                                                         ("Single", np.float32)])
# In single precision, that of some tens of steps.
ROUNDING = {"Double": 1e-12, "Single": 3e-6}


class Noise:
    def __init__(self, shape, seed):
        rng = np.random.default_rng(seed)
        self.spacing = rng.uniform(0.5, 2, len(shape))
        self.fluid = rng.random(shape) > rng.choice([0.02, 0.15, 0.45])
        self.dye = rng.random(shape)
        self.inlet = (rng.random(shape) > 0.97) & self.fluid
        self.inlet.flat[np.argmax(self.fluid)] = True
        self.frames = rng.normal(0.4, 1, (3, len(shape)) + shape)
        self.diffusivity = rng.choice([0, 0.2])

    def solve(self, store, axes=None, flip=None, **settings):
        """Dye and age, solved with the axes in another order or one of them mirrored."""
        dims = self.fluid.ndim
        axes = axes or tuple(range(dims))

        def there(values):
            return (values if flip is None else np.flip(values, flip)).transpose(axes)

        def back(values):
            values = values.transpose(np.argsort(axes))
            return values if flip is None else np.flip(values, flip)

        frames = [image(there(self.fluid).shape, self.spacing[list(axes)],
                        velocity=tuple(there(v[a]) * (-1 if a == flip else 1) for a in axes)
                        + (0.0,) * (3 - dims),
                        FluidMask=there(self.fluid), c=there(self.dye), inlet=there(self.inlet))
                  for v in self.frames]
        settings = dict(DyeSource="Inlet Mask", InletMask="inlet", Scheme="Bounded") | settings
        flt = store.pv.FCTransport(Input=store.series(frames, [0, 1.5, 3]), Mode="Both",
                                   InitialDye="c", Diffusivity=self.diffusivity, **settings)
        return [back(field(flt, name, 2.9)) for name in ("Dye", "ResidenceTime")]

    def donor_cell(self, periodic, speed=1.0, steps=200):
        """Dye and age by first-order upwinding, at `speed` times the velocity."""
        fields, dt = np.array([self.dye, 0 * self.dye]), 2.9 / steps
        for time in (np.arange(steps) + 0.5) * dt:
            weights = np.maximum(1 - np.abs(time / 1.5 - np.arange(3)), 0)
            rates, inflow = np.zeros_like(fields), np.zeros_like(self.fluid)
            for axis, u in enumerate(speed * np.tensordot(weights, self.frames, 1)):
                index, h = np.indices(u.shape)[axis], self.spacing[axis]
                for side, end in ((1, 0), (-1, u.shape[axis] - 1)):
                    on_the_box = (index == end) & (not periodic)
                    open_face = np.roll(self.fluid, side, axis) & ~on_the_box
                    inwards = np.maximum(side * (u + np.roll(u, side, axis)) / 2, 0)
                    rates += (open_face * (inwards + self.diffusivity / h) / h
                              * (np.roll(fields, side, axis + 1) - fields))
                    inflow |= on_the_box & (side * u > 0)
            rates[1] += 1
            fields = np.where(inflow, 0, fields + dt * rates)
            fields[0, self.inlet] = 1
        return fields


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("settings", [{}, {"Scheme": "Automatic"},
                                      {"Integrator": "AB4", "Boundaries": ["Periodic"] * 6}])
def test_bounded_and_carried_by_the_flow(store, shape, seed, settings):
    noise = Noise(shape, seed)
    # Mere noise across a side would make it a wall, of which the reference knows nothing.
    for axis in range(len(shape)):
        np.moveaxis(noise.frames[:, axis], axis + 1, 0)[[0, 1, -2, -1]] = 0.6
    dye, age = noise.solve(store, **settings)
    assert dye.min() >= 0 and dye.max() <= 1
    assert age.min() >= 0 and age.max() <= 2.9
    assert np.abs(dye - noise.dye)[noise.fluid].mean() > 0.05
    assert not dye[~noise.fluid].any() and not age[~noise.fluid].any()
    assert np.all(dye[noise.inlet] == 1)

    # No scheme resolves white noise, so there is no bound on the error. But two that solve the same
    # equation must be nearer to each other than to a solution for another flow, or to a constant.
    periodic = "Boundaries" in settings
    upwind, at_rest, backwards = (noise.donor_cell(periodic, speed) for speed in (1, 0, -1))

    def distance(a, b):
        return np.sqrt(np.mean((a - b)[noise.fluid] ** 2))

    for wrong in (at_rest[0], backwards[0], noise.dye, dye[noise.fluid].mean()):
        assert distance(dye, upwind[0]) < distance(dye, wrong)
    # With no inflow, every flow gives the same age.
    for wrong in (at_rest[1], backwards[1], 0):
        assert distance(age, upwind[1]) <= distance(age, wrong) + 1e-9


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
@precisions
@schemes
def test_a_constant_stays_constant(store, shape, seed, precision, real, scheme):
    noise = Noise(shape, seed)
    noise.dye[...] = 1
    dye, _ = noise.solve(store, DyeSource="Whole Inflow", Boundaries=["Inflow"] * 6,
                         Precision=precision, Scheme=scheme)
    assert np.abs(dye[noise.fluid] - 1).max() <= ROUNDING[precision]
    # In the middle of its range, the limiter's global bounds cannot be what holds it.
    noise.dye[...] = 0.37
    for kind in ("Outflow", "Wall", "Periodic"):
        dye, age = noise.solve(store, DyeSource="None", Boundaries=[kind] * 6, FindOpenings=0,
                               Precision=precision, Scheme=scheme)
        assert np.all(dye[noise.fluid] == float(real(0.37)))
        assert np.abs(age[noise.fluid] - 2.9).max() <= 10 * ROUNDING[precision]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["Automatic", "Periodic"])
def test_swapping_or_mirroring_axes_changes_nothing(store, shape, seed, kind):
    noise = Noise(shape, seed)
    reference = noise.solve(store, Boundaries=[kind] * 6, Precision="Double")
    changes = [{"flip": axis} for axis in range(len(shape))]
    changes += [{"axes": tuple(np.roll(range(len(shape)), 1))}]
    for change in changes:
        result = noise.solve(store, Boundaries=[kind] * 6, Precision="Double", **change)
        assert np.abs(np.subtract(result, reference)).max() <= 1e-9, change


@pytest.mark.parametrize("precision", ROUNDING)
@schemes
def test_threads_do_not_change_the_result(store, precision, scheme):
    noise = Noise((150, 140), 1)
    assert np.array_equal(*(noise.solve(store, Threads=n, Precision=precision, Scheme=scheme)
                            for n in (1, 2)))


def test_noise_does_not_grow_in_a_rough_flow(store):
    noise = Noise(SHAPES[2], 0)
    noise.dye, noise.diffusivity = 0.37 + 1e-6 * noise.dye, 0
    for kind in ("Outflow", "Periodic"):
        dye, _ = noise.solve(store, DyeSource="None", Boundaries=[kind] * 6, FindOpenings=0)
        assert np.abs(dye[noise.fluid] - 0.37).max() <= 3e-6


@pytest.mark.parametrize("courant", [0.5, 0.9])
@schemes
def test_no_zigzag_is_left_in_slow_fluid(pv, store, courant, scheme):
    """Lines that cross a stream run on into a slow vortex, where all fluid is equally old."""
    x, y = coordinates((64, 48))
    vortex = 0.02 * np.sin(np.pi * x / 63) ** 2 * np.sin(np.pi * np.minimum(y, 30) / 30) ** 2
    stream = np.maximum(y - 34 - 3 * np.sin(x / 10), 0) ** 2 / 26
    along_x, along_y = np.gradient(30 * vortex + stream)
    flt = pv.FCTransport(Input=store.steady(image(x.shape, velocity=(along_y, -along_x))),
                         Mode="Residence Time", Scheme=scheme, Courant=courant, Duration=600)
    assert np.abs(field(flt, "ResidenceTime", 600)[4:-4, 3:26] / 600 - 1).max() < 0.01
