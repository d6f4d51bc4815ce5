"""The parts of an input that make up its mesh."""
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_BIT, VTK_UNSIGNED_CHAR, vtkDataArray, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkFiltersCore import vtkAppendFilter


def values_of(array: Any) -> np.ndarray:
    """A view, which keeps its array alive. Bits, separate components and implicit arrays are
    copied."""
    kind = array.GetDataType()
    if kind == VTK_BIT or not array.HasStandardMemoryLayout():
        given, array = array, vtkDataArray.CreateDataArray(
            VTK_UNSIGNED_CHAR if kind == VTK_BIT else kind)
        array.DeepCopy(given)
    return vtk_to_numpy(array)


def leaves_of(data: Any) -> Iterator[Any]:
    if not data.IsA("vtkCompositeDataSet"):
        yield data
        return
    leaves = data.NewIterator()
    leaves.InitTraversal()
    while not leaves.IsDoneWithTraversal():
        yield leaves.GetCurrentDataObject()
        leaves.GoToNextItem()


def blocks_of(data: Any) -> list[Any]:
    """Copies of the input, or of its blocks, that share their arrays. Empty ones are left out."""
    blocks = []
    for leaf in leaves_of(data):
        if leaf.IsA("vtkDataSet") and leaf.GetNumberOfPoints() > 0:
            blocks.append(leaf.NewInstance())
            blocks[-1].ShallowCopy(leaf)
    return blocks


def as_one_grid(blocks: list[Any]) -> Any:
    """An unstructured grid with the points and cells of one block after another, and no arrays."""
    append = vtkAppendFilter()
    append.SetOutputPointsPrecision(append.DOUBLE_PRECISION)
    for block in blocks:
        bare = block.NewInstance()
        bare.CopyStructure(block)
        for arrays in bare.GetPointData(), bare.GetCellData():
            arrays.Initialize()
        append.AddInputData(bare)
    append.Update()
    return append.GetOutput()


def cell_types(grid: Any) -> np.ndarray:
    renamed = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 6)
    array = grid.GetCellTypes() if renamed else grid.GetCellTypesArray()
    return values_of(array) if grid.GetNumberOfCells() else np.zeros(0, np.uint8)


def corners_of(grid: Any) -> tuple[np.ndarray, np.ndarray]:
    """Where each cell's corners start, and those corners."""
    cells = grid.GetCells()
    if grid.GetNumberOfCells() == 0:
        return np.zeros(1, np.int64), np.zeros(0, np.int64)
    return (values_of(cells.GetOffsetsArray()).astype(np.int64, copy=False),
            values_of(cells.GetConnectivityArray()).astype(np.int64, copy=False))


def dimension_of_type(kind: int) -> int:
    cell = vtkGenericCell()
    cell.SetCellType(kind)
    return cell.GetCellDimension()


def dimension_of(block: Any) -> int:
    """That of its highest cells."""
    if block.IsA("vtkPolyData"):
        return 2 if block.GetNumberOfPolys() + block.GetNumberOfStrips() else min(
            block.GetNumberOfLines(), 1)
    if hasattr(block, "GetExtent"):
        return int(np.count_nonzero(np.diff(block.GetExtent())[::2]))
    grid = block if block.IsA("vtkUnstructuredGrid") else as_one_grid([block])
    return max(map(dimension_of_type, np.flatnonzero(np.bincount(cell_types(grid)))), default=0)


def signature_of(block: Any, checksum: int = 0) -> int:
    """Changes if the points or the cells do, or which of them are hidden."""
    arrays = [block.GetPointGhostArray(), block.GetCellGhostArray()]
    numbers = list(block.GetExtent()) if hasattr(block, "GetExtent") else []
    cells: list[Any] = []
    if block.IsA("vtkPointSet"):
        arrays.append(block.GetPoints().GetData())
    if block.IsA("vtkImageData"):
        numbers += [block.GetIndexToPhysicalMatrix().GetElement(*at) for at in np.ndindex(4, 4)]
    elif block.IsA("vtkRectilinearGrid"):
        arrays += [block.GetXCoordinates(), block.GetYCoordinates(), block.GetZCoordinates()]
    elif block.IsA("vtkPolyData"):
        cells = [block.GetVerts(), block.GetLines(), block.GetPolys(), block.GetStrips()]
    elif not block.IsA("vtkStructuredGrid"):
        cells = [(block if block.IsA("vtkUnstructuredGrid") else as_one_grid([block])).GetCells()]
    for part in cells:
        arrays += [] if part is None else [part.GetOffsetsArray(), part.GetConnectivityArray()]
    for values in np.array(numbers, float), *(values_of(a) for a in arrays if a is not None):
        checksum = zlib.crc32(values.data, checksum)
    return checksum


def new_array(kind: int, name: str, components: int, length: int) -> Any:
    array = vtkDataArray.CreateDataArray(kind)
    array.SetName(name)
    array.SetNumberOfComponents(components)
    array.SetNumberOfTuples(length)
    if array.GetNumberOfTuples() != length:
        raise MemoryError
    return array
