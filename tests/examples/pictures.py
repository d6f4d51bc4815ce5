"""Reads the figures back."""
import numpy as np
from PIL import Image


def pixels(path, frame=0):
    """Indexed [row from the top, column, red green or blue]."""
    with Image.open(path) as picture:
        picture.seek(frame)
        return np.asarray(picture.convert("RGB")).astype(int)


def frame_count(path):
    with Image.open(path) as picture:
        return picture.n_frames


def data_of(picture):
    """The part of a flat figure inside its grey frame."""
    grey = (np.ptp(picture, axis=2) < 20) & (abs(picture[..., 0] - 153) < 20)  # a GIF rounds
    rows, columns = np.flatnonzero(grey.mean(axis=1) > 0.5), np.flatnonzero(grey.mean(axis=0) > 0.5)
    return picture[rows[0] + 1:rows[-1], columns[0] + 1:columns[-1]]


def is_coloured(picture):
    return np.ptp(picture, axis=-1) > 40


def viridis_value(colour):
    """From 0 to 1, by Matplotlib's copy of the colour map."""
    from matplotlib import colormaps
    levels = np.linspace(0, 1, 256)
    return levels[abs(colormaps["viridis"](levels)[:, :3] * 255 - colour).sum(axis=1).argmin()]
