"""Shear-thinning flow through a Fontan connection: the paper's figures 17 to 20."""
from dataclasses import dataclass
from typing import Any

import numpy as np
from paraview import simple
from scipy import ndimage
from scipy.integrate import cumulative_trapezoid

import figures
from study import AUTOMATIC, BOUNDED, Field, Metrics, Proxy, Study, field_at, play

DIFFUSIVITIES = (0, 0.1)
SAMPLE = 0.01  # s between looks at the outlets; the dye's front takes about 0.05 s to pass
SETTINGS: dict[str, Any] = {
    "Boundaries": ["Automatic"] * 4 + ["Wall"] * 2, "DyeSource": "Inlet Mask",
    "InletMask": ["POINTS", "DyeInlet"]}


@dataclass
class Budget:
    """Volumes of dye by each time. The upper vein is on the side of the near lung."""

    times: np.ndarray
    entered: np.ndarray
    near_lung: np.ndarray
    far_lung: np.ndarray
    held: np.ndarray
    last: Field

    @property
    def imbalance(self) -> np.ndarray:
        accounted = self.near_lung + self.far_lung + self.held - self.held[0]
        return (accounted - self.entered)[1:] / self.entered[1:]


def rates(field: Field, diffusivity: float) -> tuple[float, float, float, float]:
    """Dye through the upper inlet and each outlet in unit time, and the dye between them."""
    dye, velocity, h = field["Dye"], field["velocity"], field.spacing
    # The inlet's own nodes are held, so the dye enters through the faces below them.
    downward = -velocity[:, -2:, :, 1].mean(axis=1)
    entering = downward * dye[:, -1] + diffusivity * (dye[:, -1] - dye[:, -2]) / h
    leaving = velocity[:, :, [0, -1], 0] * dye[:, :, [0, -1]]
    held = dye[:, 1:-1].sum() - dye[:, :, [0, -1]].sum() / 2
    return (entering.sum() * h**2, -leaving[..., 0].sum() * h**2, leaving[..., 1].sum() * h**2,
            held * h**3)


def follow_dye(study: Study, flow: Proxy, diffusivity: float, duration: float) -> Budget:
    # Only Bounded keeps a budget by construction. The velocity at nodes is not quite free of
    # divergence at the steps of a round wall.
    transport = study.transport(flow, BOUNDED, Mode="Dye" if diffusivity else "Both",
                                Diffusivity=diffusivity, Duration=duration, RemoveDivergence=1,
                                **SETTINGS)
    times = np.linspace(0, duration, round(duration / SAMPLE) + 1)
    rows = []
    for field in play(transport, times, f"D = {diffusivity:g}"):
        rows.append(rates(field, diffusivity))
    simple.Delete(transport)
    *through, held = np.array(rows).T
    entered, near, far = (cumulative_trapezoid(rate, times, initial=0) for rate in through)
    return Budget(times, entered, near, far, held, field)


def draw_fields(study: Study, field: Field, diffusing: Field) -> None:
    figure, panels = figures.new_figure(2, 2, 6.4, sharex=True, sharey=True)
    image = figures.draw(panels[0, 0], field, field.speed, "Mean flow", figures.SPEED, vmin=0)
    figure.colorbar(image, ax=panels[0, 0], label="Speed (cm/s)", shrink=0.8)
    for text, x, y in (("superior\nvena cava ↓", -3.4, 3.3), ("↑ inferior\nvena cava", 3.3, -3.4),
                       ("← near lung", -3.8, -1.1), ("far lung →", 3.9, 1.1)):
        panels[0, 0].text(x, y, text, ha="center", va="center", fontsize=8)
    labels = figures.run_label(AUTOMATIC, 0), figures.run_label(BOUNDED, DIFFUSIVITIES[1])
    image = figures.draw(panels[0, 1], field, field["ResidenceTime"],
                         f"{labels[0]}, t = {field.time:g} s", figures.AGE, vmin=0)
    figure.colorbar(image, ax=panels[0, 1], label="Residence time (s)", shrink=0.8)
    for axes, label, dye in zip(panels[1], labels, (field, diffusing)):
        image = figures.draw(axes, dye, dye["Dye"], f"{label}, t = {dye.time:g} s", figures.DYE,
                             vmin=0, vmax=1)
        figure.colorbar(image, ax=axes, label="Dye", shrink=0.8)
    figures.label_lengths(panels)
    figures.save(figure, study.out, "fontan")


def age_along_artery(field: Field) -> np.ndarray:
    """The mean residence time over each cross-section."""
    artery = field.fluid & (np.abs(field.y) < 0.5)[:, None]
    return (field["ResidenceTime"] * artery).sum(axis=(0, 1)) / artery.sum(axis=(0, 1))


def draw_graphs(study: Study, ages: dict[str, Field], budgets: list[Budget]) -> None:
    figure, panels = figures.new_figure(1, 3, 2.8)
    graph = panels[0, 0]
    for scheme, field in ages.items():
        graph.plot(field.x, age_along_artery(field), lw=1, label=scheme)
    graph.legend(loc="lower center", ncols=2, fontsize=8)
    for vein in (-1, 1):
        graph.axvspan(vein - 0.5, vein + 0.5, color="0.9")
    graph.set(title=f"Section means, D = 0, t = {field.time:g} s", ylabel="Residence time (s)",
              xlabel="x (cm); the veins are shaded", xlim=(-5.5, 5.5), ylim=(0, None))
    for axes, diffusivity, budget in zip(panels[0, 1:], DIFFUSIVITIES, budgets):
        axes.stackplot(budget.times, budget.held, budget.far_lung, budget.near_lung,
                       labels=("Held", "To the far lung", "To the near lung"),
                       colors=("0.6", "C1", "#9ecae1"))
        axes.plot(budget.times, budget.entered, "k--", lw=1, label="Entered")
        axes.set(title=figures.run_label(BOUNDED, diffusivity), xlabel="t (s)",
                 ylabel="Dye (cm³)", xlim=(0, budget.times[-1]))
    panels[0, 1].legend(loc="upper left", fontsize=8)
    figures.save(figure, study.out, "fontan-graphs")


def traced_age(field: Field, nodes: np.ndarray) -> np.ndarray:
    """Residence time by another method: the time back to an inlet, in a cubic spline."""
    step = 1e-3
    # In cells per second and in the order of the indices, with the z walls as still layers.
    walled = np.pad(field["velocity"] / field.spacing, ((1, 1), (0, 0), (0, 0), (0, 0)))
    components = [ndimage.spline_filter(values, mode="mirror")
                  for values in np.moveaxis(walled, -1, 0)[::-1]]

    def velocity(at: np.ndarray) -> np.ndarray:
        return np.array([ndimage.map_coordinates(values, at, mode="mirror", prefilter=False)
                         for values in components])

    places = np.array(np.nonzero(nodes), float) + [[1], [0], [0]]
    age = np.zeros(places.shape[1])
    for _ in range(round(field.time / step)):
        inside = (places[1] > 0) & (places[1] < len(field.y) - 1)
        at = places[:, inside]
        places[:, inside] = at - step * velocity(at - step / 2 * velocity(at))
        age[inside] += step
    return age


def describe_ages(ages: dict[str, Field]) -> Metrics:
    """Each scheme's residence time, and in the middle layer of nodes that of traced_age too."""
    grid = ages[AUTOMATIC]
    between = grid["BetweenVeins"] != 0
    layer = grid.fluid & (np.arange(len(between)) == len(between) // 2)[:, None, None]
    traced = traced_age(grid, layer)

    def means(values: np.ndarray, nodes: np.ndarray) -> Metrics:
        return {"between_veins": float(values[between[nodes]].mean()),
                "elsewhere": float(values[~between[nodes]].mean())}

    def describe(field: Field) -> Metrics:
        age = field["ResidenceTime"]
        difference = np.abs(age[layer] - traced)[traced > 0] / traced[traced > 0]
        return {"means": means(age[field.fluid], field.fluid),
                "middle_layer_means": means(age[layer], layer),
                "median_difference_from_traced": float(np.median(difference)),
                "share_as_old_as_the_run": means(np.isclose(age[field.fluid], field.time),
                                                 field.fluid),
                "oldest_section_x": float(field.x[age_along_artery(field).argmax()]),
                "PathlineDifference": field.check}

    return {"time": grid.time, "traced": {"middle_layer_means": means(traced, layer)},
            **{scheme: describe(field) for scheme, field in ages.items()}}


def describe_budget(diffusivity: float, budget: Budget) -> Metrics:
    _, near, far, _ = rates(budget.last, diffusivity)
    return {"D": diffusivity, "entered": budget.entered[-1], "near_lung": budget.near_lung[-1],
            "far_lung": budget.far_lung[-1], "held": budget.held[-1] - budget.held[0],
            "far_share_at_end": far / (near + far), "imbalance": budget.imbalance[-1],
            "worst_imbalance": np.abs(budget.imbalance[budget.times[1:] >= 0.1]).max()}


def run(study: Study) -> Metrics:
    flow, report = study.flow("fontan", {} if study.full else {"cells": 10, "duration": 2})
    duration = 3 if study.full else 1
    transport = study.transport(flow, AUTOMATIC, Mode="Both", Duration=duration, **SETTINGS)
    default = field_at(transport, duration)
    simple.Delete(transport)
    budgets = [follow_dye(study, flow, diffusivity, duration) for diffusivity in DIFFUSIVITIES]
    ages = {AUTOMATIC: default, BOUNDED: budgets[0].last}
    draw_fields(study, default, budgets[1].last)
    draw_graphs(study, ages, budgets)
    _, near, far, _ = rates(default, 0)
    return {"flow": report, "residence_time": describe_ages(ages),
            "far_share_by_default": far / (near + far),
            "dye": [describe_budget(*pair) for pair in zip(DIFFUSIVITIES, budgets)]}
