"""VTK's cells, for the library's fc_mesh."""
from __future__ import annotations

import array
import functools
from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import vtkIdList
from vtkmodules.vtkCommonDataModel import VTK_CONVEX_POINT_SET, VTK_POLYHEDRON

from .. import _library as c
from .._calls import Caller
from .blocks import as_one_grid, cell_types, corners_of, signature_of, values_of
from .locator import Locator


def faces_of(grid: Any, types: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The face starts and faces of fc_cells."""
    starts, faces, stream = np.zeros(len(types), np.int64), array.array("q"), vtkIdList()
    for number in np.flatnonzero(np.isin(types, (VTK_POLYHEDRON, VTK_CONVEX_POINT_SET))).tolist():
        starts[number] = len(faces)
        if types[number] == VTK_POLYHEDRON:
            grid.GetFaceStream(number, stream)
            faces.extend(map(stream.GetId, range(stream.GetNumberOfIds())))
            continue
        cell = grid.GetCell(number)
        faces.append(cell.GetNumberOfFaces())
        for face in map(cell.GetFace, range(faces[-1])):
            faces.append(face.GetNumberOfPoints())
            faces.extend(map(face.GetPointId, range(faces[-1])))
    return starts, np.asarray(faces)


def mesh_of(call: Caller, blocks: list[Any], dimension: int) -> c.Mesh:
    """Points and cells are numbered one block after another."""
    opened: dict[str, Any] = {}

    def sign(_: int) -> int:
        try:
            return functools.reduce(lambda before, block: signature_of(block, before), blocks, 0)
        except Exception as exception:
            call.pending = exception
            return 0

    def open_mesh(_: int, cells: Any) -> None:
        if not blocks:
            return
        grid = opened["grid"] = as_one_grid(blocks)
        types = cell_types(grid)
        points = values_of(grid.GetPoints().GetData()).astype(float, copy=False)
        opened["arrays"] = points, *corners_of(grid), types, *faces_of(grid, types)
        cells[0] = c.Cells(dimension, *(values.ctypes.data for values in opened["arrays"]))

    def prepare(_: int, points: Any, used: Any) -> None:
        grid = opened["grid"]
        opened["locator"] = Locator(
            grid, np.ctypeslib.as_array(points, (grid.GetNumberOfPoints(), 3)),
            np.ctypeslib.as_array(used, (grid.GetNumberOfCells(),)) > 0)

    def locate(_: int, position: Any, tolerance: float, location: Any) -> None:
        opened["locator"].locate(position[:3], location)

    def project(_: int, position: Any, inside: Any, location: Any) -> None:
        opened["locator"].project(position[:3], inside[:3])

    mesh = c.callbacks(c.Mesh, signature=sign, open=call.guarded(open_mesh),
                       prepare=call.guarded(prepare), locate=call.guarded(locate),
                       project=call.guarded(project), close=lambda _: opened.clear())
    mesh.point_count = sum(block.GetNumberOfPoints() for block in blocks)
    mesh.cell_count = sum(block.GetNumberOfCells() for block in blocks)
    return mesh
