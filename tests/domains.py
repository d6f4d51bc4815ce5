"""Seeded, simulated flows whose domains are known, for the tests and `./run verify`.

Each flow has a top speed of about 1 and cells of size 1, before it is given random units.
"""
import collections
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from grids import coordinates, field, image

INFLOW = 2
# The manual's rate of right guesses is measured on these seeds, so no rule may be tuned on them.
# If one of them is ever used to change a rule, move them all on.
HELD_OUT = range(1_000_000, 1_001_200)


def tank(random):
    shape = random.integers(24, 60, 2)
    x, y = coordinates(shape, 1 / (shape - 1))
    kx, ky = np.pi * random.integers(1, 3, 2)
    velocity = np.sin(kx * x) * np.cos(ky * y), -np.cos(kx * x) * np.sin(ky * y)
    return np.array(velocity) * np.append(1, kx / ky * shape[1] / shape[0])[:, None, None], x >= 0


def cavity(random):
    x, y = coordinates((n := random.integers(24, 60),) * 2, 1 / (n - 1))
    u = np.where(y == 1, 1, np.sin(np.pi * x) ** 2 * (3 * y - 2) * y)
    return np.array([u, -np.pi * np.sin(2 * np.pi * x) * y ** 2 * (y - 1)]), x >= 0


def channel(random):
    x, y = coordinates((random.integers(40, 90), n := random.integers(14, 40)))
    return np.array([1 - np.abs(2 * y / (n - 1) - 1) ** random.choice([2, 4, 8]), 0 * x]), x >= 0


def vessel(random):
    angle, width = np.radians(random.uniform(0, 40)), random.uniform(10, 22)
    x, y = coordinates((60, int(60 * np.tan(angle) + width / np.cos(angle)) + 8))
    across = (y - 3.3 - width / 2 / np.cos(angle)) * np.cos(angle) - x * np.sin(angle)
    speed = np.maximum(1 - (2 * across / width) ** 2, 0)
    return np.array([speed * np.cos(angle), speed * np.sin(angle)]), speed > 0


def pipe(random):
    slope, radius = random.uniform(0, 0.3), random.uniform(4.5, 6.5)
    x, y, z = coordinates((26, 26, 18))
    speed = np.maximum(1 - ((y - 8.6 - slope * x) ** 2 + (z - 8.4) ** 2) / radius ** 2, 0)
    return np.array([speed, slope * speed, 0 * x]), speed > 0


def body(random):
    """A cylinder between slip walls, as a row of its images."""
    x, y = coordinates((random.integers(60, 90), n := random.integers(36, 50)))
    radius = random.uniform(3, 6)
    z = x - random.uniform(20, 40) + 1j * (y - (n - 1) / 2)
    conjugate = 1 - (np.pi * radius / (n - 1) / np.sinh(np.pi * z / (n - 1))) ** 2
    fluid = np.abs(z) > radius
    return np.array([conjugate.real, -conjugate.imag]) * fluid / 2, fluid


FLOWS = [tank, cavity, channel, vessel, pipe, body]


@dataclass
class Case:
    name: str
    frames: list
    times: np.ndarray
    fluid: np.ndarray
    inward: np.ndarray  # the true velocity into the box, at its sides
    undecidable: np.ndarray  # in a shadow, and at a solid that is only missing vectors too
    noise: float


def inward_velocity(velocity, fluid, closed):
    inward = np.zeros(fluid.shape)
    for axis in range(0 if closed else fluid.ndim):
        for end, sign in (0, 1), (-1, -1):
            side = (slice(None),) * axis + (end,)
            through = sign * velocity[axis][side] * fluid[side]
            inward[side] = np.where(np.abs(through) > np.abs(inward[side]), through, inward[side])
    return inward


def shadow(random, shape):
    """A strip that the main flow crosses, away from the inlet and the outlet."""
    x, y = coordinates(shape)[:2]
    angle = np.radians(random.uniform(-25, 25))
    across = (x - shape[0] * random.uniform(0.4, 0.6)) * np.cos(angle) \
        + (y - shape[1] / 2) * np.sin(angle)
    return np.abs(across) < random.uniform(0.55, 2)


def near(where, nodes):
    return ndimage.maximum_filter(where, 2 * nodes + 1)


def generate(seed):
    random = np.random.default_rng(seed)
    flow = FLOWS[seed % len(FLOWS)]
    velocity, fluid = flow(random)
    inward = inward_velocity(velocity, fluid, flow in (tank, cavity))
    noise = random.uniform(0.001, 0.05) * (random.random() < 0.6)
    # PIV windows that overlap make neighbours' errors alike.
    overlap = random.choice([1, 2])
    hidden = shadow(random, fluid.shape) & (random.random() < 0.35)
    amplitudes = [[1], [1, 1.1, 0.9, 1], [0, 0, 0.3, 0.7, 1, 1]][random.integers(3)]
    marking = random.choice(["NaN", "mask", "Solid", "lumen", "flags"])
    masks = {} if fluid.all() or marking == "NaN" else {
        marking: fluid if marking == "lumen" or (marking != "Solid" and random.random() < 0.5)
        else ~fluid}
    missing = hidden | (~fluid & (not masks))
    length, speed = 10 ** random.uniform(-4, 3, 2)
    order = random.permutation(fluid.ndim)
    flips = tuple(np.flatnonzero(random.random(fluid.ndim) < 0.5))

    def turned(values):
        return np.flip(np.transpose(values, order), flips)

    def frame(amplitude):
        errors = [overlap ** (fluid.ndim / 2) * ndimage.uniform_filter(
            random.standard_normal(fluid.shape), overlap, mode="wrap") for _ in velocity]
        # A solid is either exactly at rest, as in CFD, or noise, as in MRI.
        measured = amplitude * velocity + noise * np.array(errors) * (fluid | (seed % 4 < 2))
        parts = [turned(np.where(missing, np.nan, speed * measured[a])) * (-1 if d in flips else 1)
                 for d, a in enumerate(order)]
        return image(parts[0].shape, length, velocity=tuple(parts),
                     **{name: turned(values) for name, values in masks.items()})

    name = (f"{seed} {flow.__name__}, noise {noise:.3f}, {len(amplitudes)} frames"
            + ", shadow" * bool(hidden.any()) + f", {marking}" * (not fluid.all()))
    return Case(name, [frame(a) for a in amplitudes], np.arange(len(amplitudes)) * length / speed,
                turned(fluid), turned(inward), turned(hidden & near(missing & ~fluid, 3)), noise)


def faults(case, kinds):
    """Where two things meet, a node or two cannot be told from the data, and may be either."""
    plain = np.abs(case.inward) > 0.02 + 4 * case.noise
    found = {"solid taken as fluid": (kinds > 0) & ~near(case.fluid, 1) & ~case.undecidable,
             "fluid taken as solid": (kinds == 0) & ~near(~case.fluid, 1) & ~case.undecidable,
             "wall taken as open": (kinds >= INFLOW) & ~near(np.abs(case.inward) > 1e-3, 2),
             "opening missed": plain & (kinds != np.where(case.inward > 0, INFLOW, INFLOW + 1))
             & ~near(~case.fluid, 1) & ~on_edges(kinds.shape)}
    if (((kinds > 0) != case.fluid) & ~case.undecidable).sum() > 0.02 * case.fluid.sum():
        return ["outline"]
    return [f"{fault} at {where.sum()} nodes" for fault, where in found.items() if where.any()]


def on_edges(shape):
    return sum((x == 0) | (x == n - 1) for x, n in zip(coordinates(shape), shape)) > 1


def judge(store, seed):
    """The case, what is wrong in its domain, and the filter's warnings and errors."""
    case, said = generate(seed), []
    source = (store.series(case.frames, case.times) if case.frames[1:]
              else store.steady(*case.frames))
    flt = store.pv.FCTransport(Input=source)
    for event in "WarningEvent", "ErrorEvent":
        flt.GetClientSideObject().AddObserver(event, lambda _, kind: said.append(kind))
    kinds = field(flt, "NodeKind", case.times[-1])
    store.pv.Delete(flt)
    store.pv.Delete(source)
    return case, faults(case, kinds), said


def tally(store, seeds):
    """Counts, and the cases that are wrong in silence."""
    counts, silent = collections.Counter(), []
    for case, wrong, said in (judge(store, seed) for seed in seeds):
        counts["noisy" if case.noise else "clean", not wrong, bool(said)] += 1
        silent += [(case.name, wrong)] * bool(wrong and not said)
    return counts, silent
