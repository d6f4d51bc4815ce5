"""Keywords, which are the names of the library's table of options in snake case."""
import difflib
import functools
import itertools
import re
import weakref
from ctypes import c_char_p
from typing import Any

import numpy as np

from . import _library as c
from ._calls import Caller


@functools.cache
def described(component: int) -> dict[str, c.OptionInfo]:
    addresses = itertools.takewhile(bool, map(c.library().fc_describe_option, itertools.count()))
    return {re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_",
                   row.name.decode()).lower(): row
            for row in map(c.OptionInfo.from_address, addresses) if row.component == component}


def options(of: str = "Transport") -> dict[str, str]:
    """The keywords of "Transport", "region_metrics" or "read_piv", and what each means."""
    components = {"Transport": c.TRANSPORT, "region_metrics": c.REGION_METRICS,
                  "read_piv": c.PIV_READER}
    return {keyword: row.help.decode() for keyword, row in described(components[of]).items()}


class Settings:
    """`arrays` has the values of the array options, under the names that the library is given."""

    def __init__(self, component: int, call: Caller, keywords: dict[str, Any]):
        self.handle = c.library().fc_settings_new(component)
        weakref.finalize(self, c.library().fc_settings_destroy, self.handle)
        c.library().fc_settings_set_callbacks(self.handle, call.on_progress, call.on_warning, None)
        self.call = call
        self.arrays: dict[str, Any] = {}
        known = described(component)
        for keyword, value in keywords.items():
            if keyword not in known:
                near = difflib.get_close_matches(keyword.lower(), known, 1)
                raise TypeError(f"There is no option {keyword}. " + (
                    f"Did you mean {near[0]}?" if near else "fctransport.options() lists them."))
            if value is not None:
                self.set(keyword, known[keyword], value)

    def set(self, keyword: str, option: c.OptionInfo, value: Any) -> None:
        arguments: tuple[Any, ...]
        if option.type == c.SELECTION:
            self.arrays[c.SELECTION_ARRAY] = value
            return
        if option.type == c.ARRAY and not isinstance(value, str):
            self.arrays[option.name.decode()] = value
            value = option.name.decode()
        if option.type == c.POINTS:
            points = as_points(keyword, value)
            kind, arguments = "points", (points.ctypes.data, len(points))
        elif option.type == c.FACES:
            faces = [face.encode() for face in ([value] if isinstance(value, str) else value)]
            kind, arguments = "faces", ((c_char_p * len(faces))(*faces), len(faces))
        elif isinstance(value, str):
            kind, arguments = "text", (value.encode(),)
        elif np.ndim(value) == 0:
            kind, arguments = "number", (float(value),)
        else:
            raise TypeError(f"{keyword} takes one value, not an array. {option.help.decode()}")
        self.call(f"settings_set_{kind}", self.handle, option.name, *arguments)


def as_points(keyword: str, value: Any) -> np.ndarray:
    points = np.array(value, float, order="C")
    if points.size % 3 or (points.ndim > 1 and points.shape[-1] != 3):
        raise ValueError(f"{keyword} needs x, y and z of each point, such as [(2, 1, 0)].")
    return points.reshape(-1, 3)
