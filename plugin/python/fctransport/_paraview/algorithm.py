"""What the filters and the reader share: properties, messages and progress."""
from __future__ import annotations

import contextlib
import math
import time
import weakref
from collections.abc import Callable
from typing import Any

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from .. import _library as c
from .._calls import Caller, TransportError
from .._settings import described


class Cancelled(Exception):
    """AbortExecute was set."""


class ParaViewCaller(Caller):
    tools = {c.RESAMPLE: b"Resample To Image", c.CROP: b"Extract Subset",
             c.SHIFT_TIMES: b"Temporal Shift Scale"}
    show: Callable[[str], None] | None = None

    def hear(self, warning: str) -> None:
        (self.show or super().hear)(warning)

    def show_warnings(self, show: Callable[[str], None]) -> None:
        """Those so far, and later ones at once, as one may say that the run will be long."""
        self.show = show
        while self.messages:
            show(self.messages.pop(0))

    def deferring_interrupts(self) -> Any:
        """Ctrl+C is ParaView's to handle."""
        return contextlib.nullcontext()

    def pass_on_warnings(self) -> None:
        """They wait in `messages`, as settings may be described that are never applied."""


class Progress:
    """Shows the fraction done and the time left, and raises Cancelled if asked to stop. The
    algorithm is given by a weak reference, so that deleting it frees its memory at once."""

    def __init__(self, algorithm: Any):
        self.algorithm, self.fraction = algorithm, 0.0
        self.started = self.reported = time.monotonic()
        algorithm.SetProgressText(algorithm.label)
        # A wish to cancel that came too late for the last request is not meant for this one.
        algorithm.SetAbortExecute(0)

    def __call__(self, fraction: float) -> None:
        now = time.monotonic()
        if abs(fraction - self.fraction) >= 0.005 or now - self.reported >= 0.5:
            self.reported, self.fraction = now, fraction
            if now - self.started > 2 and fraction > 0:
                left = (now - self.started) * (1 - fraction) / fraction
                words = f"{math.ceil(left)} s" if left < 90 else f"{left / 60:.0f} min"
                self.algorithm.SetProgressText(f"{self.algorithm.label}: about {words} left")
            self.algorithm.UpdateProgress(fraction)
        if self.algorithm.GetAbortExecute():
            raise Cancelled


def failure_of(work: Callable[[], object]) -> str:
    """Empty if all went well. An exception would leave the previous picture on the screen."""
    try:
        work()
    except Cancelled:
        raise
    except (TransportError, OSError, MemoryError) as error:
        return str(error) or ("There is not enough memory. Lower Refinement or Cache Size, or use "
                              "a smaller grid.")
    except Exception as error:
        return f"Unexpected failure: {error!r}"
    return ""


def require_one_rank() -> None:
    controller = vtkMultiProcessController.GetGlobalController()
    if controller and controller.GetNumberOfProcesses() > 1:
        raise TransportError("The portable plugin runs on one rank, with all its cores. Start "
                             "ParaView without MPI, or use the compiled plugin.")


def setter(option: c.OptionInfo) -> Callable[[Any, Any], None]:
    """Whether a value is in range is checked when it is used."""
    def set_value(self: Algorithm, value: Any) -> None:
        if option.type == c.TEXT:
            c.library().fc_settings_set_text(self.settings, option.name, (value or "").encode(),
                                             None)
        else:
            c.library().fc_settings_set_number(self.settings, option.name, value, None)
        self.note(option.name, value)

    return set_value


class Algorithm(VTKPythonAlgorithmBase):
    """A subclass gets a Set method for each plain option of its `component`."""

    label: str
    component: int

    def __init_subclass__(cls) -> None:
        for option in described(cls.component).values():
            if option.type in (c.NUMBER, c.INTEGER, c.FLAG, c.CHOICE, c.TEXT):
                setattr(cls, f"Set{option.name.decode()}", setter(option))

    def __init__(self, **ports: Any):
        super().__init__(**ports)
        self.call = ParaViewCaller()
        self.values: dict[bytes, Any] = {}
        self.settings = c.library().fc_settings_new(self.component)
        weakref.finalize(self.call, c.library().fc_settings_destroy, self.settings)
        c.library().fc_settings_set_callbacks(self.settings, self.call.on_progress,
                                              self.call.on_warning, None)

    def note(self, name: bytes, value: Any) -> None:
        """A value that is set again must not drop the cache."""
        if name not in self.values or self.values[name] != value:
            self.values[name] = value
            self.Modified()

    def SetInputArrayToProcess(self, slot: int, _port: int, _connection: int, association: int,
                               array: str | None) -> None:
        place = c.AT_CELLS if association == vtkDataObject.FIELD_ASSOCIATION_CELLS else c.AT_NODES
        for option in described(self.component).values():
            if option.type == c.ARRAY and option.slot == slot:
                self.call("settings_set_array", self.settings, option.name, (array or "").encode(),
                          place)
                self.note(option.name, (place, array))

    def GetOutput(self) -> Any:
        return self.GetOutputDataObject(0)

    def say(self, kind: str, message: str) -> None:
        """As VTK's macros do an "Error" or a "Warning"."""
        text = f"{message} ({kind} of {self.label})\n"
        if self.HasObserver(f"{kind}Event"):
            self.InvokeEvent(f"{kind}Event", text)
        elif self.GetGlobalWarningDisplay():
            getattr(vtkOutputWindow.GetInstance(), f"Display{kind}Text")(text)
