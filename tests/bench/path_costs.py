"""The sections of docs/design/performance.md on Pathlines, and on the cost of CheckResult."""
import time

import numpy as np

import report
import trapped
from grids import output, times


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


def jet_in_memory(pv):
    """The jet, and how long ParaView takes to hand its frames over. None without the data."""
    reader = report.open_jet(pv)
    if reader is None:
        return None, 0
    cache = pv.TemporalCache(Input=reader, CacheSize=len(times(reader)) + 1)
    return cache, min(seconds(cache, times(cache)) for _ in range(5))


def pathlines(store):
    pv = store.pv
    jet, reading = jet_in_memory(pv)
    schemes = [{"Scheme": scheme, "Threads": 1} for scheme in ("Bounded", "Pathlines")]
    rows = []
    for label, flow, last_only, aside, turns in [
            ("Jet, the last frame", (jet, trapped.AGE), True, reading, 9),
            ("Jet, all 100 frames", (jet, trapped.AGE), False, reading, 9),
            ("Fontan, at 3 s", trapped.open_fontan(pv), True, 0, 1),
            ("Cavity, at 40 s", trapped.open_cavity(pv), True, 0, 1)]:
        if flow[0] is not None:
            bounded, paths = take_turns(pv, flow, schemes, turns, last_only) - aside
            rows.append([label, f"{np.median(bounded):.2f}", f"{np.median(paths):.3f}",
                         f"{np.median(bounded / paths):.2f}"])
    return report.table(["Residence time", "Bounded, seconds", "Pathlines, seconds",
                         "Times as fast"], rows)


def check(store):
    pv = store.pv
    jet, _ = jet_in_memory(pv)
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
            off, on = take_turns(pv, flow, [{**settings, "CheckResult": on} for on in (0, 1)], 11)
            rows.append([label, f"{np.median(off):.2f}", f"{np.median(on / off) - 1:.1%}"])
    return report.table(["All output times", "Seconds without the check", "It adds"], rows)


SECTIONS = [pathlines, check]
