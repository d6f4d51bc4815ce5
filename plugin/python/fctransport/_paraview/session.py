"""One solver, and the pipeline work round it."""
import math
import weakref
from ctypes import POINTER, byref, c_double, c_size_t, c_void_p
from typing import Any

from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library as c
from .._calls import TransportError
from .algorithm import Progress
from .dataset import dataset_of
from .writer import write


def times_of(information: Any) -> tuple[tuple[float, ...], bool]:
    """The frames' times, or else the first and last of data that is continuous in time."""
    continuous = not information.Has(Pipeline.TIME_STEPS())
    key = Pipeline.TIME_RANGE() if continuous else Pipeline.TIME_STEPS()
    return information.Get(key) or (), continuous


def ask_for_all(information: Any) -> None:
    if information.Has(Pipeline.WHOLE_EXTENT()):
        information.Set(Pipeline.UPDATE_EXTENT(), information.Get(Pipeline.WHOLE_EXTENT()), 6)


class Session:
    """Serves one input, with any settings."""

    def __init__(self, owner: Any, uses_selection: bool):
        self.owner, self.call = weakref.proxy(owner), owner.call
        self.uses_selection = uses_selection
        self.solver, self.layout = c_void_p(), c.Layout()
        self.times: list[float] = []
        self.requested, self.waits = 0, False
        weakref.finalize(self, c.library().fc_solver_destroy, self.solver)
        times, continuous = times_of(owner.GetInputInformation())
        self.call("solver_open", None, (c_double * len(times))(*times), len(times), continuous,
                  byref(self.solver))

    def configure(self) -> None:
        """Starts afresh."""
        self.waits = False
        self.call("solver_configure", self.solver, self.owner.settings)

    def describe(self) -> None:
        """Finds the output's grid and times."""
        times, count = POINTER(c_double)(), c_size_t()
        self.with_frames("solver_describe", byref(self.layout), byref(times), byref(count))
        self.times = times[:count.value]

    def connected_ports(self) -> list[int]:
        return [port for port in (0, 1) if self.owner.GetNumberOfInputConnections(port)]

    def request_frame(self, frame: int) -> None:
        self.requested, information = frame, self.owner.GetInputInformation()
        time = c.library().fc_solver_frame_time(self.solver, frame)
        if math.isnan(time):
            information.Remove(Pipeline.UPDATE_TIME_STEP())
        else:
            information.Set(Pipeline.UPDATE_TIME_STEP(), time)
        ask_for_all(information)
        for port in self.connected_ports():
            information = self.owner.GetInputInformation(port, 0)
            information.Set(Pipeline.UPDATE_PIECE_NUMBER(), 0)
            information.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), 1)
            information.Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)

    def supply(self) -> None:
        selection = self.owner.GetInputDataObject(1, 0) if self.uses_selection else None
        self.call("solver_supply_dataset", self.solver,
                  dataset_of(self.call, self.owner.GetInputDataObject(0, 0), selection))

    def with_frames(self, function: str, *arguments: Any) -> None:
        """Repeats a call until the solver has its frames, which are read there and then."""
        while self.call(function, self.solver, *arguments):
            self.request_frame(c.library().fc_solver_wanted_frame(self.solver))
            for port in self.connected_ports():
                if not self.owner.GetInputExecutive(port, 0).Update(
                        self.owner.GetInputConnection(port, 0).GetIndex()):
                    raise TransportError("The input could not be read. Check the reader or filter "
                                         "before this one.")
            self.supply()

    def time_of(self, information: Any) -> float:
        asked = information.Has(Pipeline.UPDATE_TIME_STEP())
        return information.Get(Pipeline.UPDATE_TIME_STEP()) if asked else self.times[0]

    def request(self, time: float) -> None:
        """A pass of the pipeline calls this and `advance`, and repeats while it `waits`."""
        if not self.waits:
            self.call.progress = Progress(self.owner)
            c.library().fc_solver_expect(self.solver, time)
        self.waits = False
        wanted = c.library().fc_solver_wanted_frame(self.solver)
        self.request_frame(wanted if wanted >= 0 else self.requested)

    def advance(self, time: float, image: Any) -> None:
        owner = self.owner
        self.call.show_warnings(lambda warning: owner.say("Warning", warning))
        if c.library().fc_solver_wanted_frame(self.solver) == self.requested:
            self.supply()
        self.waits = self.call("solver_advance", self.solver, time)
        if not self.waits:
            image.Initialize()
            write(self.call, image, "solver_write", self.solver)
