"""The demo's cylinder wake, and a copy with the faults of PIV: coarse, noisy and with gaps."""
from pathlib import Path

import numpy as np
from paraview import simple

import figures
from study import Field, Metrics, Study, field_at, play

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

    figure, panels = figures.new_figure(1, 2, 2.7, sharey=True)
    ages = []
    for axes, source, name in zip(panels[0], (flow, piv), ("The flow", "Its PIV-style copy")):
        transport = study.transport(source, Mode="Both", InjectionPoints=NEEDLES,
                                    InjectionRadius=2.5, Cycles=4)
        *_, last = play(transport, np.linspace(0, 48 * times[1], 11), name)
        image = figures.draw(axes, last, last["Dye"], f"{name}, after three periods", figures.DYE,
                             vmin=0, vmax=1)
        ages.append(float(last["ResidenceTime"][last.fluid].mean()))
    figures.label_lengths(panels, "x (mm)", "y (mm)")
    figure.colorbar(image, ax=panels, label="Dye", shrink=0.8)
    figures.save(figure, study.out, "wake")
    return {"flow": report, "mean_residence_time": {"flow": ages[0], "piv": ages[1]}}
