"""Whole runs, and for ./run bench --against COMMIT those and the cost of a step beside another
commit's."""
import io
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np

import report
import whole_runs
from step_costs import PROGRAM, command, label, take_turns

CASES = [(80, 2, {}), (256, 2, {}), (256, 2, {"steady": 1}), (256, 2, {"periodic": 1}),
         (810, 2, {}), (96, 3, {}), (96, 3, {"share": 0.1}), (96, 3, {"threads": 2})]


def build(commit):
    """Returns that commit's build folder."""
    source = Path(report.SCRATCH.name) / "earlier"
    archive = subprocess.check_output(["git", "archive", commit], cwd=report.DOCS.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source)
    for arguments in (["--preset", "dev"],
                      ["--build", "build/dev", "--target", "FCTransport", "step_cost"]):
        subprocess.run(["cmake", *arguments], cwd=source, check=True, stdout=subprocess.DEVNULL)
    return source / "build/dev"


def whole_run(folder, case):
    printed = subprocess.check_output([sys.executable, "-B", whole_runs.__file__, case.__name__],
                                      env={**os.environ, "FC_BUILD": str(folder)}, text=True,
                                      stderr=subprocess.DEVNULL)
    return json.loads(printed.splitlines()[-1])


def one_turn(folders, case, backwards):
    """The builds take turns to go first, as the first to touch much memory is slower."""
    way = -1 if backwards else 1
    return [whole_run(folder, case) for folder in folders[::way]][::way]


def turns_of_whole_runs(*folders):
    """Each case's name, and its results by turn and then by build."""
    for name, case in whole_runs.CASES.items():
        is_jet = case in (whole_runs.jet, whole_runs.jet_paths)
        if not is_jet or "FC_REAL_DATA" in os.environ:
            yield name, [one_turn(folders, case, turn % 2) for turn in range(12 if is_jet else 4)]


def whole(_):
    rows = [[name, f"{np.median([run['seconds'] for run, in runs]):.2f}",
             runs[0][0].get("error", "")] for name, runs in turns_of_whole_runs(report.BUILD)]
    return report.table(["Run", "Seconds", "Error"], rows)


def compare(commit):
    folder, ratios = build(commit), {}
    for n, dims, settings in CASES:
        ours = command(n, dims, bare=0, **settings)
        now, then = take_turns(ours, [folder / PROGRAM.relative_to(report.BUILD), *ours[1:]],
                               turns=11)
        name = " ".join(["A step,", label(n, dims), *(f"{k}={v}" for k, v in settings.items())])
        ratios[name] = [a["step"] / b["step"] for a, b in zip(now, then)]
    for name, runs in turns_of_whole_runs(report.BUILD, folder):
        ratios[name] = [now["seconds"] / then["seconds"] for now, then in runs]
    rows = [[name, "{:.3f} ({:.3f} to {:.3f})".format(*np.percentile(of, [50, 25, 75]))]
            for name, of in ratios.items()]
    return report.table(["Work", f"Its time over {commit}'s: median (quartiles)"], rows)
