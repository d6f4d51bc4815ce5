"""Vortices that trap fluid in a stream of speed 1, and their age by random walks in the exact flow.

Fields are indexed [x, y].
"""
import subprocess
import warnings
from dataclasses import dataclass, replace

import numpy as np

FRAMES = 40  # in a period. Linear interpolation between them weakens the sway by 0.2%.


@dataclass(frozen=True)
class Vortex:
    """The stream function is y + strength exp(−(xx a² + 2 xy a b + yy b²)), with `form` for xx, xy
    and yy. a and b are measured from a centre that moves by `sway` sin(2π t / period)."""
    shape: tuple
    spacing: tuple
    strength: float
    centre: tuple
    form: tuple
    duration: float
    sway: tuple = (0, 0)
    period: float = 100

    def places(self):
        return np.meshgrid(*(h * np.arange(n) for n, h in zip(self.shape, self.spacing)),
                           indexing="ij")

    def velocity(self, time):
        phase = np.sin(2 * np.pi * time / self.period)
        a, b = (x - c - s * phase for x, c, s in zip(self.places(), self.centre, self.sway))
        xx, xy, yy = self.form
        along_x, along_y = xx * a + xy * b, xy * a + yy * b
        e = 2 * self.strength * np.exp(-(a * along_x + b * along_y))
        return 1 - along_y * e, along_x * e

    def transport(self, fc, **options):
        """A run of the Python package."""
        options = {"mode": "Residence Time", "spacing": self.spacing, **options}
        if not any(self.sway):
            return fc.Transport(self.velocity(0), dims="xy", duration=self.duration, **options)
        times = np.arange(FRAMES) * self.period / FRAMES
        options.setdefault("cycles", round(self.duration / self.period))
        return fc.Transport(tuple(np.stack([self.velocity(t) for t in times], axis=1)), dims="txy",
                            times=times, **options)

    def walk(self, program, nodes, diffusivity, walks):
        """The mean age at the end of the run at `nodes`, and its standard error. `program` is the
        build of verify/walk_vortex.c."""
        x, y = self.places()
        values = (x.max(), y.max(), self.strength, *self.centre, *self.form, *self.sway,
                  self.period, self.duration, diffusivity, walks)
        lines = subprocess.run([program, *map(str, values)], check=True, capture_output=True,
                               input="".join(f"{a} {b}\n" for a, b in zip(x[nodes], y[nodes])),
                               text=True).stdout.splitlines()
        return np.loadtxt(lines, ndmin=2).T

    def errors(self, fc, nodes, diffusivity, exact, **options):
        """Of the mean age at `nodes` and of single nodes, RMS, as parts of the exact mean; and the
        run's report."""
        with warnings.catch_warnings():
            # The stream does not carry the vortex, so the check of units rightly has doubts.
            warnings.filterwarnings("ignore", "The time between frames")
            fields = self.transport(fc, diffusivity=diffusivity, **options).at(self.duration)
        error = (fields["ResidenceTime"][nodes] - exact) / exact.mean()
        return error.mean(), np.sqrt(np.mean(error**2)), fields["Report"]

    def trapped(self, program):
        """The nodes that no fluid reaches without diffusion."""
        x, y = self.places()
        nodes = np.hypot(x - self.centre[0], y - self.centre[1]) < 3 / np.sqrt(max(self.form))
        nodes[nodes] = self.walk(program, nodes, 0, 1)[0] == self.duration
        return nodes


ROUND = Vortex((96, 64), (1, 1), 30, (40.3, 30.2), (1 / 72, 0, 1 / 72), 2000)
# It turns the other way, is tilted, and has cells that are not square.
OVAL = Vortex((88, 80), (1.25, 0.8), -22, (47.6, 33.1), (1 / 130, 1 / 400, 1 / 55), 1500)
# A series ends at the last frame of its last cycle.
VORTICES = {"round": ROUND,
            "round, oscillating": replace(ROUND, sway=(0, 1.5), duration=1997.5),
            "oval": OVAL,
            "oval, oscillating": replace(OVAL, sway=(2, 0.7), period=60, duration=1498.5)}
