"""The sections of docs/design/verification.md on FTLE and CheckResult."""
import numpy as np

import problems
import report
import trapped


def double_gyre(store):
    drawing, panels = report.figure(2)
    drawing.set_figheight(2.5)
    rows = []
    for panel, (label, start, window) in zip(panels, (("Forward from t = 0", 0, 15),
                                                      ("Backward from t = 15", 15, -15))):
        ours, theirs = trapped.gyre_ftle(store, start, window)
        rows.append([label, f"{np.abs(ours - theirs).mean() / theirs.mean():.2%}",
                     f"{np.corrcoef(ours.ravel(), theirs.ravel())[0, 1]:.4f}"])
        shown = panel.imshow(ours.T, origin="lower", extent=(0, 2, 0, 1), vmin=0, vmax=0.4)
        panel.set(title=label)
        panel.grid(False)
    drawing.colorbar(shown, label="FTLE", shrink=0.8)
    report.save(drawing, "verify-gyre")
    return report.table(["FTLE over 15", "Mean difference / mean", "Correlation"], rows)


def check(store):
    pv, jet = store.pv, report.open_jet(store.pv)
    runs = [("Straight channel", trapped.Channel(0).open(store), None),
            ("The README's demo", trapped.open_demo(pv), None),
            *((f"Jet, {frames} frames", (jet, trapped.AGE), frames * problems.JET_INTERVAL)
              for frames in (40, 99) if jet is not None),
            ("Lamb dipole, T = 300", trapped.open_dipole(store, 300), None),
            ("Lamb dipole, T = 1500", trapped.open_dipole(store), None),
            ("Tilted channel", trapped.Channel(25).open(store), None),
            ("Fontan, 3 s", trapped.open_fontan(pv), None),
            ("Cavity, 40 s", trapped.open_cavity(pv), None)]
    return report.table(["Run", "`PathlineDifference`", "Over all nodes"], [
        [label, *(f"{figure:.1%}" for figure in trapped.both_differences(pv, *flow, time))]
        for label, flow, time in runs])


SECTIONS = [double_gyre, check]
