"""The section of docs/design/verification.md on the check of times and units."""
import os
import re
from pathlib import Path

import numpy as np

import grids
import problems
import report

SAMPLES = report.DOCS.parent / "sample_data"


def verdict(pv, files, interval):
    """The ratio or NaN, and whether it warns."""
    reader = pv.PIVReader(FileNames=files, FrameInterval=interval)
    transport = pv.FCTransport(Input=reader)
    line = grids.report(transport, 0)["Units"]
    pv.Delete(transport)
    pv.Delete(reader)
    ratio = re.search(r"moves (\S+) times", line)
    return float(ratio[1]) if ratio else np.nan, "look wrong" in line


def units(store):
    if not os.environ.get("FC_REAL_DATA"):
        return "Not measured: FC_REAL_DATA was not set."
    data, rows = Path(os.environ["FC_REAL_DATA"]), []
    for label, files, interval, stride in [
            ("The measured jet", data.glob("jet-vki/*.dat"), problems.JET_INTERVAL, 5),
            ("The simulated wake, with noise", SAMPLES.glob("wake_piv/*.txt"), 5.02 / 16, 1),
            ("Measured changes that are noise", data.glob("forum-openpiv/*.txt"), 0.06, 3)]:
        files = sorted(map(str, files))
        starts = range(0, len(files) - 8, stride)
        found = np.array([[verdict(store.pv, files[start:], factor * interval) for start in starts]
                          for factor in (1, 10, 0.1)])
        ratios = found[0, np.isfinite(found[0, :, 0]), 0]
        rows.append([label, found.shape[1],
                     f"{ratios.min():.2f} to {ratios.max():.2f}" if ratios.size else "No verdict",
                     *(int(count) for count in found[..., 1].sum(axis=1))])
    return report.table(["Series", "Starts", "Ratio", "Warnings: right", "Ten times too long",
                         "Ten times too short"], rows)
