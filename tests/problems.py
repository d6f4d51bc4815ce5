"""Standard transport problems with exact solutions, shared by the tests and `./run verify`."""
import numpy as np

from grids import coordinates, field, image


def carried(store, data, time, **settings):
    """The initial dye of a steady input at a later time."""
    flt = store.pv.FCTransport(Input=store.steady(data), DyeSource="None", InitialDye="c",
                               Duration=time, **settings)
    return field(flt, "Dye", time)


def rotate(store, n, shape_of, turns=1, **settings):
    """Turns a field about the middle of the unit square. Returns it before and after."""
    x, y = coordinates((n, n), 1 / (n - 1))
    before = shape_of(x, y)
    velocity = (-2 * np.pi * (y - 0.5), 2 * np.pi * (x - 0.5))
    data = image((n, n), 1 / (n - 1), velocity=velocity, c=before)
    return before, carried(store, data, turns, **settings)


def gaussian(x, y):
    return np.exp(-((x - 0.5) ** 2 + (y - 0.75) ** 2) / (2 * 0.05 ** 2))


def three_bodies(x, y):
    """LeVeque 1996, SIAM J. Numer. Anal. 33, 627: a slotted cylinder, a cone and a hump."""
    def radius(x0, y0):
        return np.minimum(np.hypot(x - x0, y - y0) / 0.15, 1)

    cylinder = (radius(0.5, 0.75) < 1) & ((np.abs(x - 0.5) >= 0.025) | (y >= 0.85))
    return cylinder + (1 - radius(0.5, 0.25)) + (1 + np.cos(np.pi * radius(0.25, 0.5))) / 4


def cone(x, y):
    return 4 * np.maximum(1 - np.hypot(x - 0.5, y - 0.75) / 0.15, 0)


def reversing_vortex(store, n, frames=41, **settings):
    """Winds a spot up and unwinds it again by t = 5. Returns it before and after."""
    x, y = coordinates((n, n), 1 / (n - 1), -0.5)
    before = np.exp(-100 * ((x + 0.2) ** 2 + (y + 0.236338) ** 2))
    sx, cx, sy, cy = (f(np.pi * (z + 0.5)) for z in (x, y) for f in (np.sin, np.cos))
    instants = np.linspace(0, 5, frames)
    series = [image((n, n), 1 / (n - 1), -0.5, velocity=(a * sx * cy, -a * cx * sy), c=before)
              for a in 1.5 * np.sin(2 * np.pi * instants / 5)]
    flt = store.pv.FCTransport(Input=store.series(series, instants), DyeSource="None",
                               InitialDye="c", **settings)
    return before, field(flt, "Dye", 5)


def ball(position, centre, sigma, diffusivity, time):
    """A Gaussian of unit height after it has diffused, in as many dimensions as it is given."""
    variance = sigma ** 2 + 2 * diffusivity * time
    squared = sum((x - c) ** 2 for x, c in zip(position, centre))
    return (sigma ** 2 / variance) ** (len(position) / 2) * np.exp(-squared / (2 * variance))


def ball_on_the_axis(store, first_radius=0.0, **settings):
    """The largest error of an axisymmetric ball with a σ of three cells, carried and diffused."""
    x, r = coordinates((81, 33), 1, (0, first_radius))
    data = image(x.shape, 1, (0, first_radius), velocity=(1.0, 0.0),
                 c=ball((x, r, 0), (20, 0, 0), 3, 0, 0))
    return max(np.abs(carried(store, data, t, Axisymmetric=1, Diffusivity=0.1, **settings)
                      - ball((x, r, 0), (20 + t, 0, 0), 3, 0.1, t)).max() for t in (2, 10, 30))


def side_pocket(store, **settings):
    """A channel with a pocket of still fluid, run to a steady age. Returns the filter, the outlet's
    flow-weighted age, and the volume over the flow rate."""
    shape, width = (121, 40), 16
    x, y = coordinates(shape)
    channel = (y >= 22) & (y < 22 + width)
    pocket = (np.abs(x - 60) <= 12) & (y >= 6) & (y < 22)
    across = (y - 21.5) / width
    u = np.where(channel, 6 * across * (1 - across), 0)
    data = image(shape, velocity=(u, 0.0), FluidMask=channel | pocket, pocket=pocket)
    flt = store.pv.FCTransport(Input=store.steady(data), Mode="Residence Time", Diffusivity=0.25,
                               Duration=6000, OutputSteps=4, **settings)
    age = field(flt, "ResidenceTime", 6000)
    volume = (shape[0] - 1) * width + pocket.sum()
    return flt, np.average(age[-1], weights=u[-1]), volume / u[0].sum()
