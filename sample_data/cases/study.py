"""What the cases share: running the flow solver and the plugin, and reading results as arrays."""
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

HERE = Path(__file__).resolve().parent
Proxy = Any  # ParaView makes its classes at run time
Metrics = dict[str, Any]
AUTOMATIC, BOUNDED, PATHLINES = "Automatic", "Bounded", "Pathlines"


class CaseError(Exception):
    """A failure whose message is meant for the user."""


@dataclass
class Field:
    """An image at one time. Arrays are indexed [y, x] or [z, y, x], then by component."""

    time: float
    spacing: float
    x: np.ndarray
    y: np.ndarray
    arrays: dict[str, np.ndarray]
    check: float | None  # PathlineDifference, if there is a residence time

    def __getitem__(self, name: str) -> np.ndarray:
        return self.arrays[name]

    @property
    def fluid(self) -> np.ndarray:
        return self["vtkValidPointMask" if "vtkValidPointMask" in self.arrays else "FluidMask"] != 0

    @property
    def speed(self) -> np.ndarray:
        return np.linalg.norm(self["velocity"], axis=-1)


def as_arrays(data: Any) -> dict[str, np.ndarray]:
    arrays = (data.GetArray(n) for n in range(data.GetNumberOfArrays()))
    return {array.GetName(): vtk_to_numpy(array).copy() for array in arrays}


def field_at(source: Proxy, time: float) -> Field:
    source.UpdatePipeline(time)
    image = source.GetClientSideObject().GetOutputDataObject(0)
    if image is None or image.GetNumberOfPoints() == 0:
        raise CaseError(f"{source.GetXMLLabel()} gave nothing at time {time:g}; see above.")
    size, origin, spacing = image.GetDimensions(), image.GetOrigin(), image.GetSpacing()
    arrays = {name: values.reshape(*size[::-1], -1).squeeze()
              for name, values in as_arrays(image.GetPointData()).items()}
    x, y = (origin[a] + spacing[a] * np.arange(size[a]) for a in range(2))
    check = image.GetFieldData().GetArray("PathlineDifference")
    return Field(time, spacing[0], x, y, arrays, None if check is None else check.GetValue(0))


def play(source: Proxy, times: Sequence[float] | np.ndarray, label: str) -> Iterator[Field]:
    """The source's fields in turn, with progress."""
    for n, time in enumerate(times):
        yield field_at(source, time)
        if 10 * (n + 1) // len(times) > 10 * n // len(times):
            print(f"{label}: {100 * (n + 1) // len(times)}%", file=sys.stderr)


def region_metrics(transport: Proxy, region: str | None, label: str,
                   window: float = 0) -> dict[str, np.ndarray]:
    """The columns of FC Region Metrics. No region is all the fluid."""
    metrics = simple.FCRegionMetrics(Input=transport, AveragingTime=window)
    if region:
        metrics.RegionMask = ["POINTS", region]
    algorithm = metrics.GetClientSideObject()
    shown = 0

    def show_progress(*_: Any) -> None:
        nonlocal shown
        if int(10 * algorithm.GetProgress()) == shown + 1:
            shown += 1
            print(f"{label}: {10 * shown}%", file=sys.stderr)

    algorithm.AddObserver("ProgressEvent", show_progress)
    metrics.UpdatePipeline()
    columns = as_arrays(algorithm.GetOutputDataObject(0).GetRowData())
    simple.Delete(metrics)
    if not columns:
        raise CaseError("FC Region Metrics gave nothing; see above.")
    return columns


class Study:
    """One run of one case."""

    def __init__(self, build: Path, out: Path, full: bool, stored: bool, threads: int) -> None:
        self.out, self.full, self.stored, self.threads = out, full, stored, threads
        self.solver = build / "bin" / "fc_flow"
        plugin = next(build.glob("lib*/*/plugins/FCTransport/FCTransport.so"), None)
        if plugin is None or not (stored or self.solver.exists()):
            raise CaseError(f"{build} lacks the plugin or the flow solver. Use ./run build first.")
        simple.LoadPlugin(str(plugin), ns=vars(simple))
        out.mkdir(parents=True, exist_ok=True)

    def flow(self, scene: str, options: Mapping[str, object],
             folder: str = "flow") -> tuple[Proxy, Metrics]:
        """A reader of the scene's flow, and what the solver measured. Options are fc_flow's."""
        report: Metrics = {}
        if self.stored:
            path = HERE.parent / "wake" if scene == "wake" else HERE / "flows" / scene
        else:
            path = self.out / folder
            command = [str(self.solver), scene, str(path)]
            for name, value in options.items():
                command += [f"--{name}", str(value)]
            limit = {"OMP_NUM_THREADS": str(self.threads)} if self.threads else {}
            done = subprocess.run(command, stdout=subprocess.PIPE, text=True,
                                  env={**os.environ, **limit})
            if done.returncode != 0:
                raise CaseError(f"The {scene} flow failed; see above.")
            report = {name: float(value)
                      for name, value in map(str.split, done.stdout.splitlines())}
        reader = simple.PVDReader(FileName=str(path / f"{scene}.pvd"))
        reader.UpdatePipeline()
        return reader, report

    def transport(self, flow: Proxy, scheme: str, **properties: Any) -> Proxy:
        # The grid, not the time step, limits Bounded here, so its step is close to the longest.
        step = {"Courant": 0.8} if scheme == BOUNDED else {}
        return simple.FCTransport(Input=flow, Scheme=scheme, Threads=self.threads, **step,
                                  **properties)
