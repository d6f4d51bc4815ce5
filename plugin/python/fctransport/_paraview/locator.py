"""Finds a position's cell and its weights there. It is called for each node of the grid."""
from __future__ import annotations

from ctypes import addressof, c_double
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import reference, vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_BEZIER_WEDGE, VTK_LAGRANGE_WEDGE, VTK_WEDGE,
                                           vtkDataObject, vtkDataSetAttributes, vtkGenericCell,
                                           vtkStaticCellLocator, vtkUnstructuredGrid)
from vtkmodules.vtkFiltersCore import vtkThreshold

from .blocks import cell_types, corners_of, values_of


def extract(whole: Any, used: np.ndarray) -> tuple[Any, np.ndarray]:
    """A grid of these cells, and the numbers that their corners had."""
    if used.all():
        return whole, corners_of(whole)[1]
    numbers = np.arange(whole.GetNumberOfPoints(), dtype=np.int64)
    whole.GetPointData().SetScalars(numpy_to_vtk(numbers))
    whole.GetCellData().SetScalars(numpy_to_vtk(used.view(np.uint8)))
    threshold = vtkThreshold()
    threshold.SetInputData(whole)
    threshold.SetInputArrayToProcess(0, 0, 0, vtkDataObject.FIELD_ASSOCIATION_CELLS,
                                     vtkDataSetAttributes.SCALARS)
    threshold.SetLowerThreshold(0.5)
    threshold.Update()
    grid = threshold.GetOutput()
    return grid, values_of(grid.GetPointData().GetScalars())[corners_of(grid)[1]]


class Locator:
    """Searches the cells of a grid that are `used`, after moving its points to `xyz`."""

    def __init__(self, whole: Any, xyz: np.ndarray, used: np.ndarray):
        # VTK's search misses a fifth of these wedges' insides, so their corners stand for them.
        by_corners = np.isin(cell_types(whole), (VTK_LAGRANGE_WEDGE, VTK_BEZIER_WEDGE))
        self.counts = np.where(by_corners, 6, np.diff(corners_of(whole)[0]))[used].data
        if by_corners.any():
            given, whole = whole, vtkUnstructuredGrid()
            whole.DeepCopy(given)
            cell_types(whole)[by_corners] = VTK_WEDGE
        points = vtkPoints()
        points.SetData(numpy_to_vtk(xyz))
        whole.SetPoints(points)
        grid, self.corners = extract(whole, used)
        self.first_corner = self.corners.ctypes.data
        self.numbers, self.starts = np.flatnonzero(used).data, corners_of(grid)[0].data
        self.cell, self.parametric = vtkGenericCell(), [0.0] * 3
        self.weights = [0.0] * grid.GetMaxCellSize()
        self.found: Any = (c_double * len(self.weights))()
        self.locator = vtkStaticCellLocator()
        self.locator.SetDataSet(grid)
        self.locator.BuildLocator()

    def locate(self, position: list[float], location: Any) -> None:
        cell = self.locator.FindCell(position, 0.0, self.cell, self.parametric, self.weights)
        if cell >= 0:
            self.found[:] = self.weights
            location[0] = (self.numbers[cell], self.counts[cell],
                           self.first_corner + 8 * self.starts[cell], addressof(self.found))

    def project(self, position: list[float], inside: list[float]) -> None:
        closest, rest = [0.0] * 3, (reference(0), self.parametric, reference(0.0), self.weights)
        outcome = self.cell.EvaluatePosition(position, closest, *rest)
        if outcome == 0:
            outcome = self.cell.EvaluatePosition(closest, position, *rest)
        if outcome != 1:
            self.cell.EvaluatePosition(inside, closest, *rest)
        self.found[:] = self.weights
