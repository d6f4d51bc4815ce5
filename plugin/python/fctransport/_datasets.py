"""NumPy arrays on their way into the library and out of it."""
import itertools
from ctypes import byref
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _library as c
from ._calls import Caller


@dataclass
class Dataset:
    """Arrays at the nodes are indexed [z, y, x], and then by any component."""
    layout: c.Layout = field(default_factory=c.Layout)
    at_nodes: dict[str, np.ndarray] = field(default_factory=dict)
    others: dict[str, np.ndarray] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    coordinates: list[np.ndarray] = field(default_factory=list)  # in place of origin and spacing


# What holds the arrays that the library refers to, by the number that it knows as their owner.
lent: dict[int, Any] = {}
owners = itertools.count(1)
release = c.Release(lent.pop)


def new_dataset(layout: c.Layout, holder: Any) -> int:
    """An empty fc_dataset, which keeps `holder` alive. The caller must hand it to the library."""
    owner = next(owners)
    lent[owner] = holder
    return c.library().fc_dataset_new(byref(layout), owner, release)


def for_library(name: str, values: np.ndarray) -> np.ndarray:
    if values.dtype.kind not in "biuf":
        raise TypeError(f"{name} holds {values.dtype}, and not real numbers.")
    if np.ma.is_masked(values):
        values = np.ma.filled(values.astype(float), np.nan)
    kind = values.dtype.name
    return np.require(np.asarray(values), kind if kind in c.TYPES else
                      "uint8" if kind == "bool" else "float64", ["C", "A"])


def lend(given: Dataset) -> int:
    """Makes an fc_dataset, which the caller must hand to the library."""
    dataset = Dataset(given.layout, others=given.others, coordinates=given.coordinates,
                      at_nodes={name: for_library(name, a) for name, a in given.at_nodes.items()})
    handle = new_dataset(dataset.layout, dataset)
    for place, axes, arrays in (c.AT_NODES, 3, dataset.at_nodes), (c.AT_DATASET, 1, dataset.others):
        for name, values in arrays.items():
            components = int(np.prod(values.shape[axes:]))
            info = c.ArrayInfo(name.encode(), place, c.TYPES.index(values.dtype.name), components,
                               values.size // components)
            c.library().fc_dataset_add(handle, byref(info), values.ctypes.data)
    for name, text in given.texts.items():
        c.library().fc_dataset_add_text(handle, name.encode(), text.encode())
    if dataset.coordinates:
        axes_given = (c.Array * 3)(*(c.Array(line.ctypes.data) for line in dataset.coordinates))
        c.library().fc_dataset_set_coordinates(handle, axes_given, True)
    return handle


def new_writer(call: Caller, **functions: Any) -> c.Writer:
    return c.callbacks(c.Writer, **{name: call.guarded(one) for name, one in functions.items()})


def written(call: Caller, function: str, *arguments: Any, passed: str = "") -> Dataset:
    """What a function gives its fc_writer. Of the input's own arrays, only `passed` is kept."""
    result = Dataset()

    def take_layout(_: None, layout: Any) -> None:
        result.layout = c.Layout.from_buffer_copy(layout[0])

    def pass_on(_: None, owner: int, place: int, *__: Any) -> None:
        if place == c.AT_NODES and passed in lent[owner].at_nodes:
            result.at_nodes[passed] = lent[owner].at_nodes[passed]

    def make_room(_: None, described: Any, room: Any) -> None:
        info = described[0]
        name = info.name.decode(errors="replace")
        if info.passed and name != passed:
            return
        on_grid = info.place == c.AT_NODES and result.layout.nodes[0] > 0
        shape = result.layout.nodes[::-1] if on_grid else [info.length]
        values = np.empty(shape + [info.components] * (info.components > 1), c.TYPES[info.type])
        (result.at_nodes if on_grid else result.others)[name] = values
        room[0] = values.ctypes.data

    def take_text(_: None, name: bytes, lines: Any, count: int) -> None:
        if count:
            result.texts[name.decode()] = b"\n".join(lines[:count]).decode(errors="replace")

    writer = new_writer(call, layout=take_layout, pass_on=pass_on, array=make_room, text=take_text)
    call(function, *arguments, byref(writer))
    result.others.pop(c.GHOST_ARRAY, None)
    return result
