"""What the solver asks of any input, and how a user's arrays are indexed."""
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from . import _library as c
from ._datasets import Dataset


def to_zyx(values: np.ndarray, dims: str) -> np.ndarray:
    """Any axes after those that `dims` names stay last."""
    absent = "".join(axis for axis in "zyx" if axis not in dims)
    order = [(absent + dims).index(axis) for axis in "zyx"]
    return np.moveaxis(values[(np.newaxis,) * len(absent)], order, [0, 1, 2])


def from_zyx(values: np.ndarray, dims: str) -> np.ndarray:
    absent = "".join(axis for axis in "zyx" if axis not in dims)
    order = [(absent + dims).index(axis) for axis in "zyx"]
    return np.moveaxis(values, [0, 1, 2], order)[(0,) * len(absent)]


class Flow(ABC):
    dims: str  # of the user's arrays: some of t, x, y and z
    shape: tuple[int, ...]
    times: np.ndarray  # fewer than two for a steady flow

    @property
    def space(self) -> str:
        return self.dims.replace("t", "")

    @property
    def frame_shape(self) -> tuple[int, ...]:
        return tuple(n for axis, n in zip(self.dims, self.shape) if axis != "t")

    def complete(self, options: dict[str, Any], has_valid: bool) -> dict[str, Any]:
        """The user's options, with what the flow knows beyond its arrays' names."""
        return options

    @abstractmethod
    def dataset(self, frame: int) -> Dataset:
        """The flow's own arrays."""

    def take(self, name: str, array: Any, frame: int) -> np.ndarray:
        """One frame, indexed [z, y, x], of an array that is shaped like the flow or its frames."""
        shape = np.shape(array)
        if shape not in (self.shape, self.frame_shape):
            raise ValueError(f"{name} has the shape {shape}, but the flow's is {self.shape}, along "
                             f'"{self.dims}". Give it that shape, or that of one frame.')
        dims = self.dims if shape == self.shape else self.space
        array = array if hasattr(array, "shape") else np.asarray(array)
        values = array[tuple(frame if axis == "t" else slice(None) for axis in dims)]
        return to_zyx(np.asanyarray(values), self.space)

    def present(self, result: Dataset, time: float) -> Any:
        """A result in the user's terms."""
        fields: dict[str, Any] = {name: from_zyx(values, self.space)
                                  for name, values in result.at_nodes.items()}
        return {**fields, **notes_of(result)}


def notes_of(result: Dataset) -> dict[str, Any]:
    numbers = {name: values.item() for name, values in result.others.items() if values.size == 1}
    return {**numbers, **result.texts}


def layout_of(flow: Flow) -> c.Layout:
    layout = c.Layout()
    layout.nodes[:] = [dict(zip(flow.dims, flow.shape)).get(axis, 1) for axis in "xyz"]
    layout.spacing[:] = 1, 1, 1
    return layout


def frame_times(flow: Flow, times: Any) -> np.ndarray:
    frames = dict(zip(flow.dims, flow.shape)).get("t", 1)
    if times is None and frames == 1:
        return np.empty(0)
    if times is None or np.shape(times) != (frames,):
        raise ValueError(f'The flow has {frames} frame{"s" * (frames != 1)}, by its dims '
                         f'"{flow.dims}" and its shape {flow.shape}. Give one time for each in '
                         "`times`, or none for a steady flow.")
    times = np.asarray(times)
    if times.dtype.kind in "Mm":
        times = (times - times[0]) / np.timedelta64(1, "s")
    return np.array(times, float)
