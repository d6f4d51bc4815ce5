"""What the library's filters ask of VTK's pipeline."""
import math
from typing import Any

from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from .. import _library as c
from .._calls import Caller, TransportError
from .dataset import dataset_of


def connected_ports(algorithm: Any) -> list[int]:
    return [port for port in range(algorithm.inputs) if algorithm.GetNumberOfInputConnections(port)]


def host_of(algorithm: Any, call: Caller) -> c.Host:
    def begin(_: None, label: bytes) -> None:
        algorithm.SetAbortExecute(0)
        algorithm.SetProgressText(label)

    def ask(_: None, request: Any, now: int) -> None:
        for port in connected_ports(algorithm):
            information = algorithm.GetInputInformation(port, 0)
            if port == 0 and math.isnan(request[0].time):
                information.Remove(Pipeline.UPDATE_TIME_STEP())
            elif port == 0:
                information.Set(Pipeline.UPDATE_TIME_STEP(), request[0].time)
            if information.Has(Pipeline.WHOLE_EXTENT()):
                information.Set(Pipeline.UPDATE_EXTENT(),
                                information.Get(Pipeline.WHOLE_EXTENT()), 6)
            for key, value in zip((Pipeline.UPDATE_PIECE_NUMBER, Pipeline.UPDATE_NUMBER_OF_PIECES,
                                   Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS), request[0].piece):
                information.Set(key(), value)
            index = algorithm.GetInputConnection(port, 0).GetIndex()
            if now and not algorithm.GetInputExecutive(port, 0).Update(index):
                raise TransportError

    def take(_: None, selects: int, dataset: Any) -> None:
        controller = vtkMultiProcessController.GetGlobalController()
        if controller and controller.GetNumberOfProcesses() > 1:
            raise TransportError("The portable plugin runs on one rank, with all its cores. Start "
                                 "ParaView without MPI, or use the compiled plugin.")
        dataset[0] = dataset_of(call, algorithm.GetInputDataObject(0, 0),
                                algorithm.GetInputDataObject(1, 0) if selects else None)

    def progress(_: None, fraction: float, text: bytes) -> None:
        algorithm.SetProgressText(text)
        algorithm.UpdateProgress(fraction)

    def say(_: None, is_error: int, message: bytes) -> None:
        """As VTK's macros do."""
        kind = "Error" if is_error else "Warning"
        text = f"{message.decode(errors='replace')} ({kind} of {algorithm.label})\n"
        if algorithm.HasObserver(f"{kind}Event"):
            algorithm.InvokeEvent(f"{kind}Event", text)
        elif algorithm.GetGlobalWarningDisplay():
            getattr(vtkOutputWindow.GetInstance(), f"Display{kind}Text")(text)

    def explain(_: None, error: Any) -> None:
        """An exception with no words of its own leaves the library's."""
        raised, call.pending = call.pending, None
        expected = isinstance(raised, (TransportError, OSError, MemoryError))
        if raised is not None and (str(raised) or not expected):
            words = str(raised) if expected else f"Unexpected failure: {raised!r}"
            error[0].message = words.encode()[:c.Error.message.size - 1]

    return c.callbacks(c.Host, begin=call.guarded(begin), ask=call.guarded(ask),
                       take=call.guarded(take), progress=call.guarded(progress),
                       cancelled=lambda _: algorithm.GetAbortExecute(), say=call.guarded(say),
                       explain=explain)
