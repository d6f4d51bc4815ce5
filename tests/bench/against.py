"""This tree against an earlier commit: whole runs against release 1.0, and for
./run bench --against COMMIT the cost of a step."""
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

RELEASE = "6b12e35"
CASES = [(80, 2, {}), (256, 2, {}), (256, 2, {"steady": 1}), (256, 2, {"periodic": 1}),
         (810, 2, {}), (96, 3, {}), (96, 3, {"share": 0.1}), (96, 3, {"threads": 2})]


def build(commit, target):
    """Returns that commit's build folder."""
    source = Path(report.SCRATCH.name) / "earlier"
    archive = subprocess.check_output(["git", "archive", commit], cwd=report.DOCS.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source)
    for arguments in (["--preset", "dev"], ["--build", "build/dev", "--target", target]):
        subprocess.run(["cmake", *arguments], cwd=source, check=True, stdout=subprocess.DEVNULL)
    return source / "build/dev"


def whole_run(folder, case):
    printed = subprocess.check_output([sys.executable, "-B", whole_runs.__file__, case.__name__],
                                      env={**os.environ, "FC_BUILD": str(folder)}, text=True,
                                      stderr=subprocess.DEVNULL)
    return json.loads(printed.splitlines()[-1])


def release(_):
    earlier, rows = build(RELEASE, "FCTransport"), []
    for name, case in whole_runs.CASES.items():
        if case is whole_runs.jet and "FC_REAL_DATA" not in os.environ:
            continue
        turns = {whole_runs.jet: 25, whole_runs.fontan: 1}.get(case, 3)
        runs = [[whole_run(folder, case) for folder in (earlier, report.BUILD)]
                for _ in range(turns)]
        then, now = np.transpose([[run["seconds"] for run in pair] for pair in runs])
        rows.append([name, f"{np.median(then):.2f}", f"{np.median(now):.2f}",
                     f"{np.median(then / now):.2f}", *(run.get("error", "") for run in runs[0])])
    return report.table(["Run", "Release 1.0, seconds", "Now, seconds", "Times as fast",
                         "Its error", "Error now"], rows)


def compare(commit):
    earlier, rows = build(commit, "step_cost") / PROGRAM.relative_to(report.BUILD), []
    for n, dims, settings in CASES:
        ours = command(n, dims, bare=0, **settings)
        now, then = take_turns(ours, [earlier, *ours[1:]], turns=11)
        ratios = [a["step"] / b["step"] for a, b in zip(now, then)]
        rows.append([" ".join([label(n, dims), *(f"{k}={v}" for k, v in settings.items())]),
                     "{:.3f} ({:.3f} to {:.3f})".format(*np.percentile(ratios, [50, 25, 75]))])
    return report.table(["Grid", f"A step's time over {commit}'s: median (quartiles)"], rows)
