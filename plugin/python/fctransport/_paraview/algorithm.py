"""One of the library's filters, in VTK's pipeline."""
from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from ctypes import byref, c_double
from typing import Any

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library as c
from .._calls import Caller
from .._settings import described
from .host import connected_ports, host_of
from .writer import announce, writer_to


def request_of(output: Any) -> c.Request:
    timed = output.Has(Pipeline.UPDATE_TIME_STEP())
    return c.Request(output.Get(Pipeline.UPDATE_TIME_STEP()) if timed else math.nan, (0, 1, 0),
                     output.Get(Pipeline.UPDATE_EXTENT()) or (0, -1) * 3)


def describe_inputs(algorithm: Any, pipeline: c.Pipeline) -> None:
    information = algorithm.GetInputInformation()
    pipeline.continuous = not information.Has(Pipeline.TIME_STEPS())
    times = information.Get(Pipeline.TIME_RANGE() if pipeline.continuous
                            else Pipeline.TIME_STEPS()) or ()
    pipeline.times, pipeline.time_count = (c_double * len(times))(*times), len(times)
    pipeline.in_memory = algorithm.GetInputAlgorithm().IsA("vtkTrivialProducer")
    for port in connected_ports(algorithm):
        pipeline.input_stamps[port] = (algorithm.GetInputExecutive(port, 0).GetPipelineMTime(),
                                       algorithm.GetInputConnection(port, 0).GetMTime())


def setter(option: c.OptionInfo) -> Callable[[Any, Any], None]:
    """Whether a value is in range is checked when it is used."""
    def set_value(self: Algorithm, value: Any) -> None:
        settings = c.library().fc_filter_settings(self.filter)
        if option.type == c.TEXT:
            c.library().fc_settings_set_text(settings, option.name, (value or "").encode(), None)
        else:
            c.library().fc_settings_set_number(settings, option.name, value, None)
        self.note(option.name, value)

    return set_value


class Algorithm(VTKPythonAlgorithmBase):
    """A subclass gets a Set method for each plain option of its `component`."""

    label: str
    component: int
    inputs, output_type = 1, "vtkImageData"

    def __init_subclass__(cls) -> None:
        for option in described(cls.component).values():
            if option.type in (c.NUMBER, c.INTEGER, c.FLAG, c.CHOICE, c.TEXT):
                setattr(cls, f"Set{option.name.decode()}", setter(option))

    def __init__(self) -> None:
        super().__init__(nInputPorts=self.inputs, inputType="vtkImageData",
                         outputType=self.output_type)
        self.call = Caller()
        self.values: dict[bytes | int, Any] = {}
        # By a weak reference, so that deleting the algorithm frees its memory at once.
        self.host = host_of(weakref.proxy(self), self.call)
        self.filter = c.library().fc_filter_new(self.component, byref(self.host))
        if not self.filter:
            raise MemoryError
        weakref.finalize(self.host, c.library().fc_filter_destroy, self.filter)

    def note(self, key: bytes | int, value: Any) -> None:
        """A value that is set again must not drop the cache."""
        if key not in self.values or self.values[key] != value:
            self.values[key] = value
            self.Modified()

    def edit(self) -> int:
        """The filter, for a change to one of its lists."""
        self.Modified()
        return self.filter

    def SetInputArrayToProcess(self, slot: int, _port: int, _connection: int, association: int,
                               array: str | None) -> None:
        place = c.AT_CELLS if association == vtkDataObject.FIELD_ASSOCIATION_CELLS else c.AT_NODES
        c.library().fc_filter_set_array(self.filter, slot, (array or "").encode(), place)
        self.note(slot, (place, array))

    def GetOutput(self) -> Any:
        return self.GetOutputDataObject(0)

    def RequestInformation(self, _request: Any, _inputs: Any, outputs: Any) -> int:
        pipeline = c.Pipeline(stamp=self.GetExecutive().GetPipelineMTime(),
                              own_stamp=self.GetMTime())
        output, description = outputs.GetInformationObject(0), c.Description()
        if self.inputs:
            describe_inputs(self, pipeline)
        else:
            output.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        c.library().fc_filter_describe(self.filter, byref(pipeline), byref(description))
        announce(description, output)
        return 1

    def RequestUpdateExtent(self, _request: Any, _inputs: Any, outputs: Any) -> int:
        wanted = request_of(outputs.GetInformationObject(0))
        c.library().fc_filter_request(self.filter, byref(wanted))
        return 1

    def RequestData(self, request: Any, _inputs: Any, outputs: Any) -> int:
        """A failure still returns 1: with 0 the pipeline would add an error of its own, and keep
        the previous picture."""
        output, time = self.GetOutputData(outputs, 0), c_double()
        output.Initialize()
        wanted, writer = request_of(outputs.GetInformationObject(0)), writer_to(self.call, output)
        status = c.library().fc_filter_execute(self.filter, byref(wanted), byref(writer),
                                               byref(time))
        request.Remove(Pipeline.CONTINUE_EXECUTING())
        if status == c.NEED_FRAME:
            request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
        elif status != c.OK:
            output.Initialize()
            # After a cancel, this change keeps an empty table from counting as up to date.
            self.SetAbortExecute(0)
        elif not math.isnan(time.value):
            output.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time.value)
        return 1
