"""VTK's data on its way into the library."""
from collections.abc import Iterator
from ctypes import byref
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkPolyData, vtkSelectionNode
from vtkmodules.vtkFiltersExtraction import vtkExtractSelection

from .. import _library as c
from .._calls import Caller, TransportError
from .._datasets import new_dataset
from .blocks import blocks_of, dimension_of, signature_of, values_of
from .mesh import mesh_of

# By fc_place.
ATTRIBUTES = vtkDataObject.POINT, vtkDataObject.CELL, vtkDataObject.FIELD


@dataclass
class Holder:
    """All that the library refers to."""
    data: Any
    mesh: c.Mesh
    views: list[np.ndarray] = field(default_factory=list)

    def view(self, array: Any) -> c.Array:
        values = values_of(array)
        self.views.append(values)
        return c.Array(values.ctypes.data, c.TYPES.index(values.dtype.name),
                       array.GetNumberOfComponents())


def mark_selection(data: Any, selection: Any, blocks: list[Any]) -> None:
    """Adds the selection's array to the copies of the data's blocks."""
    # VTK aborts on these.
    if any(selection.GetNode(n).GetContentType() in (vtkSelectionNode.QUERY, vtkSelectionNode.USER)
           for n in range(selection.GetNumberOfNodes())):
        raise TransportError("The Selection is a query, which cannot be evaluated here. Press "
                             "Freeze in Find Data, and copy the selection again.")
    extract = vtkExtractSelection()
    extract.PreserveTopologyOn()
    extract.SetInputData(0, blocks[0] if len(blocks) == 1 else data)
    extract.SetInputData(1, selection)
    extract.Update()
    extracted = blocks_of(extract.GetOutputDataObject(0))
    # Blocks with nothing selected may be left out.
    skipped = len(extracted) < len(blocks)
    for block in blocks:
        if not extracted or (skipped and signature_of(block) != signature_of(extracted[0])):
            continue
        marked = extracted.pop(0)
        for attribute in ATTRIBUTES[:2]:
            inside = marked.GetAttributes(attribute).GetArray(c.SELECTION_ARRAY)
            if inside is not None:
                block.GetAttributes(attribute).AddArray(inside)
                break


def layout_of(data: Any) -> c.Layout:
    layout = c.Layout()
    if any(map(data.IsA, ("vtkImageData", "vtkRectilinearGrid", "vtkStructuredGrid"))):
        layout.nodes[:] = np.diff(data.GetExtent())[::2] + 1
    if data.IsA("vtkImageData"):
        layout.origin[:], layout.spacing[:] = data.GetOrigin(), data.GetSpacing()
        layout.first[:] = data.GetExtent()[::2]
        layout.axes[:] = [data.GetDirectionMatrix().GetElement(k, a) for a, k in np.ndindex(3, 3)]
    return layout


def coordinates_of(holder: Holder, nodes: list[int]) -> Any:
    """Of a grid that has some."""
    data, coordinates = holder.data, (c.Array * 3)()
    lines = data.IsA("vtkRectilinearGrid")
    for k, axis in enumerate("XYZ" if lines or data.IsA("vtkStructuredGrid") else ""):
        array = getattr(data, f"Get{axis}Coordinates")() if lines else data.GetPoints().GetData()
        if array is None or array.GetNumberOfTuples() != (nodes[k] if lines else np.prod(nodes)):
            raise TransportError("The input's grid has too few or too many points. Check that it "
                                 "was read completely.")
        coordinates[k] = holder.view(array) if lines or k == 0 else coordinates[0]
        coordinates[k].data += 0 if lines else k * array.GetDataTypeSize()
    return coordinates


def encoded(text: Any) -> bytes:
    """VTK gives bytes if it is not UTF-8."""
    return text.encode() if isinstance(text, str) else text


def arrays_of(holder: Holder, data: Any, place: int) -> list[tuple[c.ArrayInfo, Any]]:
    arrays, found = data.GetAttributesAsFieldData(ATTRIBUTES[place]), []
    for array in map(arrays.GetAbstractArray, range(arrays.GetNumberOfArrays())):
        view = holder.view(array) if array.IsA("vtkDataArray") else c.Array()
        found.append((c.ArrayInfo(encoded(array.GetName()), place, view.type,
                                  array.GetNumberOfComponents(), array.GetNumberOfTuples(),
                                  place != c.AT_DATASET and array is arrays.GetVectors()),
                      view.data))
    return found


def parts_of(holder: Holder, blocks: list[Any], place: int) -> Iterator[tuple[Any, ...]]:
    """The arguments of fc_dataset_add_block for each array."""
    first = 0
    for block in blocks:
        count = block.GetNumberOfElements(ATTRIBUTES[place])
        for info, values in arrays_of(holder, block, place):
            yield byref(info), values, first, count
        first += count


def dataset_of(call: Caller, data: Any, selection: Any = None) -> int:
    """An fc_dataset, which the caller must hand to the library."""
    if data is not None and not data.IsA("vtkDataSet") and not data.IsA("vtkCompositeDataSet"):
        raise TransportError(f"The input is a {data.GetClassName()}, which has no cells to "
                             "interpolate in. Convert it to a mesh or a grid first.")
    blocks = [] if data is None else blocks_of(data)
    dimensions = [dimension_of(block) for block in blocks]
    if blocks and selection is not None and selection.GetNumberOfNodes() > 0:
        mark_selection(data, selection, blocks)
    # Blocks of a lower dimension, such as a mesh's patches, are left out.
    dimension = max(dimensions, default=0)
    blocks = [block for block, own in zip(blocks, dimensions) if own == dimension]
    holder = Holder(blocks[0] if len(blocks) == 1 else vtkPolyData(),
                    mesh_of(call, blocks, dimension))
    parts = []
    if len(blocks) > 1:
        holder.data.GetFieldData().ShallowCopy(blocks[0].GetFieldData())
        parts = [*parts_of(holder, blocks, c.AT_NODES), *parts_of(holder, blocks, c.AT_CELLS)]
    layout = layout_of(holder.data)
    coordinates = coordinates_of(holder, list(layout.nodes))
    arrays = [array for place in range(len(ATTRIBUTES))
              for array in arrays_of(holder, holder.data, place)]
    handle = new_dataset(layout, holder)
    c.library().fc_dataset_set_coordinates(handle, coordinates,
                                           holder.data.IsA("vtkRectilinearGrid"))
    c.library().fc_dataset_set_mesh(handle, byref(holder.mesh))
    for info, values in arrays:
        c.library().fc_dataset_add(handle, byref(info), values)
    for part in parts:
        c.library().fc_dataset_add_block(handle, *part)
    fields = holder.data.GetFieldData()
    for lines in map(fields.GetAbstractArray, range(fields.GetNumberOfArrays())):
        if lines.IsA("vtkStringArray") and lines.GetNumberOfValues():
            c.library().fc_dataset_add_text(handle, encoded(lines.GetName()),
                                            encoded(lines.GetValue(0)))
    return handle
