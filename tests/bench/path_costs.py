"""The sections of docs/design/performance.md on particles, and on the cost of CheckResult."""
import importlib
import time
import warnings

import numpy as np

import report
import trapped
from grids import coordinates, image, output, times
from vortices import FRAMES, VORTICES


def seconds(source, instants):
    start = time.perf_counter()
    for instant in instants:
        output(source, instant)
    return time.perf_counter() - start


def take_turns(pv, flow, choices, turns, last_only=False):
    """The seconds of a new filter, indexed [choice of settings, turn]."""
    source, settings = flow

    def run(choice):
        flt = pv.FCTransport(Input=source, **{**settings, **choice})
        taken = seconds(flt, times(flt)[-1 if last_only else 0:])
        pv.Delete(flt)
        return taken

    return np.transpose([[run(choice) for choice in choices] for _ in range(turns)])


def in_memory(pv, reader):
    """None for data that is not there."""
    if reader is None:
        return None
    cache = pv.TemporalCache(Input=reader, CacheSize=len(times(reader)) + 1)
    seconds(cache, times(cache))
    return cache


def open_vortex(store, name):
    vortex = VORTICES[name]
    if not any(vortex.sway):
        data = image(vortex.shape, vortex.spacing, velocity=vortex.velocity(0))
        return store.steady(data), {**trapped.AGE, "Duration": vortex.duration}
    instants = np.arange(FRAMES) * vortex.period / FRAMES
    frames = [image(vortex.shape, vortex.spacing, velocity=vortex.velocity(t)) for t in instants]
    return (in_memory(store.pv, store.series(frames, instants)),
            {**trapped.AGE, "Cycles": round(vortex.duration / vortex.period)})


def particles(store):
    pv = store.pv
    jet, cavity = in_memory(pv, report.open_jet(pv)), trapped.open_cavity(pv)
    steady, swaying = (open_vortex(store, name) for name in ("oval", "oval, oscillating"))
    schemes = [{"Scheme": "Bounded", "CheckResult": 0, "Threads": 1}, {"Threads": 1}]
    rows = []
    for label, (source, settings), more, turns in [
            ("Jet, dye", (jet, {}), {}, 5),
            ("The demo's wake, dye", trapped.open_demo(pv), {"Mode": "Dye", "Cycles": 1}, 5),
            ("Jet, age", (jet, trapped.AGE), {}, 5),
            ("Fontan, age at 3 s", trapped.open_fontan(pv), {}, 1),
            ("Cavity, age at 40 s", cavity, {}, 1),
            ("The same with D = 0.005", cavity, {"Diffusivity": 0.005}, 1),
            *((f"{kind} vortex, age, D = {d:g}", flow, {"Diffusivity": d}, 1)
              for kind, flow in (("Steady", steady), ("Oscillating", swaying))
              for d in (0, 1e-4, 1e-2, 1))]:
        if source is None:
            continue
        flow = source, {**settings, **more}
        bounded, default = take_turns(pv, flow, schemes, turns)
        direct, = take_turns(pv, flow, schemes[1:], turns, last_only=True)
        rows.append([label, f"{np.median(bounded):.2f}", f"{np.median(default / bounded):.2f}",
                     f"{np.median(direct / bounded):.2f}"])
    return report.table(["Run", "Bounded, all times, seconds", "Default, all times, over that",
                         "Default, the last time alone"], rows)


def playing(_):
    fc, vortex = importlib.import_module("fctransport"), VORTICES["oval, oscillating"]
    x, y = coordinates((101, 51), 0.02)
    flows = [(vortex.velocity, 1.5, vortex.spacing, 1e-3),
             (lambda t: trapped.double_gyre(x, y, t), 0.1, 0.02, 1e-6)]

    def play(velocity, interval, spacing, frames, options):
        instants = np.arange(frames) * interval
        series = tuple(np.stack([velocity(t) for t in instants], axis=1))
        start = time.perf_counter()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            run = fc.Transport(series, dims="txy", spacing=spacing, times=instants, threads=1,
                               scheme="Pathlines", **{"mode": "Residence Time", **options})
            for instant in run.times:
                run.at(instant)
        return time.perf_counter() - start

    rows = []
    for label, options in [
            ("Age", {}), ("Age with a weak D", None), ("Dye", {"mode": "Dye"}),
            ("Age and exit time", {"compute_exit_time": True}),
            ("Age and origin", {"compute_origin": True}), ("Age and FTLE", {"compute_ftle": True}),
            ("Age, with a CacheSize of 0", {"cache_size": 0})]:
        rows.append([label])
        for *flow, weak in flows:
            chosen = {"diffusivity": weak} if options is None else options
            short, long = np.transpose([[play(*flow, frames, chosen) for frames in (50, 500)]
                                        for _ in range(3)])
            rows[-1] += [f"{np.median(long):.2f}", f"{np.median(long / short):.1f}"]
    return report.table(["500 frames", "Oscillating vortex, seconds", "Over 50 frames",
                         "Double gyre, seconds", "Over 50 frames"], rows)


def check(store):
    pv = store.pv
    jet = in_memory(pv, report.open_jet(pv))
    cavity = trapped.open_cavity(pv)
    rows = []
    for label, flow, settings in [
            ("Jet", (jet, trapped.AGE), {}),
            ("The demo's wake", trapped.open_demo(pv), {"Cycles": 1}),
            ("Lamb dipole, T = 500", trapped.open_dipole(store, 500), {}),
            ("Cavity, 2 s", cavity, {"Duration": 2}),
            ("The same with D = 0.005", cavity, {"Duration": 2, "Diffusivity": 0.005}),
            ("Fontan, 0.3 s", trapped.open_fontan(pv), {"Duration": 0.3, "OutputSteps": 10})]:
        if flow[0] is not None:
            choices = [{**settings, "Scheme": "Bounded", "CheckResult": on} for on in (0, 1)]
            off, on = take_turns(pv, flow, choices, 11)
            rows.append([label, f"{np.median(off):.2f}", f"{np.median(on / off) - 1:.1%}"])
    return report.table(["All output times", "Seconds without the check", "It adds"], rows)


SECTIONS = [particles, playing, check]
