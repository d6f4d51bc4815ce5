"""The sections of docs/design/verification.md on trapped fluid."""
import importlib
import re
import sys
import warnings
from dataclasses import replace

import numpy as np
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.ndimage import binary_erosion

import report
import trapped
from eddies import EDDIES, hill_about_axis, lamb_dipole, swaying_ring
from grids import field
from plugins import BUILD
from vortices import VORTICES, Vortex

PROGRAM = BUILD / "tests/verify/walk_vortex"
SCHEMES = ("Automatic", "Bounded")
WALKS = 1024


def package():
    """A forced scheme warns of the errors that are measured here."""
    fc = importlib.import_module("fctransport")
    warnings.simplefilter("ignore", fc.TransportWarning)
    return fc


def closed_streamlines(_):
    fc, rows = package(), []
    for name, make in EDDIES.items():
        eddy = make(PROGRAM)
        (age, dye), (bounded_age, bounded_dye) = (eddy.age_and_dye(fc, scheme=s) for s in SCHEMES)
        means = (age[eddy.closed], dye[eddy.within], dye[eddy.closed], bounded_age[eddy.closed],
                 bounded_dye[eddy.within])
        rows.append([name, eddy.closed.sum(), *(f"{values.mean():.3f}" for values in means)])
    drawing, panels = report.figure(2)
    for panel, scheme in zip(panels, SCHEMES):
        age, _ = lamb_dipole().age_and_dye(fc, scheme=scheme)
        shown = panel.imshow(age.T, origin="lower", vmin=0, vmax=1, cmap="inferno")
        panel.set(title=scheme, xlim=(32, 96), ylim=(24, 72))
        panel.grid(False)
    drawing.colorbar(shown, label="residence time / duration of the run")
    report.save(drawing, "verify-dipole")
    return report.table(["Flow", "Nodes", "Age / duration", "Dye", "Dye, with the rim",
                         "Bounded: age", "Bounded: dye"], rows)


def hill_radii(_):
    radii = np.arange(8.2, 22, 0.35)
    eddies = [hill_about_axis(radius) for radius in radii]
    fields = [eddy.age_and_dye(package()) for eddy in eddies]
    ages = np.array([age[eddy.closed].mean() for eddy, (age, _) in zip(eddies, fields)])
    dyes = np.array([dye[eddy.within].mean() for eddy, (_, dye) in zip(eddies, fields)])
    return report.table(["Radii", "Least age / duration", "Mean dye", "Most dye", "With over 0.02"],
                        [[radii.size, f"{ages.min():.3f}", f"{dyes.mean():.3f}",
                          f"{dyes.max():.3f}", (dyes > 0.02).sum()]])


def vortices(_):
    fc, rows = package(), []
    for name, vortex in VORTICES.items():
        nodes = vortex.trapped(PROGRAM)
        label = f"{name.capitalize()}: {nodes.sum()} nodes"
        for power in range(-6, 1):
            exact, noise = vortex.walk(PROGRAM, nodes, 10.0**power, WALKS)
            (mean, single, said), (bounded, _, warned) = (
                vortex.errors(fc, nodes, 10.0**power, exact, scheme=s) for s in SCHEMES)
            rows.append([label, f"1e{power}" if power else 1, f"{exact.mean():.0f}",
                         f"{np.sqrt(np.mean(noise**2)) / exact.mean():.1%}",
                         re.search(r"Scheme: (\w+)", said)[1], f"{mean:+z.1%}", f"{single:.1%}",
                         f"{bounded:+z.1%}", "yes" if "Off: " in warned else "no"])
            label = ""
    return report.table(["Vortex", "D", "Mean age", "Its noise at a node", "Ran",
                         "Error of the mean", "Of a node, RMS", "Bounded: of the mean",
                         "Bounded warns"], rows)


def earlier_walks(_):
    fc, rows = package(), []
    last = Vortex((94, 66), (0.95, 1.05), 25, (39.6, 32.2), (1 / 58, -1 / 650, 1 / 80), 1598,
                  sway=(1.3, 0.9), period=80)
    vortices_then = [replace(last, duration=time) for time in (last.duration, 902, 1200, 1534)]
    nodes_then = [vortex.trapped(PROGRAM) for vortex in vortices_then]
    for power in -6, -4, -3, -2:
        errors = []
        for vortex, nodes in zip(vortices_then, nodes_then):
            exact, _ = vortex.walk(PROGRAM, nodes, 10.0**power, WALKS)
            errors.append(vortex.errors(fc, nodes, 10.0**power, exact, cycles=20)[:2])
        rows.append([f"1e{power}", *(f"{mean:+z.1%}, {single:.1%}" for mean, single in errors)])
    return report.table(["D", "The last time, 1598",
                         *(f"At {vortex.duration}" for vortex in vortices_then[1:])], rows)


def earlier_cycles(_):
    place = np.indices((44, 36, 36)) - np.reshape((0, 11.6, 12.2), (3, 1, 1, 1))
    axis = np.array([1, 0.25, 0.22]) / np.linalg.norm([1, 0.25, 0.22])
    radius = np.linalg.norm(np.cross(place, axis, axisa=0), axis=-1) / 9.4
    profile, period, cycles = np.maximum(1 - radius**2, 0), 40, 7
    times = np.arange(0, period, 2)
    pulse = 1 + 0.7 * np.sin(2 * np.pi * times / period)
    run = package().Transport([np.multiply.outer(pulse, a * profile) for a in axis], dims="txyz",
                              spacing=1, times=times, cycles=cycles, fluid_mask=radius < 1,
                              mode="Residence Time")
    # The way that the fluid on the axis has gone, with the pulse linear between frames.
    fine = np.linspace(0, cycles * period, 100001)
    way = cumulative_trapezoid(np.interp(fine, times, pulse, period=period), fine, initial=0)
    nodes, rows = (radius < 0.9) & (place[0] > 0), []
    for time in run.times[[-1, -13, -45, -77]]:
        entered = np.interp(time, fine, way) - place[0][nodes] / axis[0] / profile[nodes]
        exact = time - np.interp(entered, way, fine)
        errors = np.abs(run.at(time)["ResidenceTime"][nodes] / exact - 1)
        rows.append([f"{time:g}", f"{errors.mean():.2%}", f"{errors.max():.1%}",
                     f"{(errors > 0.02).mean():.1%}"])
    return report.table(["Time", "Mean relative error", "At the worst node", "Nodes over 2%"], rows)


def ring_rows(fc):
    run, closed = swaying_ring(fc, 130, mode="Both", dye_source="Whole Inflow")
    ages, dyes = [], []
    for frame in 129, 71, 119:
        fields = run.at(run.times[frame])
        ages.append(fields["ResidenceTime"][closed[frame]].mean() / run.times[frame])
        dyes.append(fields["Dye"][binary_erosion(closed[frame], np.ones((3, 3, 3)))].mean())
    return [[label, *(f"{v:.3f}" for v in values)] for label, values in
            (("Ring vortex: age / time", ages), ("The same: dye in cells wholly inside", dyes))]


def wall_row(fc):
    times, y = np.arange(400) * 2.0, np.indices((100, 26))[1] - 12.5
    profile = np.maximum(1.5 * (1 - (y / 12) ** 2), 0)
    u = np.multiply.outer(1 + 0.4 * np.sin(times / 7), profile)

    def age(frames, frame):
        run = fc.Transport((u[:frames], 0 * u[:frames]), dims="txy", spacing=1, diffusivity=1e-3,
                           times=times[:frames], fluid_mask=profile > 0, mode="Residence Time",
                           scheme="Pathlines")
        return run.at(times[frame])["ResidenceTime"][30:, [1, -2]].mean()

    return ["Channel: error of the age at the walls", "",
            *(f"{age(400, k) / age(k + 1, k) - 1:+z.1%}" for k in (215, 367))]


def origin_row(fc):
    times, (x, y) = np.arange(260) / 10, np.indices((101, 51)) / 50
    run = fc.Transport(tuple(np.stack([trapped.double_gyre(x, y, t) for t in times], axis=1)),
                       dims="txy", spacing=0.02, times=times, dye_source="None",
                       compute_origin=True)
    row = ["Double gyre: mean error of the origin, in cells"]
    for time in times[[259, 143, 239]]:
        exact = solve_ivp(lambda t, z: np.ravel(trapped.double_gyre(*z.reshape(2, -1), t)),
                          (time, 0), np.ravel([x, y]), t_eval=[0], rtol=1e-9, atol=1e-11).y
        off = np.moveaxis(run.at(time)["Origin"][..., :2], -1, 0) - exact.reshape(2, *x.shape)
        row.append(f"{np.hypot(*off).mean() / 0.02:.2f}")
    return row


def earlier_others(_):
    fc = package()
    return report.table(["", "The last time", "At 0.55 of the run", "At 0.92"],
                        [*ring_rows(fc), wall_row(fc), origin_row(fc)])


def walls(store):
    sys.path.append(str(trapped.SAMPLES / "cases"))
    pv, channel = store.pv, trapped.Channel(25)
    flow = importlib.import_module("study").field_at(trapped.open_cavity(pv)[0], 0)
    volumes = importlib.import_module("cavity_reference").cavity_mean(flow, 0.005, 40, 16)[-1]
    columns = []
    for scheme in SCHEMES:
        source, settings = channel.open(store)
        flt = pv.FCTransport(Input=source, Scheme=scheme, CheckResult=0, **settings)
        errors = channel.errors(field(flt, "ResidenceTime", settings["Duration"]), 0.9)
        columns.append([*(f"{trapped.cavity_age(pv, d, Scheme=scheme, CheckResult=0):.1f}"
                          for d in (0, 0.005)), f"{errors.mean():.2%}", f"{errors.max():.2%}"])
    labels = ["Cavity: mean age at 40 s, D = 0", "The same with D = 0.005 cm²/s",
              "Tilted channel, D = 0: mean relative error in the middle 90% of its width",
              "The same at the worst node"]
    return report.table(["Case", "Reference", "Default", "Bounded"],
                        zip(labels, ["39.5 to 40", f"{volumes:.1f}", 0, 0], *columns))


SECTIONS = [closed_streamlines, hill_radii, vortices, walls, earlier_walks, earlier_cycles,
            earlier_others]
