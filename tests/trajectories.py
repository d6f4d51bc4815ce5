"""Residence time and dye by backward trajectories: a method that shares nothing with the plugin's.

Positions are in cells from the first node, and velocities in cells per unit of time.
"""
from collections import namedtuple

import numpy as np
from scipy.ndimage import distance_transform_edt, map_coordinates, spline_filter

MARGIN = 12  # nodes, over which the end effect of a cubic spline decays to 1e-7

Paths = namedtuple("Paths", "age dye clear")


class Flow:
    """`frames` are indexed [frame, x, y, (z,) component], and the velocity is linear in time
    between them. A single frame is a steady flow. In space it is a cubic spline, or linear if
    there are walls, where a spline would ring, or if `order` is 1.
    `periodic` applies to every axis. With `no_slip`, the solid is at rest."""

    def __init__(self, frames, interval=1.0, fluid=None, periodic=False, order=None, no_slip=False):
        self.shape, self.interval, self.periodic = np.array(frames.shape[1:-1]), interval, periodic
        self.fluid = np.ones(self.shape, bool) if fluid is None else fluid
        self.order = order or (3 if self.fluid.all() else 1)
        # The solid takes the nearest fluid's velocity: a measured flow is not at rest at its mask.
        nearest = distance_transform_edt(~self.fluid, return_distances=False, return_indices=True)
        frames = frames * self.fluid[..., None] if no_slip else frames[(slice(None), *nearest)]
        self.top_speed = np.linalg.norm(frames, axis=-1).max()
        self.coefficients = np.array([[self.spline(frame[..., c]) for c in range(self.shape.size)]
                                      for frame in frames])

    def spline(self, values):
        padded = np.pad(values.astype(float), MARGIN, "wrap" if self.periodic else "edge")
        return spline_filter(padded) if self.order == 3 else padded

    def velocity(self, position, time):
        now = self.coefficients[0]
        if len(self.coefficients) > 1:
            frame = time / self.interval
            before = min(int(frame), len(self.coefficients) - 2)
            first, second = self.coefficients[before:before + 2]
            now = first + (frame - before) * (second - first)
        return np.array([map_coordinates(component, position + MARGIN, order=self.order,
                                         mode="nearest", prefilter=False) for component in now])

    def trace(self, duration, steps, in_source=None, in_region=None, speed=1.0):
        """Follows the particle at each fluid node back from `duration` to 0 by the midpoint rule,
        at `speed` times the velocity.

        `age` is the time since it came into the box, counted only where `in_region` is true of its
        position, and `dye` is whether `in_source` has been true since. `clear` is false for a path
        that met a wall or an opening in the mask, where the data do not say what becomes of it.
        """
        position = np.argwhere(self.fluid).T.astype(float)
        age, clear = np.zeros(position.shape[1]), np.ones(position.shape[1], bool)
        dye = in_source(position) if in_source else ~clear
        moving, dt, size = np.arange(age.size), duration / steps, self.shape[:, None]
        for step in range(steps, 0, -1):
            at = position[:, moving]
            middle = at - speed * dt / 2 * self.velocity(at, step * dt)
            after = at - speed * dt * self.velocity(middle, (step - 0.5) * dt)
            if self.periodic:
                inside, share = after % size, np.ones(moving.size)
            else:
                inside = np.clip(after, 0, size - 1)
                with np.errstate(invalid="ignore", divide="ignore"):
                    share = np.where(inside != after, (inside - at) / (after - at), 1).min(axis=0)
            age[moving] += share * dt * (in_region(middle) if in_region else 1)
            position[:, moving] = inside
            clear[moving] = self.fluid[tuple(np.rint(inside).astype(int) % size)]
            if in_source:
                dye[moving] |= in_source(inside)
            moving = moving[(share == 1) & clear[moving]]
        return Paths(*map(self.on_grid, (age, dye.astype(float), clear)))

    def on_grid(self, values):
        grid = np.zeros(self.shape, values.dtype)
        grid[self.fluid] = values
        return grid


def residence_time(frames, interval, substeps=20, order=None):
    """At the last frame, how long ago the particle at each node came into the box."""
    intervals = len(frames) - 1
    return Flow(frames, interval, order=order).trace(intervals * interval, intervals * substeps).age


def change_over_a_cell(values, nodes):
    """The mean of |grad values| over `nodes`, from differences among them. It is the mean error
    of a field in which every contour is one cell out of place."""
    values, squares = np.where(nodes, values, np.nan), 0
    for axis in range(values.ndim):
        sides = np.abs([np.diff(values, axis=axis, prepend=np.nan),
                        np.diff(values, axis=axis, append=np.nan)])
        squares += (np.nansum(sides, axis=0) / np.maximum(np.isfinite(sides).sum(axis=0), 1)) ** 2
    return np.sqrt(squares)[nodes].mean()
