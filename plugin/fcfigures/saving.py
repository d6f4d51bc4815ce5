"""Saving a figure as a still, a strip of several times, or a movie."""
from __future__ import annotations

import contextlib
import itertools
import math
import shutil
import string
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from .figure import Figure, drawn_in
from .layout import HEADER, PPI, UNIT, Layout, aim_camera, frame_of, on_paper
from .scene import FigureError, Proxy, displays_in, public, update

Picture = Any  # Pillow's

STILLS = ".png", ".tif", ".tiff", ".jpg", ".jpeg", ".pdf"
MOVIES = ".mp4", ".gif"
NARROWEST, MOST_PIXELS = 60, 8192  # mm; and along a side, which any graphics driver can draw
CAMERA = ("CameraPosition", "CameraFocalPoint", "CameraViewUp", "CameraParallelScale",
          "CameraParallelProjection")


def pillow() -> Any:
    try:
        from PIL import Image
    except ImportError:
        raise FigureError("Saving needs Pillow. Install it for ParaView's Python; on Debian it is "
                          "python3-pil.") from None
    return Image


@contextlib.contextmanager
def writing(path: str | Path, kinds: Sequence[str]) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only if all goes well."""
    path = Path(path)
    if path.suffix.lower() not in kinds:
        raise FigureError(f"{path.name} has no known ending. End it in {', '.join(kinds)}.")
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".fcfigures") as folder:
            yield Path(folder, f"figure{path.suffix.lower()}")
            Path(folder, f"figure{path.suffix.lower()}").replace(path)
    except OSError as error:
        raise FigureError(f"The file cannot be written ({error.strerror}). Choose another folder "
                          f"than {path.parent.resolve()}.") from None


class Page:
    """A view that is laid out for paper."""

    def __init__(self, figure: Figure, layout: Layout, dpi: float):
        self.figure, self.layout, self.view = figure, layout, figure.view
        self.zoom = dpi * UNIT / 25.4  # pixels per unit
        # A movie's sides must be even.
        self.size = [2 * round(side * self.zoom / 2) for side in (layout.width, layout.height)]
        layout.width, layout.height = (side / self.zoom for side in self.size)
        if max(self.size) > MOST_PIXELS:
            raise FigureError("The figure is too large: lower its width or its resolution. It "
                              f"would have {self.size[0]} x {self.size[1]} pixels, and the limit "
                              f"is {MOST_PIXELS}.")

    def draw(self, time: float) -> Picture:
        self.view.ViewTime = time
        # It raises if this time has no result.
        drawn_in(self.view)
        image = self.view.CaptureWindow(1)
        image.UnRegister(None)
        width, height, _ = image.GetDimensions()
        pixels = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(height, width, -1)
        return pillow().fromarray(np.ascontiguousarray(pixels[::-1, :, :3]))


@contextlib.contextmanager
def page_of(view: Proxy, width: float, dpi: float, columns: int = 1) -> Iterator[Page]:
    """Afterwards the view is as it was, but for the look of a figure."""
    if not (NARROWEST <= width < math.inf and 25 <= dpi < math.inf):
        raise FigureError(f"The figure is too small: give it a width of {NARROWEST} mm or more, "
                          "and a resolution of 25 dpi or more.")
    figure = Figure(view)
    page = Page(figure, on_paper(frame_of(view, figure.bounds, figure.wishes.fit), width / UNIT,
                                 figure.footer, columns), dpi)
    figure.dress()
    sizes = [(shown, name) for shown in displays_in(view) for name in ("PointSize", "LineWidth")
             if shown.GetProperty(name)]
    # Such as the handles of the injection points.
    widgets = [(widget, name) for widget in view.GetProperty("HiddenRepresentations")
               if widget.GetProperty("Enabled") for name in ("Visibility", "Enabled")]
    kept = [(proxy, name, proxy.GetProperty(name).GetData()) for proxy, name in sizes + widgets
            + [(view, name) for name in (*CAMERA, "ViewTime", "ViewSize", "PPI")]]
    try:
        for widget, name in widgets:
            widget.GetProperty(name).SetData(0)
        for shown, name in sizes:
            setattr(shown, name, getattr(shown, name) * page.zoom)
        update(view, ViewSize=page.size, PPI=round(PPI * page.zoom))
        figure.arrange(page.layout)
        aim_camera(view, page.layout)
        yield page
    finally:
        for proxy, name, value in kept:
            proxy.GetProperty(name).SetData(value)
        figure.fill_window(moves_camera=False)


@public
def save_still(path: str | Path, time: float | None = None, width: float = 170, dpi: float = 300,
               view: Proxy = None) -> None:
    """Saves the figure at `time`, or at the view's own. The width is in mm."""
    with writing(path, STILLS) as file, page_of(view, width, dpi) as page:
        save_picture(page.draw(view.ViewTime if time is None else time), file, dpi)


def save_picture(picture: Picture, file: Path, dpi: float) -> None:
    picture.save(file, dpi=(dpi, dpi), resolution=dpi, **{"quality": 95} if file.suffix in (
        ".jpg", ".jpeg", ".pdf") else {})


def spread(times: Sequence[float], count: int) -> list[float]:
    """So many of them, evenly, up to the last."""
    count = min(count, len(times))
    return [times[math.ceil((k + 1) * len(times) / count) - 1] for k in range(count)]


def times_of(view: Proxy, times: int | Sequence[float] | None) -> list[float]:
    if times is None or isinstance(times, int):
        known = Figure(view).times()
        times = known if times is None else spread(known, max(times, 0))
    if len(times) < 2:
        raise FigureError("There are fewer than two times to show. Save a still instead.")
    return list(times)


@public
def save_strip(path: str | Path, times: int | Sequence[float] = 4, columns: int | None = None,
               width: float = 170, dpi: float = 300, view: Proxy = None) -> None:
    """Saves a panel for each of `times`, or for so many of them, with one scale and colour bar."""
    times = times_of(view, times)
    figure = Figure(view)
    frame = frame_of(view, figure.bounds, figure.wishes.fit)
    # By default the panels together are about as wide as they are high, and their labels fit.
    columns = columns or max(1, min(len(times), int(width / 40), round(math.sqrt(
        1.6 * len(times) * frame.height / frame.width))))
    if not 0 < columns <= width / 30:
        raise FigureError(f"{columns} columns do not fit. Take fewer, or a greater width.")
    with writing(path, STILLS) as file, page_of(view, width, dpi, columns) as page:
        (whole, height), header = page.size, round((HEADER - 10) * page.zoom)
        across, down = whole // columns, height - round((page.layout.footer - 3) * page.zoom)
        rows = math.ceil(len(times) / columns)
        header *= bool(page.figure.title)
        strip = pillow().new("RGB", (whole, header + (rows - 1) * down + height), "white")
        for k, (time, letter) in enumerate(zip(times, itertools.cycle(string.ascii_lowercase))):
            page.figure.caption(f"({letter}) ")
            strip.paste(page.draw(time).crop((0, 0, across, down)),
                        (k % columns * across, header + k // columns * down))
        page.figure.caption(page.figure.title, with_time=False)
        last = page.draw(times[-1])
        strip.paste(last.crop((0, 0, whole, header)), (0, 0))
        strip.paste(last.crop((0, down, whole, height)), (0, header + rows * down))
        save_picture(strip, file, dpi)


def encode(frames: Iterator[Picture], size: Sequence[int], rate: float, file: Path) -> None:
    """H.264 with the colours that players and journals expect."""
    with open(file.with_suffix(".log"), "w+") as log:
        with contextlib.suppress(BrokenPipeError), subprocess.Popen(
                ["ffmpeg", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
                 "{}x{}".format(*size), "-r", str(rate), "-i", "-", "-vf",
                 "scale=out_color_matrix=bt709", "-colorspace", "bt709", "-pix_fmt", "yuv420p",
                 "-crf", "18", str(file.resolve())], stdin=subprocess.PIPE, stderr=log) as ffmpeg:
            assert ffmpeg.stdin
            for frame in frames:
                ffmpeg.stdin.write(frame.tobytes())
        if ffmpeg.wait():
            log.seek(0)
            raise FigureError(f"ffmpeg has failed: save a .gif instead. It says: {log.read()}")


@public
def save_movie(path: str | Path, times: int | Sequence[float] | None = None, rate: float = 20,
               width: float = 170, dpi: float = 150, view: Proxy = None) -> None:
    """Saves all times, or `times`, or so many of them, at `rate` frames a second. An .mp4 needs
    ffmpeg, and a .gif does not."""
    if Path(path).suffix.lower() == ".mp4" and not shutil.which("ffmpeg"):
        raise FigureError("An .mp4 needs ffmpeg: install it, or save a .gif.")
    if not 0 < rate <= 100:
        raise FigureError(f"The rate is {rate}. Give up to 100 frames a second.")
    times = times_of(view, times)
    with writing(path, MOVIES) as file, page_of(view, width, dpi) as page:
        frames = map(page.draw, times)
        if file.suffix == ".mp4":
            encode(frames, page.size, rate, file)
        else:
            first, *rest = (frame.quantize(128, pillow().Quantize.MAXCOVERAGE) for frame in frames)
            first.save(file, save_all=True, append_images=rest, duration=1000 / rate, loop=0)
