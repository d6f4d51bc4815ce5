"""Time and memory of PIVReader on a usual file and on one ten times as large.

Run with ParaView's Python: FC_BUILD=build/dev /usr/bin/python3 tests/bench/piv_scaling.py
Each file is read in a fresh process. Memory comes from /proc, so this needs Linux.
"""
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SIZES = [(160, 128), (506, 405)]  # 20,480 vectors are a 5 MP camera with a step of 16 pixels
REPEATS = 9


def write(path, nx, ny, shuffled):
    y, x = np.mgrid[:ny, :nx].reshape(2, -1) / 3
    rows = np.column_stack([x, y, np.sin(x + y), np.cos(x - y), np.ones_like(x)])
    if shuffled:
        np.random.default_rng(1).shuffle(rows)
    np.savetxt(path, rows, fmt="%.6f", header="x[mm] y[mm] u[m/s] v[m/s] CHC")


def mebibytes(field):
    return int(re.search(field + r":\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measure(path):
    from paraview import simple
    plugin = next(Path(os.environ["FC_BUILD"]).glob("lib/*/plugins/FCTransport/FCTransport.so"))
    simple.LoadPlugin(str(plugin.resolve()), ns=vars(simple))
    before = mebibytes("VmRSS")
    reader = simple.PIVReader(FileNames=[path, path], FrameInterval=1)
    reader.UpdatePipeline(0)
    memory = mebibytes("VmHWM") - before
    algorithm = reader.GetClientSideObject()
    seconds = []
    for repeat in range(REPEATS):
        start = time.process_time()
        algorithm.UpdateTimeStep(1 - repeat % 2)
        seconds.append(time.process_time() - start)
    print(algorithm.GetOutput().GetNumberOfPoints(), np.median(seconds), memory)


def main():
    print("rows      vectors  file MB  ms a frame  ns a vector  peak MiB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "field.txt"
        for shuffled in (False, True):
            for nx, ny in SIZES:
                write(path, nx, ny, shuffled)
                printed = subprocess.check_output([sys.executable, __file__, str(path)])
                vectors, seconds, memory = map(float, printed.split())
                assert vectors == nx * ny
                print(f"{'shuffled' if shuffled else 'in order'} {vectors:8.0f}"
                      f" {path.stat().st_size / 1e6:8.1f} {1e3 * seconds:11.1f}"
                      f" {1e9 * seconds / vectors:12.0f} {memory:9.1f}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(sys.argv[1])
    else:
        main()
