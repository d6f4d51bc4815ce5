"""Residence time by backward trajectories: a method that shares nothing with the plugin's."""
import numpy as np
from scipy.ndimage import map_coordinates


def residence_time(frames, interval, substeps=20):
    """`frames` are velocities in cells per unit of time, indexed [frame, x, y, component]. Gives,
    at the last frame, how long ago the particle at each node came into the box."""
    shape = np.array(frames.shape[1:3])
    position = np.indices(shape).reshape(2, -1).astype(float)
    age = np.zeros(position.shape[1])
    inside = np.arange(age.size)
    dt = interval / substeps

    def velocity(at, frame):
        before = min(int(frame), len(frames) - 2)
        flow = frames[before] + (frame - before) * (frames[before + 1] - frames[before])
        return np.array([map_coordinates(flow[..., c], at, order=3, mode="nearest")
                         for c in range(2)])

    for step in range((len(frames) - 1) * substeps, 0, -1):
        at = position[:, inside]
        middle = at - dt / 2 * velocity(at, step / substeps)
        after = at - dt * velocity(middle, (step - 0.5) / substeps)
        clipped = np.clip(after, 0, shape[:, None] - 1)
        with np.errstate(invalid="ignore"):
            share = np.where(clipped != after, (clipped - at) / (after - at), 1).min(axis=0)
        age[inside] += share * dt
        position[:, inside] = after
        inside = inside[share == 1]
    return age.reshape(shape)
