"""Measured and computed flows from public repositories. FC_REAL_DATA names their folder."""
import numpy as np
import pytest

import trajectories
from grids import field, output, times

JET_INTERVAL = 0.0005


def names(folder, pattern):
    return sorted(str(path) for path in folder.glob(pattern))


@pytest.fixture
def jet(pv, real_data):
    return pv.PIVReader(FileNames=names(real_data / "jet-vki", "*.dat"), FrameInterval=JET_INTERVAL)


def jet_ages(jet, frames, order):
    velocity = np.array([field(jet, "velocity", i * JET_INTERVAL) for i in range(frames + 1)])
    in_cells = velocity[..., :2] / output(jet).GetSpacing()[:2]
    return trajectories.residence_time(in_cells, JET_INTERVAL, order=order)


def run_to_the_end(flt, every=1):
    """Checks the bounds on the way, and that dye has spread by the end."""
    flt.Mode = "Both"
    instants = times(flt)
    first = field(flt, "Dye", instants[0])
    for t in [*instants[::every], instants[-1]]:
        dye, age = field(flt, "Dye", t), field(flt, "ResidenceTime", t)
        assert dye.min() >= -1e-12 and dye.max() <= 1 + 1e-12
        assert age.min() >= 0 and age.max() <= (t - instants[0]) * flt.TimeScale * (1 + 1e-12)
    assert dye[first == 0].max() > 1e-3


def test_jet_residence_time_against_trajectories(pv, jet):
    flt = pv.FCTransport(Input=jet, Mode="Residence Time")
    for t in times(flt)[:41]:
        age = field(flt, "ResidenceTime", t)
        assert age.min() >= 0 and age.max() <= t
    assert np.abs(age - jet_ages(jet, 40, order=1)).mean() <= 0.03 * t


def test_refinement_brings_the_jet_closer_to_trajectories(pv, jet):
    frames = 10
    reference = jet_ages(jet, frames, order=3)
    differences = []
    for factor in (1, 2, 4):
        flt = pv.FCTransport(Input=jet, Mode="Residence Time", Refinement=factor)
        age = field(flt, "ResidenceTime", frames * JET_INTERVAL)[::factor, ::factor]
        differences.append(np.abs(age - reference).mean())
    assert differences[0] > differences[1] > differences[2]


def test_jet(pv, jet, messages):
    run_to_the_end(pv.FCTransport(Input=jet))
    assert messages.warnings == []


def test_jet_without_its_frame_interval_is_refused(pv, jet, messages):
    jet.FrameInterval = 0
    assert output(pv.FCTransport(Input=jet)).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert "time steps" in error and "Frame Interval" in error


def test_carotid(pv, real_data):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "carotid", "*.vtk"))
    flt = pv.FCTransport(Input=reader, FluidMask="scalars", FluidThreshold=190)
    run_to_the_end(flt, every=10)
    assert np.array_equal(field(flt, "vtkValidPointMask", 0), field(reader, "scalars") >= 190)


@pytest.mark.parametrize("kind", ["Automatic", "Periodic"])
def test_rubber_band_from_rest(pv, real_data, kind):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "ib2d-rubberband", "*.vtk"))
    assert not field(reader, "u", 0).any()
    run_to_the_end(pv.FCTransport(Input=reader, TimeScale=0.01, Boundaries=[kind] * 6))
