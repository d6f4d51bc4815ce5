"""A flow in an xarray Dataset. The library says what its dimensions and variables are."""
from typing import Any

import numpy as np

from . import _library as c
from ._calls import warn
from ._datasets import Dataset
from ._describe import COORDINATE, VALIDITY, VELOCITY, describe
from ._flow import Flow, frame_times, from_zyx, layout_of, notes_of

COMPONENTS = "velocity_x", "velocity_y", "velocity_z"


class XarrayFlow(Flow):
    """`names` has the Dataset's dimension for each of t, x, y and z that it has."""

    def __init__(self, data: Any, times: Any):
        dims = max((variable.dims for variable in data.data_vars.values()), key=len, default=())
        self.axes = describe("axes", {name: data[name].attrs for name in dims})
        # Degrees and depths would need converting, unless the user has called them x, y or z.
        self.names = {"xyzt"[axis.axis]: name for name, axis in self.axes.items()
                      if axis.role == COORDINATE
                      and (name in tuple("xyz") or (axis.sign > 0 and not axis.in_degrees))}
        if len(self.names) < len(dims) or not set(self.names) - {"t"}:
            raise ValueError(f"The Dataset's dimensions are {list(dims)}. Rename them to x, y, z "
                             "and time, with positions as lengths, and select along any other.")
        self.data, self.dims = data, "".join(self.names)
        self.shape = tuple(data.sizes[name] for name in dims)
        self.space_names = [self.names[axis] for axis in self.space]
        for name in self.space_names:
            if name not in data.coords:
                raise ValueError(f"The Dataset has no coordinate {name}, so its spacing is not "
                                 "known. Add one with assign_coords.")
        self.own_times = self.names.get("t") in data.coords and times is None
        self.times = frame_times(self, data[self.names["t"]].values if self.own_times else times)
        lines = [np.array(data[self.names[axis]] if axis in self.space else [0], float)
                 for axis in "zyx"]
        # The library's grid ascends.
        self.order = tuple(slice(None, None, -1 if line[0] > line[-1] else 1) for line in lines)
        self.coordinates = [line[order].copy() for line, order in zip(lines, self.order)][::-1]
        self.variables = describe("scalars", {
            name: v.attrs for name, v in data.data_vars.items()
            if set(self.space_names) <= set(v.dims) <= set(dims) and v.dtype.kind in "biuf"})

    def complete(self, options: dict[str, Any], has_valid: bool) -> dict[str, Any]:
        self.warn_of_units(options)
        for name, flag in self.variables.items():
            if flag.role == VALIDITY and name != c.VALID_ARRAY and not has_valid:
                warn(f'The variable "{name}" may mark bad vectors, and is not applied, as programs '
                     "disagree on its sense. Say which are good, as with "
                     f'valid=dataset["{name}"] {">" if flag.sign > 0 else "=="} 0.')
        if any(options.get(keyword) is not None for keyword in ("velocity", *COMPONENTS)):
            return options
        return {**options, **self.velocity_by_attributes()}

    def velocity_by_attributes(self) -> dict[str, str]:
        """The solver sees only names, so it is told of a choice that they alone do not give."""
        stated, named = ({m.axis: str(name) for name, m in meanings.items() if m.role == VELOCITY}
                         for meanings in (self.variables,
                                          describe("scalars", dict.fromkeys(self.variables, {}))))
        if -1 in stated:
            raise ValueError(f'Both "{stated[-1]}" and another variable could be the same '
                             "component of the velocity. Set velocity_x and the others.")
        return {COMPONENTS[axis]: name for axis, name in stated.items() if stated != named}

    def unit_of(self, name: Any) -> str:
        return str(self.data[name].attrs.get("units", ""))

    def warn_of_units(self, options: dict[str, Any]) -> None:
        position = max(self.space_names, key=self.unit_of)
        time = self.axes[self.names["t"]].seconds if self.own_times else 0
        for name, speed in self.variables.items():
            if "velocity_scale" in options or not self.unit_of(name) or not (
                    speed.is_rate or speed.role == VELOCITY):
                continue
            if self.unit_of(position) and speed.length != self.axes[position].length:
                warn(f"{name} is in {self.unit_of(name)}, and the positions are in "
                     f"{self.unit_of(position)}. Nothing is converted: set velocity_scale, to 1 if "
                     "that is right.")
                break
            if time and speed.seconds not in (0, time) and "time_scale" not in options:
                warn(f"{name} is in {self.unit_of(name)}, and the times are in "
                     f'{self.unit_of(self.names["t"])}. Nothing is converted: set time_scale, to '
                     f"{time / speed.seconds:g} if both are right.")
                break

    def take(self, name: str, array: Any, frame: int) -> np.ndarray:
        if hasattr(array, "dims"):
            if any(not array[axis].equals(self.data[axis])
                   for axis in self.space_names if axis in array.coords):
                raise ValueError(f"{name} has other coordinates than the flow. Use reindex_like.")
            array = array.expand_dims({axis: self.data.sizes[axis] for axis in self.space_names
                                       if axis not in array.dims})
            array = array.transpose(*self.names.values(), ..., missing_dims="ignore")
        return super().take(name, array, frame)[self.order]

    def dataset(self, frame: int) -> Dataset:
        arrays = {str(name): self.take(name, self.data[name], frame) for name in self.variables}
        lengths = {self.axes[name].length.decode() for name in self.space_names}
        texts = {"LengthUnit": length for length in lengths if length and len(lengths) == 1}
        return Dataset(layout_of(self), arrays, texts=texts, coordinates=self.coordinates)

    def present(self, result: Dataset, time: float) -> Any:
        coordinates: dict[str, Any] = {self.names.get("t", "time"): time}
        for axis, name in zip(self.space, self.space_names):
            own, count = self.data[name], result.layout.nodes["xyz".index(axis)]
            first, last = own.values[[0, -1]]
            line = own.values if count == own.size else np.linspace(first, last, count)
            coordinates[name] = (name, line, own.attrs)
        fields = {name: ([*self.space_names, "component"][:values.ndim - 3 + len(self.space)],
                         from_zyx(values[self.order], self.space))
                  for name, values in result.at_nodes.items()}
        return type(self.data)(fields, coordinates, notes_of(result))
