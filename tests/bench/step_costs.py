"""The sections of docs/design/performance.md that step_cost.c measures."""
import json
import re
import subprocess
from pathlib import Path

import numpy as np

import launch
import plugins
import report
from grids import coordinates, image

PROGRAM = report.BUILD / "tests/bench/step_cost"

# Where a step's time goes, by the names of the functions.
PARTS = {"Fourier transforms": "fc_add_convolution|libfftw",
         "Matrix products": "fc_multiply|fc_apply",
         "Moving lines to and from buffers": "fc_gather|fc_scatter|run_bundles",
         "Fluxes and stage sums": "_stage|high_order_flux",
         "The limiter": "low_order_flux|split_flux|find_allowance|sweep_rows|rows_around|"
                        "find_fractions|add_limited_flux|finish|check_range|_ghosts|fc_extend"}
VESSEL = {"share": 0.3, "lopsided": 1}


def command(n, dims, ranks=1, **settings):
    settings.setdefault("rounds", 7 if n ** dims > 5e5 else 25)
    return [*(launch.mpirun(ranks) if ranks > 1 else []), PROGRAM, n, n, n if dims == 3 else 1,
            *(f"{name}={value}" for name, value in settings.items())]


def take_turns(*commands, turns=5):
    """Each command's runs. They alternate, so that a busy spell of the host favours none."""
    return list(zip(*([json.loads(launch.run(*each)) for each in commands] for _ in range(turns))))


def median(runs, key="step"):
    return np.median([run[key] for run in runs])


def ratio(runs, others, key="step", other_key=None):
    return np.median([run[key] / other[other_key or key] for run, other in zip(runs, others)])


def label(n, dims):
    return f"{n}{'³' if dims == 3 else '²'}"


def steps(_):
    rows = []
    for sizes, dims in (((80, 256, 810, 2560), 2), ((60, 128), 3), ((119, 256), 3)):
        series = take_turns(*(command(n, dims) for n in sizes), turns=3)
        for i, (n, runs) in enumerate(zip(sizes, series)):
            rows.append([label(n, dims), f"{median(runs):.0f}",
                         f"{ratio(runs, runs, 'step', 'transforms'):.1f}",
                         f"{ratio(runs, series[i - 1]):.2f}" if i else "",
                         *(f"{median(runs, key):.0f}" if n ** dims > 5e5 else ""
                           for key in ("bytes", "peak"))])
    head = ["Grid", "ns per node", "Relative to the FFTs alone", "Relative to the row above",
            "Bytes per node", "Bytes while loading a frame"]
    return f"Measured on: {report.processor()}.\n\n{report.table(head, rows)}"


def profile(_):
    data, columns = Path(report.SCRATCH.name) / "perf.data", []
    for grid, settings in (((80, 2), {}), ((256, 2), {}), ((128, 3), {}), ((128, 3), VESSEL)):
        launch.run("perf", "record", "-o", data, *command(*grid, rounds=150, bare=0, **settings))
        lines = subprocess.check_output(["perf", "report", "-i", data, "--stdio", "-n", "--sort",
                                         "dso,sym"], text=True, stderr=subprocess.DEVNULL)
        found = re.findall(r"^ +[\d.]+% +(\d+) (.*)", lines, re.MULTILINE)
        samples = [sum(int(count) for count, where in found if re.search(names, where))
                   for names in PARTS.values()]
        if sum(samples) < 0.8 * sum(int(count) for count, _ in found):
            raise SystemExit("PARTS covers under 80% of the samples. Were functions renamed?")
        columns.append([f"{count / sum(samples):.0%}" for count in samples])
    return report.table(["Fraction of a step", "80²", "256²", "128³", "A vessel"],
                        zip(PARTS, *columns))


def sizes(_):
    rows = []
    for prime, fast, loop in ((41, 39, 40), (107, 103, 100), (179, 175, 160), (257, 256, 256)):
        runs = take_turns(command(prime, 2), command(fast, 2), command(prime, 2, periodic=1),
                          command(loop, 2, periodic=1), turns=3)
        rows.append([f"{prime}²", f"{ratio(*runs[:2]):.2f} times {fast}²",
                     f"{ratio(*runs[2:]):.2f} times {loop}²"])
    return report.table(["Cost per node", "Open or walled", "Periodic"], rows)


def scaling(_):
    rows = []
    for name, n, settings in (("A full box, 96³", 96, {}), ("A full box, 128³", 128, {}),
                              ("The vessel, in 160³", 160, VESSEL)):
        # Twice the rounds take as long, and so meet as many quiet spells of the host.
        one, threads, ranks = take_turns(command(n, 3, bare=0, rounds=20, **settings), *(
            command(n, 3, bare=0, rounds=40, **settings, **two)
            for two in ({"threads": 2}, {"ranks": 2})), turns=7)
        rows.append([name, f"{median(one):.0f}", f"{ratio(one, threads):.2f}",
                     f"{ratio(one, ranks):.2f}"])
    return report.table(["Grid", "ns per fluid node", "Two threads, times as fast",
                         "Two ranks, times as fast"], rows)


def through_pvbatch(store, ranks):
    return float(re.search(r"seconds: (\S+)", launch.run(
        *launch.mpirun(ranks), "pvbatch", Path(__file__).with_name("batch.py"),
        plugins.path_of("compiled"),
        store.folder / "swirl.vti"))[1])


def ranks(store):
    x, y, z = coordinates((128,) * 3, 1 / 127, -0.5)
    store.write(image(x.shape, 1 / 127, velocity=tuple(np.float32([0.5 - y, x, 0.3 * x])),
                      c=np.float32(np.exp(-30 * (x ** 2 + y ** 2 + z ** 2))))
                ).rename(store.folder / "swirl.vti")
    whole = np.array([[through_pvbatch(store, n) for n in (1, 2)] for _ in range(3)])
    one, two = take_turns(command(128, 3), command(128, 3, ranks=2), turns=1)
    # Four ranks may have to share cores, so only their memory and traffic are used.
    four, = take_turns(command(128, 3, ranks=4, rounds=1), turns=1)
    rows = [[f"pvbatch, reading included ({np.median(whole[:, 0]):.0f} s on one rank)",
             f"{np.median(whole[:, 0] / whole[:, 1]):.2f} times as fast", ""],
            ["Fraction of a step spent exchanging", f"{median(two, 'waiting'):.0%}", ""]]
    for name, text in (
            ("Memory of each rank", lambda runs: f"{ratio(runs, one, 'bytes'):.0%}"),
            ("The same while loading a frame", lambda runs: f"{ratio(runs, one, 'peak'):.0%}"),
            ("Sent by a rank in a step", lambda runs: f"{median(runs, 'sent') / 1e6:.1f} MB"),
            ("Exchanges of fields in a step", lambda runs: f"{median(runs, 'bulk'):.0f}")):
        rows.append([name, text(two), text(four)])
    return report.table(["128³, against one rank", "Two ranks", "Four ranks"], rows)


SECTIONS = [steps, profile, sizes, scaling, ranks]
