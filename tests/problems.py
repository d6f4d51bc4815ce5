"""Standard transport problems with exact solutions, shared by the tests and `./run verify`."""
import numpy as np
from scipy.sparse import lil_matrix
from scipy.sparse.linalg import spsolve

import trajectories
from grids import coordinates, field, image, output

JET_INTERVAL = 0.0005


def carried(store, data, time, **settings):
    """The initial dye of a steady input at a later time."""
    flt = store.pv.FCTransport(Input=store.steady(data), DyeSource="None", InitialDye="c",
                               Duration=time, **settings)
    return field(flt, "Dye", time)


def rotating(n, shape_of):
    """A field, and a flow that turns it about the middle of the unit square in a time of 1."""
    x, y = coordinates((n, n), 1 / (n - 1))
    before = shape_of(x, y)
    velocity = (-2 * np.pi * (y - 0.5), 2 * np.pi * (x - 0.5))
    return before, image((n, n), 1 / (n - 1), velocity=velocity, c=before)


def rotate(store, n, shape_of, turns=1, **settings):
    """Returns the field before and after."""
    before, data = rotating(n, shape_of)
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


def travel(store, points, widths, diffusivity=0, **settings):
    """The largest errors of a ball along a line: before it nears the end, and until it has left.
    Its width is 6 σ, in `points` cells."""
    x, = coordinates(((widths + 2) * points,), 1 / points)
    data = image(x.shape, 1 / points, velocity=(1.0, 0.0), c=ball([x], [2], 1 / 6, 0, 0))
    flt = store.pv.FCTransport(Input=store.steady(data), DyeSource="None", InitialDye="c",
                               Diffusivity=diffusivity, Duration=widths + 1, **settings)
    errors = [np.abs(field(flt, "Dye", t) - ball([x], [2 + t], 1 / 6, diffusivity, t)).max()
              for t in [widths - 2, *(widths + np.linspace(-1, 1, 21))]]
    return errors[0], max(errors)


def tilted_channel(store, degrees, width=24, **settings):
    """The relative errors of the age in the middle half of a Poiseuille channel."""
    angle = np.radians(degrees)
    shape = (100, int(100 * np.tan(angle) + width / np.cos(angle)) + 8)
    x, y = coordinates(shape)
    across = (y - 3.3 - width / 2 / np.cos(angle)) * np.cos(angle) - x * np.sin(angle)
    speed = np.maximum(1 - (2 * across / width) ** 2, 0)
    data = image(shape, velocity=(speed * np.cos(angle), speed * np.sin(angle)),
                 FluidMask=speed > 0)
    flt = store.pv.FCTransport(Input=store.steady(data), Mode="Residence Time", Duration=400,
                               **settings)
    core = (np.abs(across) < width / 4) & (x >= 5)
    return np.abs(field(flt, "ResidenceTime",
                        400)[core] * np.cos(angle) * speed[core] / x[core] - 1)


def open_jet(pv, real_data):
    return pv.PIVReader(FileNames=sorted(map(str, real_data.glob("jet-vki/*.dat"))),
                        FrameInterval=JET_INTERVAL)


def jet_ages(jet, frames, order=None):
    velocity = np.array([field(jet, "velocity", i * JET_INTERVAL) for i in range(frames + 1)])
    return trajectories.residence_time(velocity[..., :2] / output(jet).GetSpacing()[:2],
                                       JET_INTERVAL, order=order)


POCKET_DIFFUSIVITY = 0.25


def pocket_flow(x, y):
    """The speed, channel and pocket: 16 cells wide and 120 long, beside 25 by 16 of still fluid."""
    across = (y - 21.5) / 16
    channel = (across > 0) & (across < 1)
    pocket = (np.abs(x - 60) < 12.5) & (y > 5.5) & (y < 21.5)
    return np.where(channel, 6 * across * (1 - across), 0), channel, pocket


def side_pocket(store, **settings):
    """Runs to a steady age. Returns the filter, the outlet's flow-weighted age, and the volume over
    the flow rate."""
    u, channel, pocket = pocket_flow(*coordinates((121, 40)))
    data = image(u.shape, velocity=(u, 0.0), FluidMask=channel | pocket)
    flt = store.pv.FCTransport(Input=store.steady(data), Mode="Residence Time", Duration=4000,
                               Diffusivity=POCKET_DIFFUSIVITY, OutputSteps=10, Courant=0.8,
                               **settings)
    age = field(flt, "ResidenceTime", 4000)
    return flt, np.average(age[-1], weights=u[-1]), (120 * 16 + pocket.sum()) / u[0].sum()


def side_pocket_mean_age(cells=4):
    """The steady mean age by central finite volumes, `cells` times finer, solved directly."""
    h = 1 / cells
    x, y = coordinates((120 * cells, 40 * cells), h, (h / 2, h / 2 - 0.5))
    u, channel, pocket = pocket_flow(x, y)
    fluid = channel | pocket
    number = np.cumsum(fluid).reshape(fluid.shape) - 1
    matrix, conductance = lil_matrix((fluid.sum(),) * 2), POCKET_DIFFUSIVITY / h ** 2
    diagonal = np.zeros(fluid.sum())
    for before, after, speed in ((np.s_[:-1], np.s_[1:], u), (np.s_[:, :-1], np.s_[:, 1:], 0 * u)):
        open_faces = fluid[before] & fluid[after]
        a, b, carry = (z[open_faces] for z in (number[before], number[after],
                                               speed[before] / h / 2))
        matrix[a, b], matrix[b, a] = carry - conductance, -carry - conductance
        diagonal[a] += conductance + carry
        diagonal[b] += conductance - carry
    diagonal[number[0, channel[0]]] += 2 * conductance
    diagonal[number[-1, channel[-1]]] += u[-1, channel[-1]] / h
    matrix.setdiag(diagonal)
    return spsolve(matrix.tocsc(), np.ones(fluid.sum())).mean()
