"""Meshes that are not uniform grids, from NumPy arrays of coordinates."""
import numpy as np
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList, vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_CONVEX_POINT_SET, VTK_HEXAHEDRON, VTK_POLYHEDRON,
                                           vtkMultiBlockDataSet, vtkRectilinearGrid,
                                           vtkStructuredGrid, vtkUnstructuredGrid)
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkCellCenters, vtkThreshold
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

from grids import add_arrays, field, output

TILT = Rotation.from_euler("zy", [25, -17], degrees=True).as_matrix()


def apply(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def graded(length, nodes, strength=1.5):
    """From 0 to `length`, and finer at both ends."""
    return length * (1 + np.tanh(strength * np.linspace(-1, 1, nodes)) / np.tanh(strength)) / 2


def stretched(*axes):
    data = vtkRectilinearGrid()
    axes = [np.array(axis, float) for axis in [*axes, [0], [0]][:3]]
    data.SetDimensions([len(axis) for axis in axes])
    for name, axis in zip("XYZ", axes):
        getattr(data, f"Set{name}Coordinates")(numpy_to_vtk(axis, deep=True))
    return data


def curvilinear(x, y, z=0.0, turn=np.eye(3), kind=float):
    xyz = np.stack([np.ravel(c, order="F") for c in np.broadcast_arrays(x, y, z)], 1) @ turn.T
    points, data = vtkPoints(), vtkStructuredGrid()
    points.SetData(numpy_to_vtk(xyz.astype(kind), deep=True))
    data.SetDimensions([*np.shape(x), 1][:3])
    data.SetPoints(points)
    return data


def box(*axes, **more):
    return curvilinear(*np.meshgrid(*axes, indexing="ij"), **more)


def unstructured(*parts):
    """The parts' points are not merged."""
    append = vtkAppendFilter()
    for part in parts:
        append.AddInputData(part)
    append.Update()
    return append.GetOutput()


def simplices(data):
    return apply(vtkDataSetTriangleFilter(), data)


def polygons(data):
    return apply(vtkDataSetSurfaceFilter(), unstructured(data))


def polyhedra(data):
    data, result = unstructured(data), vtkUnstructuredGrid()
    result.SetPoints(data.GetPoints())
    for number in range(data.GetNumberOfCells()):
        cell, stream = data.GetCell(number), vtkIdList()
        stream.InsertNextId(6)
        for face in range(6):
            for value in 4, *map(cell.GetFace(face).GetPointId, range(4)):
                stream.InsertNextId(value)
        result.InsertNextCell(VTK_POLYHEDRON, stream)
    return result


def cubes(kind, counts, origin):
    """Unit cubes or squares, each filled with cells of one of VTK's types."""
    if kind in (VTK_POLYHEDRON, VTK_CONVEX_POINT_SET):
        data = cubes(VTK_HEXAHEDRON, counts, origin)
        if kind == VTK_POLYHEDRON:
            return polyhedra(data)
        data.SetCells(kind, data.GetCells())
        return data
    source = vtkCellTypeSource()
    source.SetCellType(kind)
    source.SetCellOrder(2)
    source.SetBlocksDimensions(counts)
    source.Update()
    data = source.GetOutput()
    data.GetPointData().Initialize()
    vtk_to_numpy(data.GetPoints().GetData())[:] += origin
    return data


def blocks(*parts):
    collection = vtkMultiBlockDataSet()
    for number, part in enumerate(parts):
        collection.SetBlock(number, part)
    return collection


def positions(data, cells=False):
    """x, y and z of the points, or of the cells' centres."""
    if cells:
        data = apply(vtkCellCenters(), data)
    if data.IsA("vtkPointSet"):
        return vtk_to_numpy(data.GetPoints().GetData()).T.astype(float)
    return np.transpose([data.GetPoint(point) for point in range(data.GetNumberOfPoints())])


def with_arrays(data, cells=False, **functions):
    """Each function takes x, y and z."""
    xyz = positions(data, cells)

    def spread(values):
        return tuple(map(spread, values)) if isinstance(values, tuple) else np.broadcast_to(
            values, xyz[0].shape).copy()

    add_arrays(data.GetCellData() if cells else data.GetPointData(),
               {name: spread(function(*xyz)) for name, function in functions.items()})
    return data


def keep_cells(data, where):
    threshold = vtkThreshold()
    threshold.SetInputArrayToProcess(0, 0, 0, 1, "kept")
    threshold.SetLowerThreshold(0.5)
    kept = apply(threshold, with_arrays(data, True, kept=where))
    kept.GetCellData().RemoveArray("kept")
    return kept


def pipe(length=10, across=13, along=50):
    """Poiseuille flow of top speed 1, along TILT's first column, in tetrahedra of radius 1."""
    s, a, b = np.meshgrid(np.linspace(0, length, along), *[np.linspace(-1, 1, across)] * 2,
                          indexing="ij")
    inner = (np.maximum(abs(a), abs(b)) < 1) & (s > 0) & (s < length)
    s, a, b = [s, a, b] + np.random.default_rng(0).uniform(-0.03, 0.03, (3, *s.shape)) * inner
    data = simplices(curvilinear(s, a * np.sqrt(1 - b**2 / 2), b * np.sqrt(1 - a**2 / 2), TILT))

    def velocity(*xyz):
        _, y, z = TILT.T @ xyz
        return tuple(np.outer(TILT[:, 0], np.round(1 - y**2 - z**2, 12)))

    return with_arrays(data, velocity=velocity)


def in_pipe(flt, time):
    """The distance along pipe() and from its axis, at each node of the filter's output."""
    data = output(flt, time)
    s, y, z = (c.reshape(data.GetDimensions(), order="F") for c in TILT.T @ positions(data))
    return s, np.hypot(y, z)


def pipe_errors(flt, time):
    """The relative errors of the age in the core of pipe()."""
    s, radius = in_pipe(flt, time)
    core = (field(flt, "NodeKind", time) > 0) & (radius < 0.5) & (s > 5)
    return np.abs(field(flt, "ResidenceTime", time)[core] * (1 - radius[core]**2) / s[core] - 1)
