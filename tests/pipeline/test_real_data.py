"""Measured and computed flows from public repositories, against backward trajectories through the
input's own vectors. FC_REAL_DATA names their folder."""
import h5py
import netCDF4
import numpy as np
import pytest
from paraview.simple import Calculator
from scipy import ndimage

import problems
from grids import field, output, times
from trajectories import Flow, change_over_a_cell


def names(folder, pattern):
    return sorted(str(path) for path in folder.glob(pattern))


@pytest.fixture
def jet(pv, real_data):
    return problems.open_jet(pv, real_data)


def series(reader, name):
    return np.array([field(reader, name, t) for t in times(reader)])


def agree_with_trajectories(flt, frames, duration, ball, beyond=None, allowance=1, **domain):
    """Compares dye and residence time at the filter's last time.

    `frames` are in the grid's length unit per physical time, and spread evenly over `duration`.
    `ball` is the source: its centre in cells, and its radius in cells along x. One centred far
    outside a small box gives a nearly plane front. Where little fluid enters the box, `beyond` is
    an axis and the first node on it at which residence time grows, so that it depends on the flow.
    `domain` is as for `Flow`.

    The bounds are the mean errors of fields whose contours are all out of place: by half a cell for
    residence time, which is all that a grid can tell, and by 3/4 of a cell for dye, which is the
    error of a jump that is spread over three cells. `allowance` multiplies them. Fluid at rest, and
    fluid at half the speed, must be outside both, or the comparison would show nothing.
    """
    (centre, radius), grid = ball, output(flt, 0)
    spacing, first = (np.array(v[:len(centre)]) for v in (grid.GetSpacing(), grid.GetBounds()[::2]))
    flt.Mode, flt.InjectionRadius = "Both", radius * spacing[0]
    flt.InjectionPoints = [*(first + spacing * centre), 0][:3]
    if beyond:
        axis, edge = beyond[0], beyond[1] - 0.5
        flt.Input = Calculator(Input=flt.Input, ResultArrayName="region",
                               Function=f"coords{'XYZ'[axis]} > {(first + spacing * edge)[axis]}")
        flt.RegionMask = ["POINTS", "region"]
    for t in times(flt):
        dye, age = field(flt, "Dye", t), field(flt, "ResidenceTime", t)
        assert dye.min() >= -1e-12 and dye.max() <= 1 + 1e-12
        assert age.min() >= 0 and age.max() <= t * flt.TimeScale * (1 + 1e-12)

    def in_ball(position):
        return np.linalg.norm((position.T - centre) * spacing, axis=1) <= radius * spacing[0]

    def in_region(position):
        return position[axis] > edge if beyond else True

    flow = Flow(frames[..., :len(centre)] / spacing, duration / max(len(frames) - 1, 1), **domain)
    # No step is longer than a cell, or than the time between two frames.
    steps = max(int(np.ceil(duration * flow.top_speed)), len(frames))
    exact, at_rest, slow = (flow.trace(duration, count, in_ball, in_region, speed)
                            for speed, count in ((1, steps), (0, 1), (0.5, steps // 2)))
    # On a face that the flow runs along, rounding decides whether a path leaves the box.
    off_the_faces = ndimage.binary_erosion(np.ones(flow.shape), border_value=flow.periodic)
    nodes = exact.clear & slow.clear & off_the_faces
    assert nodes.sum() > flow.fluid.sum() / 3
    for name, found, cells in (("dye", dye, 0.75), ("age", age, 0.5)):
        expected = getattr(exact, name)
        bound = allowance * cells * change_over_a_cell(expected, nodes)
        wrong = [getattr(paths, name) for paths in (at_rest, slow)]
        error, *of_wrong_flows = (np.abs(z - expected)[nodes].mean() for z in (found, *wrong))
        assert error <= bound < min(of_wrong_flows), name


def pass_through_unchanged(flt, frames, measured):
    """Where `measured`, the filter uses the input's vectors, rounded to single precision. But on
    the box, mere noise across a side is set to zero."""
    for t, vectors, nodes in zip(times(flt), frames, measured):
        assert not field(flt, "Filled", t)[nodes].any()
        nodes = nodes & ndimage.binary_erosion(np.ones(nodes.shape))
        used = field(flt, "TransportVelocity", t)
        assert np.allclose(used[nodes, :2], vectors[nodes, :2], rtol=1e-6, atol=0)


def fill_gaps(frames, measured):
    """A gap takes a Gaussian mean of the measured vectors, with a σ of one node. Other frames count
    only where its own has none nearby."""
    def smooth(values):
        return ndimage.gaussian_filter(values, (0.3, 1, 1, 0), truncate=8)

    weights = measured[..., None].astype(float)
    mean = smooth(np.where(weights, frames, 0.0)) / np.maximum(smooth(weights), 1e-300)
    return np.where(weights, frames, mean)


def median_residual(vectors, valid):
    """Westerweel and Scarano's normalised residual among the eight neighbours, with the manual's
    noise floor of 2% of the mean speed. It is 0 with fewer than three neighbours."""
    padded = np.pad(np.where(valid[..., None], vectors, np.nan), [(1, 1), (1, 1), (0, 0)],
                    constant_values=np.nan)
    windows = np.lib.stride_tricks.sliding_window_view(padded, (3, 3), axis=(0, 1))
    around = np.ma.masked_invalid(np.delete(windows.reshape(*vectors.shape, 9), 4, axis=-1))
    median = np.ma.median(around, axis=-1)
    spread = np.ma.median(np.abs(around - median[..., None]), axis=-1)
    noise = 0.02 * np.linalg.norm(vectors[valid], axis=-1).mean()
    residual = np.linalg.norm(((vectors - median) / (spread + noise)).filled(0), axis=-1)
    return np.where(around[:, :, 0].count(axis=-1) >= 3, residual, 0)


def test_the_grids_age_of_the_jet_against_trajectories(pv, jet):
    flt = pv.FCTransport(Input=jet, Mode="Residence Time", Scheme="Bounded", CheckResult=0)
    for t in times(flt)[:41]:
        age = field(flt, "ResidenceTime", t)
        assert age.min() >= 0 and age.max() <= t
    assert np.abs(age - problems.jet_ages(jet, 40)).mean() <= 0.03 * t


def test_refinement_brings_the_jet_closer_to_trajectories(pv, jet):
    frames = 10
    reference = problems.jet_ages(jet, frames)
    differences = []
    for factor in (1, 2, 4):
        flt = pv.FCTransport(Input=jet, Mode="Residence Time", Scheme="Bounded", Refinement=factor)
        age = field(flt, "ResidenceTime", frames * problems.JET_INTERVAL)[::factor, ::factor]
        differences.append(np.abs(age - reference).mean())
    assert differences[0] > differences[1] > differences[2]


def test_jet(pv, jet, messages):
    agree_with_trajectories(pv.FCTransport(Input=jet), series(jet, "velocity"), times(jet)[-1],
                            ((10, 20), 8))
    assert messages.warnings == []


def test_jet_without_its_frame_interval_is_refused(pv, jet, messages):
    jet.FrameInterval = 0
    assert output(pv.FCTransport(Input=jet)).GetNumberOfPoints() == 0
    error, = messages.take_errors()
    assert "time steps" in error and "Frame Interval" in error


def test_carotid(pv, real_data):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "carotid", "*.vtk"))
    fluid = field(reader, "scalars") >= 190
    # The ball covers several vessels. An injector would dye only one of them, and a mask dyes all.
    masked = Calculator(Input=reader, ResultArrayName="ball",
                        Function="mag(coords - (138 * iHat + 104 * jHat + kHat)) <= 30")
    masked.UpdatePipeline()
    flt = pv.FCTransport(Input=masked, Velocity="vectors", FluidMask="scalars", FluidThreshold=190,
                         DyeSource="Inlet Mask", InletMask="ball", Duration=1.5)
    # Of the fluid's nodes 95% are within two cells of the staircase wall, which is itself out of
    # place by up to half a cell.
    agree_with_trajectories(flt, field(reader, "vectors")[None], 1.5, ((38, 24, 0), 30), (1, 15),
                            allowance=2, fluid=fluid)
    assert np.array_equal(field(flt, "vtkValidPointMask", 0), fluid)


@pytest.mark.parametrize("kind", ["Automatic", "Periodic"])
def test_rubber_band_from_rest(pv, real_data, kind):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "ib2d-rubberband", "*.vtk"))
    frames = series(reader, "u")
    assert not frames[0].any()
    flt = pv.FCTransport(Input=reader, TimeScale=0.01, Boundaries=[kind] * 6)
    agree_with_trajectories(flt, frames, 0.4, ((32, 32), 18), (1, 44), periodic=kind == "Periodic")


def test_ibamr_series_on_a_rectilinear_grid(pv, real_data):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "ibamr-3d", "*.vtk"))
    flt = pv.FCTransport(Input=reader, TimeScale=0.5)
    agree_with_trajectories(flt, series(reader, "U"), 1, ((-30, 5, 22), 31.5))


def test_a_stretched_grid(pv, real_data):
    reader = pv.LegacyVTKReader(FileNames=names(real_data / "rectgrid-vtk", "*.vtk"))
    flt = pv.FCTransport(Input=reader, Duration=0.6, Resolution=40)
    resampled = pv.ResampleToImage(Input=reader, SamplingDimensions=output(flt, 0).GetDimensions())
    assert field(flt, "vectors", 0) == pytest.approx(field(resampled, "vectors"), abs=2e-3)
    agree_with_trajectories(flt, field(resampled, "vectors")[None], 0.6, ((-60, 20, 7), 63.5),
                            (0, 4))


def test_turbulence_from_netcdf(pv, real_data):
    reader = pv.NetCDFReader(FileName=names(real_data / "hit-netcdf", "*.nc"))
    frame = np.stack([field(reader, f"velocity_{axis}") for axis in "xy"], axis=-1)
    agree_with_trajectories(pv.FCTransport(Input=reader, Duration=16), frame[None], 16,
                            ((128, 128), 40))


# The files do not give the time between frames. These move the fluid by ten cells or so.
@pytest.mark.parametrize("folder, interval, ball, beyond", [
    ("insight-podbox", 0.5, ((34, 18), 10), None),
    ("forum-openpiv", 1.0, ((24, 21), 10), (1, 21)),
    ("insight-soapfilm", 0.03, ((31, 31), 10), (0, 31))], ids=["podbox", "openpiv", "soapfilm"])
def test_other_piv_series(pv, real_data, folder, interval, ball, beyond):
    files = [name for name in names(real_data / folder, "*") if name.endswith((".vec", ".txt"))]
    reader = pv.PIVReader(FileNames=files, FrameInterval=interval)
    flt = pv.FCTransport(Input=reader, ReplaceOutliers=1)
    frames, valid = series(reader, "velocity")[..., :2], series(reader, "vtkValidPointMask") != 0
    residual = np.array([median_residual(*frame) for frame in zip(frames, valid)])
    agree_with_trajectories(flt, fill_gaps(frames, valid & (residual <= 2)), times(reader)[-1],
                            ball, beyond, fluid=valid.any(axis=0))
    # The noise floor here leaves wild vectors in its mean, so it can differ by a few percent.
    pass_through_unchanged(flt, frames, valid & (residual < 1.9))
    replaced = series(flt, "Filled")[valid & (residual > 2.1)]
    assert replaced.size > 0 and np.all(replaced == 2)


def test_a_river_with_most_vectors_missing(pv, real_data, messages):
    path = str(real_data / "river-pyorc/ngwerere_masked.nc")
    with netCDF4.Dataset(path) as data:
        velocity = [data[name][:, ::-1].transpose(0, 2, 1) for name in ("v_x", "v_y")]
    flt = pv.FCTransport(Input=pv.PIVReader(FileNames=path))
    frames = np.ma.stack(velocity, axis=-1)
    frames, measured = frames.filled(0), ~frames.mask.any(axis=-1)
    # The ragged banks are left out. Half of the vectors within them are missing, and one simple
    # fill or another moves the trajectories' fields by about as much as the usual bounds.
    agree_with_trajectories(flt, fill_gaps(frames, measured), 124 / 30, ((25, 30), 10), (0, 36),
                            allowance=2, fluid=ndimage.binary_erosion(measured.any(axis=0)))
    pass_through_unchanged(flt, frames, measured)
    assert any("Frame 0 has no valid vector" in warning for warning in messages.warnings)
    masks = [field(flt, "vtkValidPointMask", t) for t in times(flt)[[0, 50, 51, 124]]]
    assert all(np.mean(mask != masks[0]) < 0.01 for mask in masks)


@pytest.mark.parametrize("name", ["example_data.h5", "example_data_HR.h5"])
def test_an_aorta_from_hdf5(pv, real_data, messages, name):
    path = str(real_data / "aorta-4dflownet" / name)
    with h5py.File(path) as data:
        frames, fluid = 1000 * np.stack([data[c] for c in "uvw"], axis=-1), data["mask"][0] >= 0.5
    reader = pv.PIVReader(FileNames=path, Axes="txyz", Columns="x[mm] y[mm] u[m/s] v[m/s]")
    flt = pv.FCTransport(Input=reader, Duration=0.03)
    centre = np.rint(ndimage.center_of_mass(fluid)).astype(int)
    agree_with_trajectories(flt, frames, 0.03, (centre, len(fluid) / 5), fluid=fluid)
    assert not messages.warnings


def test_pivview_netcdf(pv, real_data):
    path = str(real_data / "pivview/E00A1.nc")
    with netCDF4.Dataset(path) as data:
        velocity = [data["velocity"][..., c].transpose(0, 2, 1) for c in range(2)]
    flt = pv.FCTransport(Input=pv.PIVReader(FileNames=path), Duration=0.003)
    agree_with_trajectories(flt, 1000 * np.stack(velocity, axis=-1), 0.003, ((0, 14), 8))
