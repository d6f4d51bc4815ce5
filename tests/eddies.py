"""Exact flows with closed streamlines. Without diffusion, the fluid on those is as old as the run,
and no dye from the inflow reaches it. Fields are indexed [x, y, z], and nodes are a unit apart."""
from dataclasses import dataclass, field

import numpy as np
from scipy.ndimage import binary_erosion
from scipy.special import j0, j1, jn_zeros

from vortices import OVAL, ROUND

SMALL = 1e-5  # of differences that stand for derivatives


@dataclass
class Eddy:
    velocity: tuple
    closed: np.ndarray  # the nodes on closed streamlines
    duration: float
    options: dict = field(default_factory=dict)

    @property
    def within(self):
        """Those whose cells have no other fluid, since dye is the share of a cell."""
        solid = ~self.options.get("fluid_mask", np.True_)
        block = np.ones([3] * self.closed.ndim)
        return self.closed & binary_erosion(self.closed | solid, block, border_value=True)

    def age_and_dye(self, fc, **options):
        """At the end. The age is a part of the duration."""
        dims = self.closed.ndim
        run = fc.Transport(self.velocity, dims="xyz"[:dims], mode="Both", dye_source="Whole Inflow",
                           duration=self.duration,
                           **{"spacing": [1] * dims, **self.options, **options})
        fields = run.at(self.duration)
        return fields["ResidenceTime"] / self.duration, fields["Dye"]


def curl(stream, x, y):
    return ((stream(x, y + SMALL) - stream(x, y - SMALL)) / (2 * SMALL),
            (stream(x - SMALL, y) - stream(x + SMALL, y)) / (2 * SMALL))


def lamb_dipole(radius=16):
    """In a stream of speed 1, at rest in the middle of 128 by 96 nodes."""
    def stream(x, y):
        r, k = np.hypot(x, y), jn_zeros(1, 1)[0] / radius
        return np.where(r < radius, 2 * j1(k * r) / (k * j0(k * radius)), r - radius**2 / r) * y / r

    x, y = np.indices((128, 96)) - np.reshape((63.5, 47.5), (2, 1, 1))
    return Eddy(curl(stream, x, y), np.hypot(x, y) < radius, 1500)


def gaussian_vortex(vortex, program):
    return Eddy(vortex.velocity(0), vortex.trapped(program), vortex.duration,
                {"spacing": vortex.spacing})


def hill_velocity(along, across_squared, radius):
    """In a stream of speed 1: the speed along the axis, and that away from it over the distance."""
    squared = along**2 + across_squared
    outside = radius**3 / np.maximum(squared, radius**2) ** 2.5
    inside = squared < radius**2
    return (np.where(inside, 1.5 * ((squared + across_squared) / radius**2 - 1),
                     1 + outside * (across_squared / 2 - along**2)),
            -1.5 * along * np.where(inside, radius**-2, outside))


def hill_about_axis(radius=12.3):
    x, r = np.indices((80, 36)) - np.reshape((37.4, 0), (2, 1, 1))
    u, rate = hill_velocity(x, r**2, radius)
    return Eddy((u, rate * r), np.hypot(x, r) < radius, 1000, {"axisymmetric": True})


def hill_in_space(radius=9.2):
    """Its axis is along none of the grid's."""
    place = np.indices((40, 32, 32)) - np.reshape((19.3, 15.6, 15.2), (3, 1, 1, 1))
    axis = np.reshape((6, 2, 3), (3, 1, 1, 1)) / 7
    along = (place * axis).sum(axis=0)
    across = place - along * axis
    u, rate = hill_velocity(along, (across**2).sum(axis=0), radius)
    return Eddy(tuple(u * axis + rate * across), np.linalg.norm(place, axis=0) < radius, 400)


def swaying_ring(fc, frames, **options):
    """A run through a smooth ring vortex in a stream, seen from a frame that sways along its axis.
    Also returns the nodes on its closed streamlines, at each time. Stokes' stream function is
    r² (1 − 4 exp(−(x² + r²) / 40)) / 2."""
    times = np.arange(frames) * 1.5
    phase = times[:, None, None, None] / 8
    x, y, z = np.indices((32, 24, 24)) - np.reshape((15.3, 11.6, 11.2), (3, 1, 1, 1))
    x = x - np.sin(phase)
    bump = 4 * np.exp(-(x * x + y * y + z * z) / 40)
    velocity = (1 - bump * (1 - (y * y + z * z) / 40) + np.cos(phase) / 8,
                -bump * x * y / 40, -bump * x * z / 40)
    return fc.Transport(velocity, dims="txyz", spacing=1, times=times, **options), bump > 1


def bubble(cells, degrees=0):
    """A separation bubble on a wall of a channel that is `cells` wide, with a mean speed of 1. It
    is 0.42 of the width high, and the walls are those of a mask."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    length = 5 * cells

    def height(x, y):
        return ((y - 2.5) * cos - x * sin) / cells

    def stream(x, y):
        h, along = height(x, y), (x * cos + y * sin - length / 2) / cells
        return cells * h**2 * (3 - 2 * h - 6.5 * (1 - h)**2 * np.exp(-2 * along**2))

    x, y = np.indices((length, int((length * sin + cells) / cos) + 6))
    fluid = (height(x, y) > 0) & (height(x, y) < 1)
    return Eddy(tuple(fluid * v for v in curl(stream, x, y)), fluid & (stream(x, y) < 0),
                60 * cells, {"fluid_mask": fluid})


# Each takes the build of verify/walk_vortex.c.
EDDIES = {"Round vortex": lambda program: gaussian_vortex(ROUND, program),
          "Oval vortex": lambda program: gaussian_vortex(OVAL, program),
          "Lamb's dipole": lambda _: lamb_dipole(),
          "Hill's vortex, axisymmetric": lambda _: hill_about_axis(),
          "Hill's vortex, tilted in 3D": lambda _: hill_in_space(),
          "Bubble, 16 cells across": lambda _: bubble(16),
          "Bubble, 32 cells across": lambda _: bubble(32),
          "Bubble, 24 cells across, at 20°": lambda _: bubble(24, 20)}
