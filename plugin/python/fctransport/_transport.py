"""The solver, and region metrics."""
from __future__ import annotations

import sys
import threading
import weakref
from collections.abc import Callable
from ctypes import POINTER, byref, c_double, c_size_t, c_void_p
from typing import Any

import numpy as np

from . import _library as c
from ._calls import Caller, ProgressLine, warn
from ._datasets import Dataset, lend, written
from ._flow import Flow
from ._numpy_flow import NumPyFlow
from ._settings import Settings, described
from ._xarray_flow import XarrayFlow

# No array of the user's has this name, and it suggests no role.
REGION = "of region_metrics"


def flow_of(flow: Any, dims: str | None, spacing: Any, origin: Any, times: Any) -> Flow:
    if not isinstance(flow, Flow) and not hasattr(flow, "data_vars"):
        return NumPyFlow(flow, dims, spacing, origin, times)
    if any(given is not None for given in (dims, spacing, origin)):
        raise TypeError("This flow has its own grid. Leave out dims, spacing and origin.")
    if isinstance(flow, Flow) and times is not None:
        raise TypeError("These files have their own times. Give frame_interval to read_piv.")
    return flow if isinstance(flow, Flow) else XarrayFlow(flow, times)


class Transport:
    """Dye and residence time in one flow, with one choice of settings.

    flow      the velocity's components, such as (u, v); an xarray Dataset; or read_piv's result
    dims      the axes of each component, such as "tyx", with no t for a steady flow
    spacing   between nodes, in the order x, y, z, as is `origin`
    times     of the frames
    valid     an array that is 0 where a vector is missing; NaN and masked values are so anyway
    progress  whether to show it, or a function that takes the fraction done
    options   the filter's properties in snake case; fctransport.options() lists them

    Arrays are read a frame at a time, when needed, so do not change them afterwards.
    """

    def __init__(self, flow: Any, *, dims: str | None = None, spacing: Any = None,
                 origin: Any = None, times: Any = None, valid: Any = None,
                 progress: bool | Callable[[float], object] | None = None, **options: Any):
        self._flow = flow_of(flow, dims, spacing, origin, times)
        self._call, self._lock, self._progress = Caller(), threading.Lock(), progress
        self._settings = Settings(c.TRANSPORT, self._call,
                                  self._flow.complete(options, valid is not None))
        self._arrays = dict(self._settings.arrays)
        if valid is not None:
            self._arrays[c.VALID_ARRAY] = valid
        self._solver = c_void_p()
        weakref.finalize(self, c.library().fc_solver_destroy, self._solver)
        frames = self._flow.times
        self._call("solver_open", None, frames.ctypes.data, len(frames), False, byref(self._solver))
        self._call("solver_configure", self._solver, self._settings.handle)
        self._warn_of_unused(options)
        layout, output_times, count = c.Layout(), POINTER(c_double)(), c_size_t()
        self._with_frames("solver_describe", byref(layout), byref(output_times), byref(count))
        #: The output times: every frame of every cycle, or equal steps of a steady flow.
        self.times = np.array(output_times[:count.value])
        #: Of the results, in the order x, y, z. Refinement makes the spacing finer.
        self.spacing, self.origin = tuple(layout.spacing), tuple(layout.origin)

    def at(self, time: float) -> Any:
        """The outputs by name, indexed like a frame of the velocity, with any components last.

        They are an xarray Dataset if the flow is one. Times may come in any order.
        """
        slack = 1e-6 * (self.times[-1] - self.times[0])
        if time < self.times[0] - slack or (time > self.times[-1] + slack
                                            and len(self._flow.times) > 1):
            raise ValueError(f"The time {time:g} is outside the run, from {self.times[0]:g} to "
                             f"{self.times[-1]:g}. To repeat a series, set cycles.")
        with self._lock:
            result, = self._run([time], lambda _, result: result)
        result.at_nodes.pop(c.GHOST_ARRAY, None)
        return self._flow.present(result, time)

    def region_metrics(self, **options: Any) -> dict[str, np.ndarray]:
        """The columns of FC Region Metrics, with a row for each output time.

        options("region_metrics") lists the keywords. An array is shaped like the flow's.
        """
        region = options.get("region_mask")
        is_array = region is not None and not isinstance(region, str)
        name = REGION if is_array else region or ""
        settings = Settings(c.REGION_METRICS, self._call, {**options, "region_mask": name})
        metrics = c_void_p()
        with self._lock:
            try:
                if is_array:
                    self._flow.take("region_mask", region, 0)
                    self._arrays[REGION] = region
                    c.library().fc_solver_release_datasets(self._solver)
                self._call("metrics_open", None, settings.handle, byref(metrics))
                self._run(list(self.times), lambda time, result: self._call(
                    "metrics_add_dataset", metrics, time, lend(result)), name)
                return written(self._call, "metrics_write", metrics).others
            finally:
                self._arrays.pop(REGION, None)
                c.library().fc_metrics_destroy(metrics)

    def _warn_of_unused(self, options: dict[str, Any]) -> None:
        """The panel would hide such an option."""
        for keyword, option in described(c.TRANSPORT).items():
            if options.get(keyword) is not None and not c.library().fc_settings_apply(
                    self._settings.handle, option.name):
                warn(f"{keyword} has no effect with the other options. {option.help.decode()}")

    def _with_frames(self, function: str, *arguments: Any) -> None:
        while self._call(function, self._solver, *arguments):
            frame = c.library().fc_solver_wanted_frame(self._solver)
            dataset = self._flow.dataset(frame)
            for name, array in self._arrays.items():
                dataset.at_nodes[name] = self._flow.take(name, array, frame)
            self._call("solver_supply_dataset", self._solver, lend(dataset))

    def _run(self, times: list[float], use: Callable[[float, Dataset], Any],
             passed: str = "") -> list[Any]:
        line, wanted = ProgressLine(), self._progress
        if wanted is None:
            wanted = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        show: Any = wanted if callable(wanted) else line if wanted else lambda _: None
        used: list[Any] = []
        self._call.progress = lambda fraction: show((len(used) + fraction) / len(times))
        try:
            for time in times:
                self._with_frames("solver_advance", time)
                used.append(use(time, written(self._call, "solver_write", self._solver,
                                              passed=passed)))
            return used
        finally:
            self._call.progress = lambda _: None
            line.erase()
