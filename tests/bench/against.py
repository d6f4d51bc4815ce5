"""The cost of a step in this tree, over that in an earlier commit: ./run bench --against COMMIT"""
import io
import subprocess
import tarfile
from pathlib import Path

import numpy as np

import report
from step_costs import PROGRAM, command, label, take_turns

CASES = [(80, 2, {}), (256, 2, {}), (256, 2, {"steady": 1}), (256, 2, {"periodic": 1}),
         (810, 2, {}), (96, 3, {}), (96, 3, {"share": 0.1}), (96, 3, {"threads": 2})]


def build(commit):
    """Returns that commit's own step_cost."""
    source = Path(report.SCRATCH.name) / "earlier"
    archive = subprocess.check_output(["git", "archive", commit], cwd=report.DOCS.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source)
    for arguments in (["--preset", "dev"], ["--build", "build/dev", "--target", "step_cost"]):
        subprocess.run(["cmake", *arguments], cwd=source, check=True, stdout=subprocess.DEVNULL)
    return source / "build/dev" / PROGRAM.relative_to(report.BUILD)


def compare(commit):
    earlier, rows = build(commit), []
    for n, dims, settings in CASES:
        ours = command(n, dims, bare=0, **settings)
        now, then = take_turns(ours, [earlier, *ours[1:]], turns=11)
        ratios = [a["step"] / b["step"] for a, b in zip(now, then)]
        rows.append([" ".join([label(n, dims), *(f"{k}={v}" for k, v in settings.items())]),
                     "{:.3f} ({:.3f} to {:.3f})".format(*np.percentile(ratios, [50, 25, 75]))])
    return report.table(["Grid", f"A step's time over {commit}'s: median (quartiles)"], rows)
