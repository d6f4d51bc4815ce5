"""The library's results on their way into VTK's data."""
from ctypes import c_int64
from typing import Any

import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules.util.numpy_support import get_numpy_array_type, numpy_to_vtk
from vtkmodules.vtkCommonDataModel import (vtkCellArray, vtkDataObject, vtkDataSetAttributes,
                                           vtkImageData)
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import _library as c
from .._calls import Caller
from .._datasets import lent, new_writer
from .blocks import new_array, values_of
from .dataset import ATTRIBUTES

# By fc_type.
KINDS = (core.VTK_DOUBLE, core.VTK_FLOAT, core.VTK_CHAR, core.VTK_UNSIGNED_CHAR, core.VTK_SHORT,
         core.VTK_UNSIGNED_SHORT, core.VTK_INT, core.VTK_UNSIGNED_INT, core.VTK_LONG_LONG,
         core.VTK_UNSIGNED_LONG_LONG)


def direction_of(layout: c.Layout) -> list[float]:
    return np.reshape(layout.axes[:], (3, 3)).T.ravel().tolist()


def set_layout(image: Any, layout: c.Layout) -> None:
    if layout.nodes[0] > 0:
        image.SetExtent([end for first, nodes in zip(layout.first, layout.nodes)
                         for end in (first, first + nodes - 1)])
    image.SetOrigin(layout.origin[:])
    image.SetSpacing(layout.spacing[:])
    image.SetDirectionMatrix(direction_of(layout))


def announce(description: c.Description, information: Any) -> None:
    if description.layout:
        whole = vtkImageData()
        set_layout(whole, description.layout[0])
        information.Set(Pipeline.WHOLE_EXTENT(), whole.GetExtent(), 6)
        information.Set(vtkDataObject.ORIGIN(), whole.GetOrigin(), 3)
        information.Set(vtkDataObject.SPACING(), whole.GetSpacing(), 3)
        information.Set(vtkDataObject.DIRECTION(), direction_of(description.layout[0]), 9)
    if description.time_count == 0:
        information.Remove(Pipeline.TIME_STEPS())
        information.Remove(Pipeline.TIME_RANGE())
    elif description.time_count > 0:
        times = description.times[:description.time_count]
        information.Set(Pipeline.TIME_STEPS(), times, len(times))
        information.Set(Pipeline.TIME_RANGE(), (times[0], times[-1]), 2)


def id_list(address: int, count: int) -> Any:
    """Python can fill one in a single call only from a cell's points."""
    numbers = np.asarray((c_int64 * count).from_address(address))
    cell, ids = vtkCellArray(), core.vtkIdList()
    cell.SetData(*(numpy_to_vtk(values, True, core.VTK_ID_TYPE)
                   for values in (np.array([0, count], np.int64), numbers)))
    cell.GetCellAtId(0, ids)
    return ids


def writer_to(call: Caller, output: Any) -> c.Writer:
    """It is an image or a table."""

    def pass_on(_: None, owner: int, place: int, sources: int, count: int) -> None:
        given, to = (data.GetAttributesAsFieldData(ATTRIBUTES[place])
                     for data in (lent[owner].data, output))
        if sources:
            # Ids are kept if the order changes, but mean nothing between nodes.
            refined = count != given.GetNumberOfTuples()
            to.SetCopyGlobalIds(not refined, vtkDataSetAttributes.COPYTUPLE)
            between = refined and place == c.AT_NODES
            (to.InterpolateAllocate if between else to.CopyAllocate)(given, count)
            to.CopyData(given, id_list(sources, count))
        else:
            to.ShallowCopy(given)
        to.RemoveArray(c.GHOST_ARRAY)
        to.RemoveArray(c.SELECTION_ARRAY)
        # That is the frame's time, and a writer would store it as the result's.
        output.GetFieldData().RemoveArray("TimeValue")

    def make_room(_: None, described: Any, room: Any) -> None:
        info = described[0]
        to = output.GetAttributesAsFieldData(
            vtkDataObject.ROW if output.IsA("vtkTable") else ATTRIBUTES[info.place])
        passed = to.GetArray(info.name) if info.passed else None
        if info.passed and passed is None:
            return
        kind = KINDS[info.type]
        own = kind if passed is None else passed.GetDataType()
        if own != core.VTK_BIT and np.dtype(get_numpy_array_type(own)) == c.TYPES[info.type]:
            kind = own
        array = new_array(kind, info.name, info.components, info.length)
        if passed is not None:
            array.CopyComponentNames(passed)
        to.AddArray(array)
        if info.active:
            (to.SetActiveVectors if info.components > 1 else to.SetActiveScalars)(info.name)
        room[0] = values_of(array).ctypes.data

    def add_text(_: None, name: bytes, lines: Any, count: int) -> None:
        array = core.vtkStringArray()
        array.SetName(name)
        for line in lines[:count]:
            array.InsertNextValue(line)
        output.GetFieldData().RemoveArray(name)
        if count:
            output.GetFieldData().AddArray(array)

    return new_writer(call, layout=lambda _, layout: set_layout(output, layout[0]), pass_on=pass_on,
                      array=make_room, text=add_text)
