"""Flows that trap fluid in eddies or at walls, for the tests, `./run verify` and `./run bench`.

Each `open_` function returns a source, and the filter's settings that go with it.
"""
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

import eddies
from grids import coordinates, field, image, output, times

SAMPLES = Path(__file__).resolve().parents[1] / "sample_data"
AGE = {"Mode": "Residence Time"}


def open_cavity(pv):
    return (pv.PVDReader(FileName=str(SAMPLES / "cases/flows/cavity/cavity.pvd")),
            {**AGE, "Duration": 40, "Boundaries": ["Automatic"] * 2 + ["Wall"] * 4})


def cavity_age(pv, diffusivity, **settings):
    """The mean in the cavity, at the end."""
    source, own = open_cavity(pv)
    flt = pv.FCTransport(Input=source, Diffusivity=diffusivity, **own, **settings)
    return field(flt, "ResidenceTime", own["Duration"])[field(source, "Cavity") != 0].mean()


def open_fontan(pv):
    return (pv.PVDReader(FileName=str(SAMPLES / "cases/flows/fontan/fontan.pvd")),
            {**AGE, "Duration": 3, "Boundaries": ["Automatic"] * 4 + ["Wall"] * 2})


def open_demo(pv):
    """The README's demo."""
    return (pv.PVDReader(FileName=str(SAMPLES / "wake/wake.pvd")),
            {**AGE, "Cycles": 3, "Refinement": 2})


def lamb_dipole():
    """Its velocity, and the nodes of its eddies, within 0.95 of its radius."""
    x, y = coordinates((128, 96), 1, (-63.5, -47.5))
    return eddies.lamb_dipole().velocity, np.hypot(x, y) < 0.95 * 16


def open_dipole(store, duration=1500):
    velocity, inside = lamb_dipole()
    return store.steady(image(inside.shape, velocity=velocity)), {**AGE, "Duration": duration}


class Channel:
    """Poiseuille flow with a peak speed of 1 across a box 100 cells long. With `slips`, a plug."""

    def __init__(self, degrees, width=24, slips=False):
        angle = np.radians(degrees)
        shape = (100, int(100 * np.tan(angle) + width / np.cos(angle)) + 8)
        self.x, y = coordinates(shape)
        # From the middle, as a fraction of the half width.
        self.across = np.abs((y - 3.3 - width / 2 / np.cos(angle)) * np.cos(angle)
                             - self.x * np.sin(angle)) / (width / 2)
        self.fluid = self.across < 1
        speed = self.fluid * (1.0 if slips else 1 - self.across ** 2)
        self.data = image(shape, velocity=(speed * np.cos(angle), speed * np.sin(angle)),
                          FluidMask=self.fluid)
        self.transit = np.divide(self.x, speed * np.cos(angle), out=np.zeros(shape),
                                 where=self.fluid)

    def open(self, store, duration=800):
        return store.steady(self.data), {**AGE, "Duration": duration}

    def errors(self, age, part, duration=800):
        """Relative, in the middle `part` of the width."""
        nodes = (self.across < part) & (self.x > 0)
        return np.abs(age[nodes] / np.minimum(self.transit[nodes], duration) - 1)


def difference(flt, time):
    return output(flt, time).GetFieldData().GetArray("PathlineDifference").GetValue(0)


def both_differences(pv, source, settings, time=None):
    """The check's figure for the bounded scheme, and the same from Pathlines at all the nodes."""
    bounded, paths = (pv.FCTransport(Input=source, Scheme=scheme, **settings)
                      for scheme in ("Bounded", "Pathlines"))
    time = time or times(bounded)[-1]
    ours, exact = (field(flt, "ResidenceTime", time) for flt in (bounded, paths))
    return difference(bounded, time), np.abs(ours - exact).sum() / exact.sum()


def double_gyre(x, y, time):
    """Shadden, Lekien and Marsden 2005, Physica D 212, 271: A = 0.1, ε = 0.25, a period of 10."""
    a = 0.25 * np.sin(2 * np.pi * time / 10)
    f, slope = a * x**2 + (1 - 2 * a) * x, 2 * a * x + 1 - 2 * a
    return (-0.1 * np.pi * np.sin(np.pi * f) * np.cos(np.pi * y),
            0.1 * np.pi * np.cos(np.pi * f) * np.sin(np.pi * y) * slope)


def gyre_ftle(store, start, window, cells=100):
    """The filter's FTLE from 100 frames a period, and that of SciPy's paths through the formula."""
    x, y = coordinates((2 * cells + 1, cells + 1), 1 / cells)
    instants = np.arange(100) / 10
    frames = [image(x.shape, 1 / cells, velocity=double_gyre(x, y, t)) for t in instants]
    flt = store.pv.FCTransport(Input=store.series(frames, instants), Scheme="Pathlines", Cycles=2,
                               ComputeFTLE=1, FTLEWindow=window)
    ends = solve_ivp(lambda t, z: np.ravel(double_gyre(*z.reshape(2, -1), t)),
                     (start, start + window), np.ravel([x, y]), t_eval=[start + window],
                     rtol=1e-8, atol=1e-10).y.reshape(2, *x.shape)
    gradient = np.moveaxis([np.gradient(end, 1 / cells) for end in ends], (0, 1), (2, 3))
    return field(flt, "FTLE", start), np.log(np.linalg.norm(gradient, 2, (2, 3))) / abs(window)
