"""The demo's cylinder wake, and a copy with the faults of PIV: coarse, noisy and with gaps."""
from pathlib import Path

import numpy as np
from paraview import simple

import figures
from study import BOUNDED, PATHLINES, Field, Metrics, Proxy, Study, field_at

FREE_STREAM = 12.5  # mm/s
NOISE = 0.02  # standard deviation, as a share of the free stream
DROPPED = 0.02  # share of the vectors
NEEDLES = [-9, 5, 0, -9, -5, 0]


def windows(values: np.ndarray) -> np.ndarray:
    """Means over 2 x 2 nodes, as an interrogation window would take them."""
    return (values[::2, ::2] + values[1::2, ::2] + values[::2, 1::2] + values[1::2, 1::2]) / 4


def write_piv(field: Field, path: Path, random: np.random.Generator) -> None:
    x, y = (windows(grid) for grid in np.meshgrid(field.x, field.y))
    velocity = windows(field["velocity"][..., :2])
    velocity += random.normal(0, NOISE * FREE_STREAM, velocity.shape)
    velocity[(windows(field.fluid * 1.0) <= 0.5) | (random.random(x.shape) < DROPPED)] = np.nan
    rows = np.column_stack([x.ravel(), y.ravel(), velocity.reshape(-1, 2) / 1000])
    with path.open("w") as file:
        file.write("# Simulated, not measured: a cylinder wake with added noise and gaps\n"
                   f"# time = {field.time:.6f} s\n"
                   "x[mm] y[mm] u[m/s] v[m/s]\n")
        file.writelines(("%g %g %.5f %.5f\n" % tuple(row)).replace("nan", "NaN") for row in rows)


def inject(study: Study, source: Proxy, scheme: str, refinement: int, time: float) -> Field:
    transport = study.transport(source, scheme, Mode="Both", InjectionPoints=NEEDLES,
                                InjectionRadius=2.5, Cycles=4, Refinement=refinement)
    field = field_at(transport, time)
    simple.Delete(transport)
    return field


def run(study: Study) -> Metrics:
    flow, report = study.flow("wake", {} if study.full else {"refine": 1, "duration": 120})
    times = list(flow.TimestepValues)[::2]
    folder = study.out / "piv"
    folder.mkdir(exist_ok=True)
    paths = [folder / f"wake_{n:03d}.txt" for n in range(len(times))]
    random = np.random.default_rng(0)
    for path, time in zip(paths, times):
        write_piv(field_at(flow, time), path, random)
    piv = simple.PIVReader(FileNames=[str(path) for path in paths])
    piv.UpdatePipeline()

    figure, panels = figures.new_figure(2, 2, 4.6, sharex=True, sharey=True)
    # Pathlines gets the same spacing in both, so that its streaks can be compared.
    finer = 2 if study.full else 1
    sources = {"flow": ("The flow", flow, finer), "piv": ("Its PIV-style copy", piv, 2 * finer)}
    runs: Metrics = {PATHLINES: {}, BOUNDED: {}}
    for row, scheme in zip(panels, runs):
        for axes, (name, (title, source, refinement)) in zip(row, sources.items()):
            last = inject(study, source, scheme, refinement if scheme == PATHLINES else 1,
                          48 * times[1])
            image = figures.draw(axes, last, last["Dye"], f"{title}: {scheme}", figures.DYE,
                                 vmin=0, vmax=1)
            runs[scheme][name] = {"mean": float(last["ResidenceTime"][last.fluid].mean()),
                                  "PathlineDifference": last.check}
    figures.label_lengths(panels, "x (mm)", "y (mm)")
    figure.colorbar(image, ax=panels, label="Dye after three periods", shrink=0.6)
    figures.save(figure, study.out, "wake")
    return {"flow": report, "residence_time": runs}
