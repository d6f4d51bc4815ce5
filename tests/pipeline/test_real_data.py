"""Measured and computed flows from public repositories. FC_REAL_DATA names their folder."""
import runpy
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest

import problems
from grids import field, output, times


def names(folder, pattern):
    return sorted(str(path) for path in folder.glob(pattern))


@pytest.fixture
def jet(pv, real_data):
    return problems.open_jet(pv, real_data)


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
    assert np.abs(age - problems.jet_ages(jet, 40)).mean() <= 0.03 * t


def test_refinement_brings_the_jet_closer_to_trajectories(pv, jet):
    frames = 10
    reference = problems.jet_ages(jet, frames)
    differences = []
    for factor in (1, 2, 4):
        flt = pv.FCTransport(Input=jet, Mode="Residence Time", Refinement=factor)
        age = field(flt, "ResidenceTime", frames * problems.JET_INTERVAL)[::factor, ::factor]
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
    flt = pv.FCTransport(Input=reader, FluidMask="scalars", FluidThreshold=190, Duration=30)
    run_to_the_end(flt, every=10)
    assert np.array_equal(field(flt, "vtkValidPointMask", 0), field(reader, "scalars") >= 190)


@pytest.mark.parametrize("kind", ["Automatic", "Periodic"])
def test_rubber_band_from_rest(pv, real_data, kind):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "ib2d-rubberband", "*.vtk"))
    assert not field(reader, "u", 0).any()
    run_to_the_end(pv.FCTransport(Input=reader, TimeScale=0.01, Boundaries=[kind] * 6))


def test_ibamr_series_on_a_rectilinear_grid(pv, real_data):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "ibamr-3d", "*.vtk"))
    run_to_the_end(pv.FCTransport(Input=reader, TimeScale=2))


def test_a_stretched_grid_by_resampling(pv, real_data, messages):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "rectgrid-vtk", "*.vtk"))
    assert output(pv.FCTransport(Input=reader)).GetNumberOfPoints() == 0
    assert "Resample To Image" in messages.take_errors()[0]
    resampled = pv.ResampleToImage(Input=reader, SamplingDimensions=[47, 33, 15])
    run_to_the_end(pv.FCTransport(Input=resampled, Duration=0.2), every=50)


def test_turbulence_from_netcdf(pv, real_data):
    reader = pv.NetCDFReader(FileName=names(real_data / "hit-netcdf", "*.nc"))
    run_to_the_end(pv.FCTransport(Input=reader, Duration=8), every=50)


@pytest.mark.parametrize("folder", ["insight-podbox", "forum-openpiv", "insight-soapfilm"])
def test_other_piv_series(pv, real_data, folder):
    files = [name for name in names(real_data / folder, "*") if name.endswith((".vec", ".txt"))]
    reader = pv.PIVReader(FileNames=files, FrameInterval=0.06)
    run_to_the_end(pv.FCTransport(Input=reader, ReplaceOutliers=1), every=5)


@pytest.fixture
def from_arrays(pv, tmp_path):
    """The recipe of docs/input-data.md."""
    recipe = runpy.run_path(str(Path(__file__).parents[2] / "sample_data/recipes/arrays.py"))

    def convert(*arguments):
        recipe["save_series"](tmp_path / "flow.pvd", *arguments)
        return pv.PVDReader(FileName=str(tmp_path / "flow.pvd"))

    return convert


def test_a_river_with_most_vectors_missing(pv, real_data, from_arrays, messages):
    with netCDF4.Dataset(real_data / "river-pyorc/ngwerere_masked.nc") as data:
        velocity = [data[name][:, ::-1].transpose(0, 2, 1) for name in ("v_x", "v_y")]
    flt = pv.FCTransport(Input=from_arrays(np.arange(125) / 30, (0.13, 0.13), velocity))
    run_to_the_end(flt, every=30)
    assert any("Frame 0 has no valid vector" in warning for warning in messages.warnings)
    masks = [field(flt, "vtkValidPointMask", k / 30) for k in (0, 50, 51, 124)]
    assert all(np.mean(mask != masks[0]) < 0.01 for mask in masks)


@pytest.mark.parametrize("name", ["example_data.h5", "example_data_HR.h5"])
def test_an_aorta_from_hdf5(pv, real_data, from_arrays, messages, name):
    with h5py.File(real_data / "aorta-4dflownet" / name) as data:
        reader = from_arrays([0], data["dx"][0], [data[c] for c in "uvw"], data["mask"])
    flt = pv.FCTransport(Input=reader, VelocityScale=1000, Duration=0.01)
    run_to_the_end(flt, every=50)
    assert not messages.warnings


def test_pivview_netcdf(pv, real_data, from_arrays):
    with netCDF4.Dataset(real_data / "pivview/E00A1.nc") as data:
        velocity = [data["velocity"][..., c].transpose(0, 2, 1) for c in range(2)]
    reader = from_arrays([0], (0.939, 0.939), velocity)
    run_to_the_end(pv.FCTransport(Input=reader, VelocityScale=1000), every=50)
