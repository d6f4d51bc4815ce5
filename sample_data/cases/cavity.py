"""Steady flow over a cavity: the paper's figures 8 to 11 and its table 3."""
from itertools import product
from typing import Any

import numpy as np
from paraview import simple
from scipy.integrate import trapezoid

import cavity_reference
import figures
from study import AUTOMATIC, BOUNDED, Field, Metrics, Study, field_at, play, region_metrics

DIFFUSIVITY, AREA = 5e-3, 4
METHODS = ((AUTOMATIC, 0), (AUTOMATIC, DIFFUSIVITY), (BOUNDED, 0))
INJECTION, DYE_TIMES, CYCLE = 2, (2.03, 24.32), 1
SETTINGS: dict[str, Any] = {
    "Boundaries": ["Automatic", "Automatic", "Wall", "Wall", "Automatic", "Automatic"],
    "DyeSource": "Whole Inflow", "InjectionDuration": INJECTION}
PAPER = {"full": {"area": 6.5, "total": 135.9, "RT1": 20.88, "RT2": 0.17},
         "cavity": {"area": 4.0, "total": 134.5, "RT1": 33.57, "RT2": 6.28}}
Table = dict[str, np.ndarray]


def grid_label(cells: int) -> str:
    return f"{5 * cells} × {5 * cells // 2}"


def row_at(table: Table, time: float) -> Metrics:
    """A row of the paper's table, for a run that ends at `time`."""
    row = {name: float(column[np.abs(table["Time"] - time).argmin()])
           for name, column in table.items()}
    return {"area": row["Volume"], "total": row["RT1"] * row["Volume"], "RT1": row["RT1"],
            "RT2": row["RT2"]}


def describe_inflow(flow: Field) -> Metrics:
    """RT2 without the plugin, and how it depends on the line that is taken for the opening."""
    def at(height: float) -> float:
        return AREA / cavity_reference.downward_flow(flow, height)

    best = max(np.linspace(-1 / 8, 1 / 8, 129), key=at)
    return {"stream_function": AREA / cavity_reference.dipping_flow(flow),
            "by_height": {height: at(height) for height in (1 / 32, 0, -1 / 32, -1 / 16)},
            "most": at(best), "most_at_height": best}


def draw_fields(study: Study, ages: list[Field], dyes: list[list[Field]]) -> None:
    figure, panels = figures.new_figure(3, 3, 5.2, sharex=True, sharey=True)
    for column, (method, age) in enumerate(zip(METHODS, ages)):
        images = [figures.draw(panels[0, column], age, age["ResidenceTime"],
                               f"{figures.run_label(*method)}\nt = {age.time:g} s", figures.AGE,
                               vmin=0, vmax=age.time)]
        for row, dye in enumerate(dyes[column]):
            peak = max(fields[row]["Dye"].max() for fields in dyes)
            images.append(figures.draw(panels[row + 1, column], dye, dye["Dye"],
                                       f"t = {dye.time:g} s", figures.DYE, vmin=0, vmax=peak))
    for row, label in enumerate(("Residence time (s)", "Dye", "Dye")):
        figure.colorbar(images[row], ax=panels[row], label=label, shrink=0.9, pad=0.02)
    figures.label_lengths(panels)
    figures.save(figure, study.out, "cavity")


def draw_flow_and_growth(study: Study, flow: Field, tables: dict[tuple[int, str, float], Table],
                         reference: np.ndarray) -> None:
    figure, panels = figures.new_figure(1, 2, 3.2, width_ratios=(1.15, 1))
    picture, graph = panels[0]
    image = figures.draw(picture, flow, flow.speed, "Speed and streamlines", figures.SPEED, vmin=0)
    psi = cavity_reference.stream_function(flow)
    levels = np.r_[psi.min() * np.array([0.9, 0.7, 0.5, 0.3, 0.1, 0.01]),
                   psi.max() * np.array([0.1, 0.35, 0.65, 0.9])]
    picture.contour(psi, levels, extent=image.get_extent(), colors="white", linewidths=0.5,
                    linestyles="solid")
    figure.colorbar(image, ax=picture, label="Speed (cm/s)", location="bottom", shrink=0.6)
    figures.label_lengths(panels[:, :1])

    times = np.arange(len(reference)) / 2
    for (cells, scheme, diffusivity), table in sorted(tables.items()):
        if scheme == BOUNDED or cells == 16:
            graph.plot(table["Time"], table["MeanResidenceTime"], ":" if scheme == BOUNDED else "-",
                       label=f"{figures.run_label(scheme, diffusivity)}, {grid_label(cells)}")
    graph.plot(times, reference, "k--", lw=0.8, label="Finite volumes")
    graph.set(title="Mean residence time in the cavity (s)", xlabel="Run length (s)",
              xlim=(0, times[-1]), ylim=(0, times[-1]))
    graph.legend(fontsize=7)
    figures.save(figure, study.out, "cavity-growth")


def run(study: Study) -> Metrics:
    duration = 60 if study.full else 5
    coarse = {} if study.full else {"refine": 1, "collision": "regularised"}
    flow, report = study.flow("cavity", coarse)
    flows = {16: flow}
    if study.full and not study.stored:
        # The same lattice each time, so that only the transport's grid changes.
        for cells in (8, 32):
            options = {"cells": cells, "refine": 32 // cells}
            flows[cells], _ = study.flow("cavity", options, f"flow-{cells}")
    lengths = (5, 10, 20, 40, 60) if study.full else (2, 5)

    runs: list[Metrics] = []
    checks, tables, ages, dyes = [], {}, [], []
    for (cells, source), (scheme, diffusivity) in product(flows.items(), METHODS):
        label = f"{grid_label(cells)}, {figures.run_label(scheme, diffusivity)}"
        key = {"cells": cells, "scheme": scheme, "D": diffusivity}
        length = 40 if cells == 32 else duration
        transport = study.transport(source, scheme, Mode="Residence Time", Diffusivity=diffusivity,
                                    Duration=length, OutputSteps=2 * length, **SETTINGS)
        regions = {"cavity": region_metrics(transport, "Cavity", f"{label}, cavity", CYCLE)}
        tables[cells, scheme, diffusivity] = regions["cavity"]
        if scheme == BOUNDED:
            checked = field_at(transport, min(length, 40))
            checks.append({**key, "time": checked.time, "PathlineDifference": checked.check})
        if cells == 16:
            regions["full"] = region_metrics(transport, None, f"{label}, all", CYCLE)
            ages.append(field_at(transport, duration))
            transport.Mode = "Dye"
            dyes.append(list(play(transport, np.minimum(DYE_TIMES, duration), f"{label}, dye")))
        simple.Delete(transport)
        runs += [{**key, "length": time,
                  **{name: row_at(table, time) for name, table in regions.items()}}
                 for time in lengths if time <= length]

    fields = {cells: field_at(source, 0) for cells, source in flows.items()}
    reference = cavity_reference.cavity_mean(fields[max(flows)], DIFFUSIVITY, duration,
                                             (256 if study.full else 128) // max(flows))
    draw_fields(study, ages, dyes)
    draw_flow_and_growth(study, fields[16], tables, reference)
    return {"flow": report, "paper": PAPER, "runs": runs, "checks": checks,
            "reference_cavity_RT1": {time: float(trapezoid(reference[2 * time - 2:][:3]) / 2)
                                     for time in lengths},
            "reference_cavity_RT2": {cells: describe_inflow(field)
                                     for cells, field in fields.items()},
            "dye_in_cavity": [{"scheme": scheme, "D": diffusivity, "time": dye.time,
                               "mean": float(dye["Dye"][dye["Cavity"] != 0].mean())}
                              for (scheme, diffusivity), pair in zip(METHODS, dyes)
                              for dye in pair]}
