"""The PIV Reader."""
from __future__ import annotations

import os
import weakref
from ctypes import byref, c_char_p, c_void_p
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library as c
from .algorithm import Algorithm, failure_of
from .writer import EMPTY_EXTENT, announce, write

# A long series may have the same flaw in every file.
MOST_WARNINGS = 10


class PIVReader(Algorithm):
    label, component = "PIV Reader", c.PIV_READER

    def __init__(self) -> None:
        super().__init__(nInputPorts=0, outputType="vtkImageData")
        self.paths: list[bytes] = []
        self.times: list[float] = []
        self.series = c_void_p()
        weakref.finalize(self.call, c.library().fc_piv_close, self.series)
        # Messages wait for the first read, as ParaView opens the files before the other properties
        # are set. The pipeline asks again and again for an output that stays empty.
        self.failure, self.reported = "", ""
        self.warned: set[str] = set()

    def CanReadFile(self, name: str | None) -> int:
        return c.library().fc_piv_recognise(os.fsencode(name or ""))

    def AddFileName(self, name: str | None) -> None:
        self.paths.append(os.fsencode(name or ""))
        self.Modified()

    def RemoveAllFileNames(self) -> None:
        self.paths = []
        self.Modified()

    def GetLengthUnit(self) -> str:
        return c.library().fc_piv_length_unit(self.series).decode()

    def GetTimeUnit(self) -> str:
        return c.library().fc_piv_time_unit(self.series).decode()

    def open(self, information: Any) -> None:
        c.library().fc_piv_close(self.series)
        self.series.value = None
        self.call("piv_open_with", (c_char_p * len(self.paths))(*self.paths), len(self.paths),
                  self.settings, byref(self.series))
        count = c.library().fc_piv_frame_count(self.series)
        self.times = [c.library().fc_piv_time(self.series, k) for k in range(count) if count > 1]
        layout = c.Layout(axes=(1, 0, 0, 0, 1, 0, 0, 0, 1))
        c.library().fc_piv_grid(self.series, layout.nodes, layout.origin, layout.spacing)
        announce(layout, self.times, information)

    def read(self, information: Any, image: Any) -> None:
        extent, frame = information.Get(Pipeline.UPDATE_EXTENT()), 0
        piece = c.Piece(extent[::2], tuple(b - a + 1 for a, b in zip(extent[::2], extent[1::2])))
        if information.Has(Pipeline.UPDATE_TIME_STEP()):
            frame = c.library().fc_piv_frame_at(self.series,
                                                information.Get(Pipeline.UPDATE_TIME_STEP()))
        if self.times:
            image.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), self.times[frame])
        write(self.call, image, "piv_write", self.series, frame, byref(piece))

    def RequestInformation(self, _request: Any, _inputs: Any, outputs: Any) -> int:
        """Both requests succeed after an error, or the executive would add a vaguer one."""
        information = outputs.GetInformationObject(0)
        information.Remove(Pipeline.TIME_STEPS())
        information.Remove(Pipeline.TIME_RANGE())
        information.Set(Pipeline.WHOLE_EXTENT(), EMPTY_EXTENT, 6)
        information.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        self.call.messages.clear()
        self.warned.clear()
        self.reported, self.failure = "", failure_of(lambda: self.open(information))
        return 1

    def RequestData(self, _request: Any, _inputs: Any, outputs: Any) -> int:
        image = self.GetOutputData(outputs, 0)
        image.Initialize()
        failure = self.failure or failure_of(
            lambda: self.read(outputs.GetInformationObject(0), image))
        if failure:
            image.Initialize()
        if failure and failure != self.reported:
            self.say("Error", failure)
        self.reported = failure
        while not failure and self.call.messages:
            warning = self.call.messages.pop(0)
            if warning not in self.warned and len(self.warned) < MOST_WARNINGS:
                self.warned.add(warning)
                last = len(self.warned) == MOST_WARNINGS
                self.say("Warning", warning + " Further warnings are not shown." * last)
        return 1
