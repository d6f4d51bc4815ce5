"""Where the parts of a figure go: a title above the data, and a scale bar and a colour bar below.

Lengths here are in units of 0.17 mm on paper, or pixels in the window, so type has one size
whatever the figure's width.
"""
from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from .scene import Proxy, data_in, update

UNIT = 0.17  # mm
PPI = 72  # the setting of a view at which a font's size is in pixels
MARGIN, HEADER, FOOTER, LEGEND, FONT = 20, 44, 92, 56, 18
TALLEST = 0.8  # the most that the data's height may be of its room's width


@dataclass
class Frame:
    """The camera's axes, and the data's middle and its size along the first two."""
    right: np.ndarray
    up: np.ndarray
    front: np.ndarray
    middle: np.ndarray
    width: float
    height: float
    depth: float


@dataclass
class Layout:
    frame: Frame
    width: float
    height: float
    footer: float
    columns: int  # the data is in the first
    scale: float  # the data's length per unit
    is_paper: bool = False

    def place(self, x: float, y: float, lift: float = 1) -> list[float]:
        """The point that is drawn at x and y from the lower left corner, so far in front of the
        data."""
        frame = self.frame
        x -= self.width / self.columns / 2
        y -= (self.footer + self.height - HEADER) / 2
        return list(frame.middle + self.scale * (x * frame.right + y * frame.up)
                    + (frame.depth / 2 + lift * self.scale) * frame.front)


def bounds_in(view: Proxy) -> np.ndarray:
    """The least and the greatest coordinates of what is shown."""
    boxes = np.array([shown.Input.GetDataInformation().GetBounds() for shown in data_in(view)])
    boxes = boxes[boxes[:, 0] <= boxes[:, 1]]
    return np.array([boxes[:, ::2].min(axis=0), boxes[:, 1::2].max(axis=0)])


def frame_of(view: Proxy, bounds: np.ndarray, fit: bool) -> Frame:
    """With `fit`, of all the data, facing it if it is flat. Otherwise of what the camera sees."""
    sides = bounds[1] - bounds[0]
    front = np.subtract(view.CameraPosition, view.CameraFocalPoint)
    distance = np.linalg.norm(front)
    front, up = front / distance, np.array(view.CameraViewUp)
    normal = min((2, 1, 0), key=sides.__getitem__)
    if fit and sides[normal] <= 1e-9 * sides.max() and abs(front[normal]) < 1 - 1e-9:
        front, up = np.eye(3)[normal] * (-1 if normal == 1 else 1), np.eye(3)[2 - (normal == 2)]
    right = np.cross(up, front) / np.linalg.norm(np.cross(up, front))
    axes = np.array([right, np.cross(front, right), front])
    middle = bounds.mean(axis=0)
    width, height, depth = np.ptp(np.array([*itertools.product(*bounds.T)]) @ axes.T, axis=0)
    if not fit:
        middle = view.CameraFocalPoint + front * ((middle - view.CameraFocalPoint) @ front)
        height = 2 * (view.CameraParallelScale if view.CameraParallelProjection
                      else distance * math.tan(math.radians(view.CameraViewAngle) / 2))
        width = height * view.ViewSize[0] / view.ViewSize[1]
    return Frame(axes[0], axes[1], axes[2], middle, width, height, depth)


def on_paper(frame: Frame, width: float, footer: float, columns: int = 1) -> Layout:
    """As high as the data needs."""
    scale = max(frame.width, frame.height / TALLEST) / (width / columns - 2 * MARGIN)
    return Layout(frame, width, frame.height / scale + HEADER + footer, footer, columns, scale,
                  is_paper=True)


def in_window(frame: Frame, width: float, height: float, footer: float, fit: bool) -> Layout:
    if fit:
        scale = max(frame.width / max(width - 2 * MARGIN, 1),
                    frame.height / max(height - HEADER - footer, 1))
        return Layout(frame, width, height, footer, 1, scale)
    # The camera stays, so the data's room is not centred on the frame's middle.
    scale = frame.height / height
    frame.middle = frame.middle + (footer - HEADER) / 2 * scale * frame.up
    return Layout(frame, width, height, footer, 1, scale)


def aim_camera(view: Proxy, layout: Layout) -> None:
    """In parallel projection, without which a scale bar would hold at one depth only."""
    frame = layout.frame
    focus = layout.place(layout.width / 2, layout.height / 2) - frame.depth / 2 * frame.front
    update(view, CameraParallelProjection=1, CameraFocalPoint=list(focus),
           CameraPosition=list(focus + (frame.depth + layout.width * layout.scale) * frame.front),
           CameraViewUp=list(frame.up), CameraParallelScale=layout.height / 2 * layout.scale)


def round_length(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(most))
    return max(step * decade for step in (1, 2, 5) if step * decade <= most)


def ticks(low: float, high: float, room: float) -> list[float]:
    """A colour bar's ends, and round values between them whose labels keep apart in its room."""
    if not high > low:
        return [low]
    letter = 0.55 * FONT * (high - low) / room  # the width of one
    step = round_length((high - low) / 2)
    widest = (len(f"{high:.3g}") + 2) * letter
    while (high - low) / step < 3.5 and widest < round_length(0.9 * step):
        step = round_length(0.9 * step)

    def is_clear(value: float, end: float) -> bool:
        return abs(value - end) > (len(f"{value:.3g}{end:.3g}") / 2 + 1) * letter

    values = (k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [low, *(x for x in values if is_clear(x, low) and is_clear(x, high)), high]
