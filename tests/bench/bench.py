"""Writes the tables of docs/design/performance.md. Name sections to redo only those.

Run it with nothing else running. Each ratio is of two measurements made side by side.
"""
import re
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import against  # noqa: E402
import foam  # noqa: E402
import mesh_costs  # noqa: E402
import path_costs  # noqa: E402
import portable_costs  # noqa: E402
import preview_cost  # noqa: E402
import problems  # noqa: E402
import report  # noqa: E402
import step_costs  # noqa: E402
from grids import coordinates, field, output, times  # noqa: E402


def timed(work, rounds=1):
    """The result, and the shortest time."""
    best = np.inf
    for _ in range(rounds):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return result, best


def foam_rotation(folder, n, shape_of, scheme, courant):
    """The mean error and the time of scalarTransportFoam for one turn, without meshing, and what
    runs it again."""
    case = folder / f"{scheme}-{n}-{courant}"
    x, y = (c.ravel(order="F") for c in coordinates((n, n), 1 / n, 0.5 / n))
    before = shape_of(x, y)
    vectors = "\n".join(f"({-2 * np.pi * (b - 0.5)} {2 * np.pi * (a - 0.5)} 0)" for a,
                        b in zip(x, y))
    scalars = "\n".join(f"{value:.12f}" for value in before)
    edges = ("left", "right", "sides")
    foam.write_mesh(case, (1, 1), (n, n))
    foam.write(case, "constant/transportProperties", "DT 0;")
    foam.write_field(case, "U", "[0 1 -1 0 0 0 0]", f"nonuniform List<vector> {n * n} ({vectors})",
                     **dict.fromkeys(edges, "type zeroGradient;"))
    foam.write_field(case, "T", "[0 0 0 1 0 0 0]", f"nonuniform List<scalar> {n * n} ({scalars})",
                     **dict.fromkeys(edges, "type inletOutlet; inletValue uniform 0;"))
    foam.write_controls(case, 1, round(2 * np.pi * n / courant), 1, "CrankNicolson 1",
                        f"Gauss {scheme}", """SIMPLE {} solvers {
        T { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0; } }""")
    foam.run(case, "blockMesh")
    solve = partial(foam.run, case, "scalarTransportFoam")
    _, seconds = timed(solve)
    after = re.search(r"List<scalar>\s*\d+\s*\((.*?)\)", (case / "1/T").read_text(), re.DOTALL)[1]
    return np.abs(np.array(after.split(), float) - before).mean(), seconds, solve


def foam_at_its_best(*problem):
    """At the longest step that adds at most a fifth to the error of a short one."""
    careful = foam_rotation(*problem, 0.3)
    for courant in (0.9, 0.75, 0.6, 0.45):
        try:
            result = foam_rotation(*problem, courant)
        except AssertionError:  # it blew up
            continue
        if result[0] <= 1.2 * careful[0]:
            return result
    return careful


def our_rotation(store, n, shape_of):
    """The mean error and the median time of the filter's own work, with default settings."""
    before, data = problems.rotating(n, shape_of)
    source, spans = store.steady(data), []
    output(source)
    for _ in range(5):
        flt = store.pv.FCTransport(Input=source, DyeSource="None", InitialDye="c", Duration=1,
                                   Threads=1)
        after, seconds = timed(partial(field, flt, "Dye", 1))
        spans.append(seconds)
        store.pv.Delete(flt)
    return np.abs(after - before).mean(), np.median(spans)


def openfoam(store):
    theirs = {n: foam_at_its_best(store.folder, n, problems.gaussian, "vanLeer")
              for n in (50, 100, 200)}
    ours = {n: our_rotation(store, n, problems.gaussian) for n in (20, 24, 28, 32, 40, 50, 64)}
    drawing, (panel,) = report.figure(1)
    for label, runs in (("OpenFOAM, vanLeer", theirs), ("FC Transport", ours)):
        errors, seconds = np.transpose([run[:2] for run in runs.values()])
        panel.loglog(seconds, errors, "o-", label=label)
        for n, error, second in zip(runs, errors, seconds):
            panel.annotate(f"{n}²", (second, error), (4, 3), textcoords="offset points", fontsize=8)
    panel.set(xlabel="seconds for one turn", ylabel="mean error")
    panel.margins(0.1)
    panel.legend()
    report.save(drawing, "bench-openfoam")

    def row(label, peer, n, shape_of, turns):
        their_error, _, solve = peer
        then, errors, now = np.transpose([(timed(solve)[1], *our_rotation(store, n, shape_of))
                                          for _ in range(turns)])
        ratio = np.median(then / now)
        return [label, their_error, f"{np.median(then):.1f}", f"{n}²", errors[0],
                f"{np.median(now):.4f}", f"{ratio:.{2 if ratio < 100 else 0}f}"]

    rows = []
    for label, share in (("equal error", 1), ("a tenth of the error", 0.1)):
        n = min(n for n in ours if ours[n][0] <= share * theirs[200][0])
        rows.append(row(f"Gaussian, vanLeer 200², {label}", theirs[200], n, problems.gaussian, 3))
    rows.append(row("Three bodies, SuperBee 100²",
                    foam_at_its_best(store.folder, 100, problems.three_bodies, "SuperBee"), 101,
                    problems.three_bodies, 15))
    return report.table(["Case", "OpenFOAM's error", "Seconds", "Nodes here", "Error", "Seconds",
                         "Times as fast"], rows)


def finite_differences(_):
    rows = []
    for n, m in ((10, 20), (18, 76), (28, 233), (35, 455)):
        ours = report.wave(nx=n, f=1, integrator=0, frames=round(n * n / 2))
        theirs = report.wave(nx=m, f=1, fd=1)
        rows.append([f"{n}²", ours["error"], f"{m}²", theirs["error"], f"{(m / n) ** 2:.0f}",
                     f"{theirs['seconds'] / ours['seconds']:.2g}"])
    return report.table(["FC nodes", "Error", "FD nodes", "Error", "Nodes, FD/FC", "Time, FD/FC"],
                        rows)


def jet(store):
    pv, reader = store.pv, report.open_jet(store.pv)
    if reader is None:
        return "Not measured: FC_REAL_DATA was not set."
    flt = pv.FCTransport(Input=reader)

    def play():
        flt.InjectionPoints[0] += 0.01
        for t in times(flt):
            field(flt, "Dye", t)

    def trace():
        tracer = pv.ParticleTracer(Input=reader, SeedSource=reader, StaticSeeds=1,
                                   SelectInputVectors=["POINTS", "velocity"], ComputeVorticity=0)
        for t in times(reader):
            output(tracer, t)

    rows = [["A new injection point: dye", timed(play, 3)[1]]]
    flt.Mode = "Both"
    rows += [["The same with residence time", timed(play, 3)[1]],
             ["ParaView's Particle Tracer, seeded once at every node", timed(trace)[1]]]
    return report.table(["All 100 frames, reading included", "Seconds"],
                        [[label, f"{seconds:.2f}"] for label, seconds in rows])


if __name__ == "__main__":
    if len(sys.argv) == 3 and sys.argv[1] == "--against":
        print(against.compare(sys.argv[2]))
    else:
        report.main("design/performance.md",
                    [against.whole, *step_costs.SECTIONS, jet, preview_cost.preview,
                     *path_costs.SECTIONS, *mesh_costs.SECTIONS, portable_costs.portable, openfoam,
                     finite_differences])
