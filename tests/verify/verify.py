"""Writes the tables and plots of docs/design/verification.md. Name sections to redo only those."""
import itertools
import sys
from pathlib import Path

import numpy as np
from scipy.special import erf

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import along_paths  # noqa: E402
import domains  # noqa: E402
import foam  # noqa: E402
import meshes  # noqa: E402
import problems  # noqa: E402
import report  # noqa: E402
import trapped  # noqa: E402
import trapped_fluid  # noqa: E402
import units  # noqa: E402
from grids import coordinates, field, image, table, times  # noqa: E402

BOUNDED, SPECTRAL = 0, 1
RK4, AB4 = 0, 1
DIRICHLET, NEUMANN, MIXED, OPEN = range(4)


def convergence(label, cells, errors):
    orders = -np.diff(np.log(errors)) / np.diff(np.log(cells))
    fitted = -np.polyfit(np.log(cells), np.log(errors), 1)[0]
    return [label, *errors, f"{fitted:.1f}", f"{orders[-1]:.1f}"]


def manufactured(_):
    cells, rows = [32, 64, 96, 128], []
    drawing, panels = report.figure(2)
    for label, settings, panel in [
            ("Dirichlet", dict(edges=DIRICHLET), panels[0]),
            ("Neumann", dict(edges=NEUMANN), panels[1]),
            ("Dirichlet, variable D", dict(edges=DIRICHLET, varying=1), panels[0]),
            ("Mixed, variable D", dict(edges=MIXED, varying=1), panels[1])]:
        errors = [report.wave(nx=round(1.33 * n) + 1, ny=n + 1, f_v=12, end=0.05, dt=1e-5,
                              frames=5000, **settings)["error"] for n in cells]
        rows.append(convergence(label, cells, errors))
        panel.loglog(cells, errors, "o-", label=label)
    for panel, start in zip(panels, (rows[0][1], rows[1][1])):
        for order, style in ((4, ":"), (5, "--")):
            panel.loglog(cells, start * (32 / np.array(cells)) ** order, style, color="0.4",
                         label=f"order {order}")
        panel.set(xlabel="1 / Δx", ylabel="largest error")
        panel.set_xticks(cells, cells)
        panel.set_xticks([], minor=True)
        panel.legend()
    report.save(drawing, "verify-manufactured")

    cubes = [16, 24, 32, 48]
    solid = [convergence(label, cubes, [
        report.wave(nx=n + 1, nz=n + 1, f=1, end=0.05, frames=400, varying=1, edges=edges)["error"]
        for n in cubes]) for label, edges in (("Dirichlet", DIRICHLET), ("Neumann", NEUMANN))]
    return "\n\n".join([report.table(["2D, 1/Δx", *cells, "Fitted order", "Last order"], rows),
                        report.table(["3D, variable D", *cubes, "Fitted order", "Last order"],
                                     solid)])


def table1(_):
    paper = {20: (1.55e-2, 1.55e-2), 40: (5.02e-4, 4.99e-4), 80: (9.53e-6, 9.33e-6),
             160: (2.37e-7, 2.38e-7)}
    rows = []
    for n, (theirs_ab4, theirs_rk4) in paper.items():
        ab4, rk4 = (report.wave(nx=n, dt=4e-6, frames=20000, integrator=integrator)["error"]
                    for integrator in (AB4, RK4))
        rows.append([f"{n}²", theirs_ab4, ab4, theirs_rk4, rk4])
    return report.table(["Nodes", "AB4, paper", "AB4, here", "RK4, paper", "RK4, here"], rows)


def table2(_):
    paper = {10: (1.00e-2, 18, 1.13e-2), 18: (1.03e-3, 55, 1.15e-3), 28: (1.01e-4, 171, 1.16e-4),
             40: (1.07e-5, 541, 1.15e-5)}
    rows = [[f"{n}²", theirs, report.wave(nx=n, f=1, dt=2e-6, frames=20000)["error"], f"{m}²",
             theirs_fd, report.wave(nx=m, f=1, fd=1)["error"]]
            for n, (theirs, m, theirs_fd) in paper.items()]
    return report.table(["FC nodes", "Paper", "Here", "FD nodes", "Paper", "Here"], rows)


def open_edges(_):
    cells, rows = [16, 32, 64, 128], []
    for label, edges, diffusivity in (("D = 0, free outflow", OPEN, 0),
                                      ("D = 0.01, Neumann outflow", OPEN, 0.01),
                                      ("D = 0.01, Dirichlet outflow", DIRICHLET, 0.01)):
        errors = [report.wave(nx=n + 1, f=1.25, carried=1, scheme=BOUNDED, integrator=RK4, end=0.5,
                              edges=edges, diffusivity=diffusivity)["error"] for n in cells]
        rows.append(convergence(label, cells, errors))
    return report.table(["1/Δx", *cells, "Fitted order", "Last order"], rows)


def gaussian_ball(store):
    """The paper's ball starts partly outside its box, with no word on what flows in. Here the box
    reaches back far enough to hold it."""
    spacing, origin, sigma = 2 / 99, -45 * 2 / 99, np.sqrt(0.02 * 1.75 / 2)
    position = coordinates((145, 145), spacing, origin)
    data = image((145, 145), spacing, origin, velocity=(0.8, 0.8),
                 c=problems.ball(position, (0.1, 0.1), sigma, 0, 0))
    drawing, panels = report.figure(2)
    rows = []
    for diffusivity, kind in itertools.product((0, 0.02), ("Single", "Double")):
        flt = store.pv.FCTransport(Input=store.steady(data), DyeSource="None", InitialDye="c",
                                   Diffusivity=diffusivity, Duration=3, OutputSteps=30,
                                   Precision=kind)
        ours, t = table(store.pv.FCRegionMetrics(Input=flt)), times(flt)
        spread = np.sqrt(2 * sigma ** 2 + 4 * diffusivity * t)
        inside = (erf((1.9 - 0.8 * t) / spread) + erf((0.1 + 0.8 * t - origin) / spread)) / 2
        mass = 2 * np.pi * sigma ** 2 * inside ** 2
        peak = np.array([problems.ball(position, [0.1 + 0.8 * s] * 2, sigma, diffusivity, s).max()
                         for s in t])
        for panel, exact, name in zip(panels, (peak, mass), ("DyePeak", "DyeMass")):
            if kind == "Double":
                continue
            panel.plot(t, exact, color="0.2", linewidth=1, label="exact" if diffusivity else None)
            panel.plot(t, ours[name], "o", markersize=4, label=f"D = {diffusivity}")
        errors = [np.abs(ours["DyePeak"] - peak), np.abs(ours["DyeMass"] - mass) / mass[0]]
        rows.append([str(diffusivity), kind, *(e[t <= 1.2].max() for e in errors),
                     *(e.max() for e in errors)])
    for panel, label in zip(panels, ("peak dye", "total dye")):
        panel.set(xlabel="time", ylabel=label)
        panel.legend()
    report.save(drawing, "verify-ball")
    return report.table(["D", "Precision", "Peak, t ≤ 1.2", "Total, t ≤ 1.2", "Peak, all t",
                         "Total, all t"], rows)


def long_distance(store):
    widths = np.array([5, 20, 80])
    drawing, panels = report.figure(2)
    rows = []
    for panel, diffusivity in zip(panels, (0, 2e-4)):
        for colour, (points, courant) in enumerate(((10, 0.1), (20, 0.1), (30, 0.1), (20, 0.5))):
            for scheme, style in (("Bounded", "o-"), ("Spectral", "x--")):
                on_the_way, errors = np.transpose([
                    problems.travel(store, points, n, diffusivity, Scheme=scheme, Courant=courant)
                    for n in widths])
                label = f"{points} points, Courant {courant}" if scheme == "Bounded" else None
                panel.loglog(widths, errors, style, color=f"C{colour}", label=label)
                if diffusivity == 0:
                    rows.append([points, str(courant), scheme, *errors, on_the_way[-1]])
        panel.set(xlabel="distance in widths", ylabel="largest error",
                  title=f"D = {diffusivity}: Bounded (dots), Spectral (crosses)")
        panel.set_xticks(widths, widths)
        panel.set_xticks([], minor=True)
    panels[1].legend(fontsize="small")
    report.save(drawing, "verify-distance")
    return report.table(["Cells per width", "Courant", "Scheme",
                         *(f"{n} widths" for n in widths), "80, before leaving"], rows)


def standard(store):
    def mean(pair):
        return np.abs(pair[1] - pair[0]).mean()

    bodies = problems.rotate(store, 101, problems.three_bodies)
    cone = problems.rotate(store, 101, problems.cone, turns=6)
    channel = np.concatenate([problems.tilted_channel(store, degrees) for degrees in (12, 30, 45)])
    flt, outlet_age, turnover = problems.side_pocket(store)
    pocket = table(store.pv.FCRegionMetrics(Input=flt))
    drawing, panels = report.figure(3)
    for panel, values, title in zip(panels, (*bodies, np.abs(bodies[1] - bodies[0])),
                                    ("start", "after one turn", "error")):
        shown = panel.imshow(values.T, origin="lower", extent=(0, 1, 0, 1), vmin=0, vmax=1,
                             cmap="Blues")
        panel.set(title=title)
        panel.grid(False)
    drawing.colorbar(shown)
    report.save(drawing, "verify-bodies")
    return report.table(["Case", "Measure", "Here", "Bound in the tests"], [
        ["Rotating Gaussian, 32²", "mean error",
         mean(problems.rotate(store, 32, problems.gaussian)), 5e-5],
        ["Rotating Gaussian, 50²", "mean error",
         mean(problems.rotate(store, 50, problems.gaussian)), ""],
        ["Three bodies, 101²", "mean error", mean(bodies), 1e-2],
        ["", "change in mass", abs(bodies[1].sum() / bodies[0].sum() - 1), 2e-4],
        ["Cone, 101², six turns", "RMS error", np.sqrt(np.mean((cone[1] - cone[0]) ** 2)), 6e-3],
        ["", "loss of height", 1 - cone[1].max() / 4, ""],
        ["Reversing vortex, 128²", "mean error", mean(problems.reversing_vortex(store, 128)), 3e-5],
        ["Ball on the axis, σ = 3 cells", "largest error", problems.ball_on_the_axis(store), 2e-3],
        ["Tilted channel, age in the core", "mean relative error", channel.mean(), 2.5e-2],
        ["", "the same at the worst node", channel.max(), ""],
        ["Channel with a pocket", "outlet age against V/Q", abs(outlet_age / turnover - 1), 2e-2],
        ["", "RT1", abs(pocket["RT1"][-1] / problems.side_pocket_mean_age() - 1), 1e-2],
        ["", "RT2", abs(pocket["RT2"][-1] / turnover - 1), 1e-2]])


def jet(store):
    reader = report.open_jet(store.pv)
    if reader is None:
        return "Not measured: FC_REAL_DATA was not set."
    references = [(frames * problems.JET_INTERVAL, problems.jet_ages(reader, frames, order))
                  for frames in (40, 99) for order in (3, 1)]
    rows = []
    for scheme, factor in ("Automatic", 1), ("Bounded", 1), ("Bounded", 2), ("Bounded", 4):
        flt = store.pv.FCTransport(Input=reader, Mode="Residence Time", Scheme=scheme,
                                   Refinement=factor)
        errors = [np.abs(field(flt, "ResidenceTime", t)[::factor, ::factor] - ages).mean() / t
                  for t, ages in references]
        rows.append([scheme, factor, *(f"{error:.2%}" for error in errors)])
    return report.table(["Scheme", "Refinement", "40 frames, cubic", "40, linear", "99, cubic",
                         "99, linear"], rows)


def known_domains(store):
    counts, silent = domains.tally(store, domains.HELD_OUT)
    for case in silent:
        print(case)
    return report.table(
        ["Cases", "Right, in silence", "Right, with a warning", "Wrong, with a warning",
         "Wrong, in silence"],
        [[f"{sum(n for key, n in counts.items() if key[0] == kind)} {kind}",
          *(counts[kind, right, said] for right, said in ((1, 0), (1, 1), (0, 1), (0, 0)))]
         for kind in ("clean", "noisy")])


def other_meshes(store):
    rows = []
    for label, graded in ("equal cells", False), ("graded cells", True):
        ours, theirs, _ = foam.step_ages(store.pv, store.folder / f"step{graded:d}", graded)
        rows.append([f"Step, {label}", f"{ours:.2f} against {theirs:.2f}",
                     f"{abs(ours / theirs - 1):.1%}", ""])
    pipe = store.steady(meshes.pipe())
    for label, settings in (("default", {}), ("Bounded", {"Scheme": "Bounded"}),
                            ("Bounded, Resolution 128", {"Scheme": "Bounded", "Resolution": 128})):
        errors = meshes.pipe_errors(store.pv.FCTransport(
            Input=pipe, Mode="Residence Time", Duration=16, CheckResult=0, **settings), 16)
        rows.append([f"Pipe, {label}", "", f"{errors.mean():.1%}", f"{errors.max():.1%}"])
    return report.table(["Case", "Mean age", "Mean error", "At the worst node"], rows)


def precision(store):
    rows = []
    jet_flow = report.open_jet(store.pv), {"Mode": "Both"}
    for label, (source, settings), name, time in (
            ("The jet's dye", jet_flow, "Dye", None),
            ("The jet's residence time", jet_flow, "ResidenceTime", None),
            ("The demo's wake, residence time", trapped.open_demo(store.pv), "ResidenceTime", None),
            ("Fontan, residence time at 1 s", trapped.open_fontan(store.pv), "ResidenceTime", 1)):
        if source is None:
            continue
        fields = []
        for choice in ({"Precision": "Double"}, {"Precision": "Single"},
                       {"Precision": "Double", "VelocityScale": 1 + 1e-7}):
            flt = store.pv.FCTransport(Input=source, Scheme="Bounded", CheckResult=0,
                                       **{**settings, **choice})
            fields.append(field(flt, name, time or times(flt)[-1]))
        fluid = field(flt, "NodeKind", time or times(flt)[-1]) > 0
        differences = np.abs(fields[1:] - fields[0])[:, fluid] / fields[0][fluid].max()
        rows.append([label, *(float(f(d)) for d in differences for f in (np.mean, np.max))])
    return report.table(["Field", "Single: mean", "Worst node", "Double, disturbed: mean",
                         "Worst node"], rows)


if __name__ == "__main__":
    report.main("design/verification.md", [manufactured, table2, open_edges, gaussian_ball,
                                           long_distance, standard, jet, *trapped_fluid.SECTIONS,
                                           *along_paths.SECTIONS, known_domains, units.units,
                                           other_meshes, precision, table1])
