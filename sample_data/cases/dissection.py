"""Pulsatile flow through a partly grafted aortic dissection: the paper's figures 12 to 16."""
from dataclasses import dataclass
from typing import Any, Sequence

import numpy as np
from matplotlib.colors import LogNorm
from paraview import simple

import figures
from study import AUTOMATIC, BOUNDED, Field, Metrics, Proxy, Study, field_at, play

SCHEMES = AUTOMATIC, BOUNDED
DIFFUSIVITIES = (0, 3e-2)
GRAFT_END, SEPTUM_END, SYSTOLE = 8, 20, 0.2
FAINT = 1e-3  # the least dye that counts as having arrived
# Between beats some blood comes back in at the outlet. As an inflow it would count as new.
SETTINGS: dict[str, Any] = {"Axisymmetric": 1, "Period": 1,
                            "Boundaries": ["Automatic", "Outflow"] + ["Automatic"] * 4}


@dataclass
class Injection:
    during: Field
    after: Field
    times: np.ndarray
    false_lumen: np.ndarray  # the most dye across it, by time and x


def mean_over(field: Field, name: str, region: np.ndarray) -> float:
    return float(np.average(field[name], weights=region * field.y[:, None]))


def mean_ages(field: Field) -> dict[str, float]:
    false = (field["FalseLumen"] != 0) & field.fluid
    regions = {"false_lumen": false, "false_lumen_in_graft": false & (field.x < GRAFT_END),
               "true_lumen": field.fluid & ~false & (field.x < SEPTUM_END),
               "beyond_septum": field.fluid & (field.x > SEPTUM_END)}
    return {name: mean_over(field, "ResidenceTime", region) for name, region in regions.items()}


def age_by_beat(study: Study, flow: Proxy, scheme: str, beats: int) -> list[Field]:
    transport = study.transport(flow, scheme, Mode="Residence Time", Cycles=beats + 1, **SETTINGS)
    fields = list(play(transport, range(beats + 1), f"residence time, {scheme}"))
    simple.Delete(transport)
    return fields


def inject(study: Study, flow: Proxy, diffusivity: float, beats: int, later: int) -> Injection:
    transport = study.transport(flow, AUTOMATIC, Diffusivity=diffusivity,
                                Cycles=beats + later + 1, DyeSource="Inlet Mask",
                                InletMask=["POINTS", "DyeInlet"], InjectionDuration=beats,
                                **SETTINGS)
    times = np.arange(50 * (beats + later) + 1) / 50
    across = []
    for field in play(transport, times, f"dye, D = {diffusivity:g}"):
        across.append((field["Dye"] * field["FalseLumen"]).max(axis=0))
        if np.isclose(field.time, beats - 1 + SYSTOLE):
            during = field
    simple.Delete(transport)
    return Injection(during, field, times, np.array(across))


def seal_test(study: Study, flow: Proxy, beats: int) -> Metrics:
    """Plugs the false lumen's mouth and dyes all the inflow. Any dye inside crossed the septum."""
    plugged = simple.Calculator(
        Input=flow, ResultArrayName="Plugged",
        Function=f"FluidMask * (1 - FalseLumen * (coordsX > {SEPTUM_END - 1}))")
    plugged.UpdatePipeline()
    transport = study.transport(plugged, AUTOMATIC, FluidMask=["POINTS", "Plugged"],
                                FindOpenings=0, Diffusivity=DIFFUSIVITIES[1],
                                DyeSource="Whole Inflow", Cycles=beats, **SETTINGS)
    leak, crossings, previous = 0.0, 0, None
    for field in play(transport, list(transport.TimestepValues), "plugged false lumen"):
        false = (field["FalseLumen"] != 0) & field.fluid
        true = field.fluid & ~false & (field.x < SEPTUM_END - 1)
        leak = max(leak, field["Dye"][false].max())
        crossings += 0 if previous is None else np.count_nonzero(true != previous)
        previous = true
    simple.Delete(transport)
    return {"most_dye_in_false_lumen": float(leak), "nodes_crossed_by_septum": crossings,
            "mean_dye_in_true_lumen": mean_over(field, "Dye", true)}


def draw_strips(study: Study, name: str,
                groups: Sequence[tuple[str, Sequence[tuple]]]) -> None:
    """Each group is a colour bar's label and the arguments of its strips."""
    count = sum(len(strips) for _, strips in groups)
    figure, panels = figures.new_figure(count, 1, 0.6 + 1.02 * count, sharex=True)
    row = 0
    for label, strips in groups:
        for axes, (*arguments, scale) in zip(panels[row:, 0], strips):
            image = figures.draw(axes, *arguments, aspect="auto", **scale)
            axes.set_ylim(0, 1.25)
            axes.axvline(GRAFT_END, color="0.5", lw=0.7, ls=":")
        figure.colorbar(image, ax=panels[row:row + len(strips)], label=label, pad=0.01,
                        aspect=7 * len(strips))
        row += len(strips)
    figures.label_lengths(panels, "x (cm); the graft ends at the dotted line", "r (cm)")
    figures.save(figure, study.out, name)


def draw_fields(study: Study, flow: Proxy, ages: dict[str, list[Field]],
                injections: list[Injection]) -> None:
    frames = [field_at(flow, time) for time in (0.12, SYSTOLE, 0.32)]
    fastest = max(frame.speed.max() for frame in frames)
    draw_strips(study, "dissection", [
        ("Speed (cm/s)", [(frame, frame.speed, f"{frame.time:g} s into the beat", figures.SPEED,
                           {"vmin": 0, "vmax": fastest}) for frame in frames]),
        ("Time (s)", [(age, age["ResidenceTime"],
                       f"Residence time after {age.time:g} beats: {figures.run_label(scheme, 0)}",
                       figures.AGE, {"vmin": 0, "vmax": age.time})
                      for scheme, (*_, age) in ages.items()])])
    groups = []
    for fields in ([run.during for run in injections], [run.after for run in injections]):
        scale = {"vmin": 0, "vmax": max(field["Dye"].max() for field in fields)}
        groups.append(("Dye", [(field, field["Dye"],
                                f"{figures.run_label(AUTOMATIC, diffusivity)}, "
                                f"t = {field.time:g} s",
                                figures.DYE, scale)
                               for diffusivity, field in zip(DIFFUSIVITIES, fields)]))
    draw_strips(study, "dissection-dye", groups)


def draw_entry(study: Study, ages: dict[str, list[Field]], injections: list[Injection]) -> None:
    figure, panels = figures.new_figure(1, 3, 2.9)
    for axes, diffusivity, run in zip(panels[0], DIFFUSIVITIES, injections):
        inside = run.after.x < SEPTUM_END
        image = axes.pcolormesh(run.after.x[inside], run.times,
                                np.maximum(run.false_lumen[:, inside], FAINT),
                                norm=LogNorm(FAINT, 1), cmap=figures.DYE)
        axes.set(title=figures.run_label(AUTOMATIC, diffusivity),
                 xlabel="x (cm); the free end is at 20", ylabel="t (s)")
    figure.colorbar(image, ax=panels[0, :2], label="Most dye across the false lumen", pad=0.02)
    graph = panels[0, 2]
    beats = [field.time for field in ages[AUTOMATIC]]
    graph.plot(beats, beats, "k", lw=0.8, label="No exchange")
    for (scheme, fields), style in zip(ages.items(), ("-", "--")):
        graph.plot(beats, [mean_ages(field)["false_lumen"] for field in fields], style,
                   label=figures.run_label(scheme, 0))
    graph.set(title="False lumen", xlabel="Beats", ylabel="Mean residence time (s)")
    graph.legend(fontsize=8)
    figures.save(figure, study.out, "dissection-entry")


def describe(diffusivity: float, run: Injection) -> Metrics:
    reached = run.after.x[(run.false_lumen > FAINT).any(axis=0)]
    first = run.false_lumen[(run.false_lumen > FAINT).any(axis=1).argmax()]
    false = (run.after["FalseLumen"] != 0) & run.after.fluid
    return {"D": diffusivity, "first_seen_at_x": float(run.after.x[first.argmax()]),
            "deepest_x": float(reached.min(initial=SEPTUM_END)),
            "most_in_graft": float(run.false_lumen[:, run.after.x < GRAFT_END].max()),
            "end_time": run.after.time,
            "mean_in_false_lumen": mean_over(run.after, "Dye", false),
            "mean_elsewhere": mean_over(run.after, "Dye", run.after.fluid & ~false)}


def run(study: Study) -> Metrics:
    cycles, beats, later = (36, 5, 4) if study.full else (3, 1, 1)
    coarse = {} if study.full else {"refine": 1, "duration": 1, "frames": 50}
    flow, report = study.flow("dissection", coarse)

    ages = {scheme: age_by_beat(study, flow, scheme, cycles) for scheme in SCHEMES}
    injections = [inject(study, flow, diffusivity, beats, later) for diffusivity in DIFFUSIVITIES]

    draw_fields(study, flow, ages, injections)
    draw_entry(study, ages, injections)
    return {"flow": report, "time": cycles,
            "mean_residence_time": {scheme: mean_ages(ages[scheme][-1]) for scheme in SCHEMES},
            "PathlineDifference": ages[BOUNDED][-1].check,
            "dye": [describe(*pair) for pair in zip(DIFFUSIVITIES, injections)],
            "plugged": seal_test(study, flow, 2 if study.full else 1)}
