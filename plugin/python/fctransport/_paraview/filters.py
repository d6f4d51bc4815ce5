"""The filters and the reader, with the methods that their XML names."""
from __future__ import annotations

import os
from ctypes import c_double
from typing import Any

from .. import _library as c
from .algorithm import Algorithm


class Transport(Algorithm):
    label, component, inputs = "FC Transport", c.TRANSPORT, 2
    is_placed = False

    def AddInjectionCoordinate(self, value: float) -> None:
        self.is_placed = value != c.NOT_PLACED
        c.library().fc_filter_add_coordinate(self.edit(), value)

    def RemoveAllInjectionPoints(self) -> None:
        self.is_placed = True
        c.library().fc_filter_clear_coordinates(self.edit())

    def AddBoundary(self, kind: str | None) -> None:
        c.library().fc_filter_add_name(self.edit(), (kind or "").encode())

    def RemoveAllBoundaries(self) -> None:
        c.library().fc_filter_clear_names(self.edit())

    def GetStepsTaken(self) -> float:
        solver = c.library().fc_filter_solver(self.filter)
        return c.library().fc_solver_quantity(solver, c.STEPS_TAKEN) if solver else 0

    def GetReport(self) -> str:
        lines = self.GetOutput().GetFieldData().GetAbstractArray("Report")
        if lines is None:
            return c.library().fc_filter_failure(self.filter).decode(errors="replace")
        return "\n".join(map(lines.GetValue, range(lines.GetNumberOfValues())))

    def GetInputTiming(self) -> int:
        return c.library().fc_filter_timing(self.filter)

    def SuggestInjection(self) -> list[float]:
        """x, y, z and the radius. The middle of the grid will do if the settings make no run."""
        if self.is_placed or not self.GetNumberOfInputConnections(0):
            return [0.0] * 4
        self.UpdateInformation()
        suggestion = (c_double * 4)()
        if c.library().fc_filter_suggest(self.filter, suggestion) == c.OK:
            return suggestion[:]
        self.call.pending = None  # The run will meet it again.
        data = self.GetInputDataObject(0, 0)
        has_points = data is not None and data.IsA("vtkDataSet") and data.GetNumberOfPoints()
        return [*data.GetCenter(), 0.0] if has_points else [0.0] * 4

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        """Any input is taken, so that one that cannot be used gets advice."""
        information.Set(self.INPUT_REQUIRED_DATA_TYPE(), ("vtkDataObject", "vtkSelection")[port])
        information.Set(self.INPUT_IS_OPTIONAL(), port)
        return 1


class RegionMetrics(Algorithm):
    label, component, output_type = "FC Region Metrics", c.REGION_METRICS, "vtkTable"


class FlowView(Algorithm):
    label, component = "FC Flow View", c.FLOW_VIEW


class PIVReader(Algorithm):
    label, component, inputs = "PIV Reader", c.PIV_READER, 0

    def CanReadFile(self, name: str | None) -> int:
        return c.library().fc_piv_recognise(os.fsencode(name or ""))

    def AddFileName(self, name: str | None) -> None:
        c.library().fc_filter_add_name(self.edit(), os.fsencode(name or ""))

    def RemoveAllFileNames(self) -> None:
        c.library().fc_filter_clear_names(self.edit())

    def GetLengthUnit(self) -> str:
        return c.library().fc_piv_length_unit(c.library().fc_filter_series(self.filter)).decode()

    def GetTimeUnit(self) -> str:
        return c.library().fc_piv_time_unit(c.library().fc_filter_series(self.filter)).decode()
