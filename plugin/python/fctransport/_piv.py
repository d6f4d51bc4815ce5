"""The PIV reader."""
from __future__ import annotations

import operator
import os
import weakref
from collections.abc import Iterable
from ctypes import byref, c_char_p, c_void_p
from typing import Any, Union

import numpy as np

from . import _library as c
from ._calls import Caller
from ._datasets import Dataset, written
from ._flow import Flow
from ._settings import Settings

File = Union[str, os.PathLike]


class PIVSeries(Flow):
    """Files that are read a frame at a time: series[k] is a dict of arrays.

    `dims` names their axes, after the t. `spacing` and `origin` are in the order x, y, z.
    `length_unit` and `time_unit` are such as "mm" and "s", or empty if they are not known.
    """

    def __init__(self, files: Iterable[File], **options: Any):
        self._call = Caller()
        self._settings = Settings(c.PIV_READER, self._call, options)
        paths = [os.fsencode(file) for file in files]
        self._handle = c_void_p()
        weakref.finalize(self, c.library().fc_piv_close, self._handle)
        self._call("piv_open_with", (c_char_p * len(paths))(*paths), len(paths),
                   self._settings.handle, byref(self._handle))
        grid = c.Layout()
        c.library().fc_piv_grid(self._handle, grid.nodes, grid.origin, grid.spacing)
        self.spacing, self.origin = tuple(grid.spacing), tuple(grid.origin)
        self.times = np.array([c.library().fc_piv_time(self._handle, frame)
                               for frame in range(c.library().fc_piv_frame_count(self._handle))])
        self.length_unit = c.library().fc_piv_length_unit(self._handle).decode()
        self.time_unit = c.library().fc_piv_time_unit(self._handle).decode()
        sizes = {axis: n for axis, n in zip("zyx", grid.nodes[::-1]) if n > 1}
        self.dims, self.shape = "t" + "".join(sizes), (len(self.times), *sizes.values())

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, frame: int) -> dict[str, np.ndarray]:
        frame = range(len(self))[operator.index(frame)]
        return self.present(self.dataset(frame), self.times[frame])

    def dataset(self, frame: int) -> Dataset:
        return written(self._call, "piv_write", self._handle, frame, None)


def read_piv(files: File | Iterable[File], **options: Any) -> PIVSeries:
    """Opens one file or a series, in any order. options("read_piv") lists the keywords."""
    return PIVSeries([files] if isinstance(files, (str, os.PathLike)) else files, **options)
