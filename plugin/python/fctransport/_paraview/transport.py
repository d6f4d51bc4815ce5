"""The filter FC Transport."""
from __future__ import annotations

from ctypes import c_char_p, c_double
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library as c
from .._calls import TransportError
from .algorithm import Algorithm, Cancelled, failure_of, require_one_rank
from .session import Session, ask_for_all, times_of
from .writer import EMPTY_EXTENT, announce

# The default in the XML, which stands for a point that the filter picks.
NOT_PLACED = [1e30] * 3
STEADY, SERIES, CONTINUOUS = range(3)


class Transport(Algorithm):
    label, component = "FC Transport", c.TRANSPORT

    def __init__(self) -> None:
        super().__init__(nInputPorts=2, outputType="vtkImageData")
        self.points, self.boundaries = list(NOT_PLACED), [b"Automatic"] * 6
        self.session: Any = None
        self.input_key: list[int] = []  # changes when the session can no longer serve the input
        self.key = 0  # the pipeline's time when the solver was last configured
        self.described = False  # and whether that gave an output's grid and times
        # An empty output never covers the extent that was asked for, so the pipeline keeps asking.
        # The latest failure is remembered, and neither repeated nor reported twice.
        self.failure, self.reported, self.failed_at = "", "", 0.0
        self.refused = False  # the settings are at fault, whatever the frames hold

    def AddInjectionCoordinate(self, value: float) -> None:
        self.points.append(value)
        self.Modified()

    def RemoveAllInjectionPoints(self) -> None:
        self.points = []
        self.Modified()

    def AddBoundary(self, kind: str | None) -> None:
        self.boundaries.append((kind or "Automatic").encode())
        self.Modified()

    def RemoveAllBoundaries(self) -> None:
        self.boundaries = []
        self.Modified()

    def GetStepsTaken(self) -> float:
        return self.described and c.library().fc_solver_quantity(self.session.solver, c.STEPS_TAKEN)

    def GetReport(self) -> str:
        lines = self.GetOutput().GetFieldData().GetAbstractArray("Report")
        if lines is None:
            return self.failure
        return "\n".join(map(lines.GetValue, range(lines.GetNumberOfValues())))

    def GetInputTiming(self) -> int:
        """The panel hides the fields that do not apply."""
        if not self.GetNumberOfInputConnections(0):
            return SERIES
        times, continuous = times_of(self.GetInputInformation())
        return STEADY if len(set(times)) < 2 else CONTINUOUS if continuous else SERIES

    def SuggestInjection(self) -> list[float]:
        """x, y, z and the radius. The middle of the grid will do if the settings make no run."""
        if self.points != NOT_PLACED or not self.GetNumberOfInputConnections(0):
            return [0.0] * 4
        self.UpdateInformation()
        suggestion = (c_double * 4)()
        if self.described and not failure_of(
                lambda: self.session.with_frames("solver_suggest", suggestion)):
            return suggestion[:]
        data = self.GetInputDataObject(0, 0)
        has_points = data is not None and data.IsA("vtkDataSet") and data.GetNumberOfPoints()
        return [*data.GetCenter(), 0.0] if has_points else [0.0] * 4

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        """Any input is taken, so that one that cannot be used gets advice."""
        information.Set(self.INPUT_REQUIRED_DATA_TYPE(), ("vtkDataObject", "vtkSelection")[port])
        information.Set(self.INPUT_IS_OPTIONAL(), port)
        return 1

    def configure(self) -> None:
        self.refused = True
        require_one_rank()
        points, faces = self.points, self.boundaries
        if len(points) % 3:
            raise TransportError(f"Injection Points has {len(points)} numbers. Give x, y and z for "
                                 "each point, also on a flat grid.")
        self.call.messages.clear()
        self.call.progress, self.call.show = lambda _: None, None
        self.call("settings_set_points", self.settings, b"InjectionPoints",
                  (c_double * len(points))(*points),
                  c.AUTOMATIC if points == NOT_PLACED else len(points) // 3)
        self.call("settings_set_faces", self.settings, b"Boundaries",
                  (c_char_p * len(faces))(*faces), len(faces))
        self.refused = False
        uses_selection = c.library().fc_settings_apply(self.settings, b"Selection")
        key = [uses_selection]
        for port in range(1 + uses_selection):
            if self.GetNumberOfInputConnections(port):
                key += [self.GetInputExecutive(port, 0).GetPipelineMTime(),
                        self.GetInputConnection(port, 0).GetMTime()]
        # A script may have edited its own data in place, and that costs nothing to read again.
        in_memory = self.GetInputAlgorithm().IsA("vtkTrivialProducer")
        if in_memory or key != self.input_key or not self.session:
            self.session, self.input_key = None, key
            self.session = Session(self, bool(uses_selection))
        self.refused = True
        self.session.configure()
        self.refused = False
        self.session.describe()

    def RequestInformation(self, _request: Any, _inputs: Any, outputs: Any) -> int:
        """The pipeline's time changes with every property, here or upstream, but not with the time
        step."""
        key, information = self.GetExecutive().GetPipelineMTime(), outputs.GetInformationObject(0)
        information.Remove(self.CAN_PRODUCE_SUB_EXTENT())
        information.Set(Pipeline.WHOLE_EXTENT(), EMPTY_EXTENT, 6)
        if key != self.key:
            edited = self.GetMTime() > self.key
            self.key, self.failure = key, failure_of(self.configure)
            # One Apply may run a new filter, then push the input's edits, and run it again. Only an
            # error that depends on the input is news then.
            if edited or not self.refused:
                self.reported = ""
            self.described = not self.failure
        if self.described:
            announce(self.session.layout, self.session.times, information)
        return 1

    def RequestUpdateExtent(self, _request: Any, inputs: Any, outputs: Any) -> int:
        if self.described:
            self.session.request(self.session.time_of(outputs.GetInformationObject(0)))
        else:
            ask_for_all(inputs[0].GetInformationObject(0))
        return 1

    def RequestData(self, request: Any, _inputs: Any, outputs: Any) -> int:
        """A failure still returns 1: with 0 the pipeline would add an error of its own, and keep
        the previous picture."""
        image = self.GetOutputData(outputs, 0)
        time = self.session.time_of(outputs.GetInformationObject(0)) if self.described else 0.0
        request.Remove(Pipeline.CONTINUE_EXECUTING())
        try:
            if self.described and (not self.failure or time != self.failed_at):
                self.failure = failure_of(lambda: self.session.advance(time, image))
        except Cancelled:
            image.Initialize()
            self.SetAbortExecute(0)
            return 1
        if self.failure:
            image.Initialize()
            if self.failure != self.reported:
                self.say("Error", self.failure)
            self.reported, self.failed_at = self.failure, time
        elif self.session.waits:
            request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
        else:
            self.reported = ""
            image.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time)
        return 1
