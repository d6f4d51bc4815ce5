"""A name means the same to PIV Reader, to the filter on plain arrays, and in an xarray Dataset."""
import importlib
import sys

import numpy as np
import pytest
import xarray as xr

from grids import field, image, output
from vector_files import SHAPE, U, V, W, X, Y, assert_field, write_mat, write_netcdf

COMPONENTS = [
    "u v", "Vx Vy", "u_x u_y", "vel_x vel_y", "Velocity_X Velocity_Y", "x_velocity y_velocity",
    "u_velocity v_velocity", "velocity_u velocity_v", "uvel vvel", "velocity_0 velocity_1", "u1 u2",
    "U_0 U_1", "UMean_x UMean_y", "u_mean v_mean", "avg_u avg_v", "uo vo", "ua va", "u10 v10",
    "eastward_wind northward_wind", "x_wind y_wind"]
GRID = {"x": ("x", X[:, 0]), "y": ("y", Y[0])}
DECOYS = {"u_std": W, "pressure": 2 * W, "vorticity_x": W, "vorticity_y": 3 * W}


@pytest.fixture
def fc(build, loaded):
    sys.path.append(str(build / "lib/python3/dist-packages"))
    yield importlib.import_module("fctransport._transport")
    sys.path.pop()


def table(path, **columns):
    columns = {"x": X, "y": Y, **columns}
    np.savetxt(path, np.column_stack([c.ravel() for c in columns.values()]), delimiter=",",
               header=",".join(columns), comments="")
    return str(path)


def on_image(store, **arrays):
    return store.steady(image(SHAPE, (2, 3), (10, 20), **arrays))


def assert_filter_takes(pv, source):
    used = field(pv.FCTransport(Input=source), "TransportVelocity")
    np.testing.assert_allclose(used[..., :2], np.stack([U, V], -1), 1e-6)


def assert_package_takes(fc, dataset):
    used = fc.Transport(dataset).at(0).TransportVelocity
    np.testing.assert_allclose(used[..., :2], np.stack([U, V], -1), 1e-6)


@pytest.mark.parametrize("names", COMPONENTS)
def test_components_by_every_way_in(pv, fc, store, tmp_path, messages, names):
    arrays = {**DECOYS, **dict(zip(names.split()[::-1], (V, U)))}
    path = write_netcdf(tmp_path / "a.nc", **GRID, **{n: ("x y", a) for n, a in arrays.items()})
    assert_field(pv.PIVReader(FileNames=path))
    assert_field(pv.PIVReader(FileNames=table(tmp_path / "a.csv", **arrays)))
    assert_field(pv.PIVReader(FileNames=write_mat(tmp_path / "a.mat", x=X, y=Y, **arrays)))
    assert_filter_takes(pv, on_image(store, **arrays))
    assert_package_takes(fc, xr.load_dataset(path))
    assert messages.warnings == []


@pytest.mark.parametrize("name", ["velocity", "U", "uv", "UMean", "fluid_velocity"])
def test_a_vector_by_both_ways_in(pv, store, tmp_path, name):
    path = write_netcdf(tmp_path / "a.nc", **GRID, vorticity=("x y comp", np.stack([W, W], -1)),
                        **{name: ("x y comp", np.stack([U, V], -1))})
    assert_field(pv.PIVReader(FileNames=path))
    assert_filter_takes(pv, on_image(store, vorticity=(W, W, W), **{name: (U, V, 0 * W)}))


def test_attributes_name_the_components_and_the_axes(pv, fc, tmp_path):
    path = write_netcdf(
        tmp_path / "a.nc", i=("i", X[:, 0], {"axis": "X"}), j=("j", Y[0], {"axis": "Y"}),
        a=("i j", V, {"standard_name": "northward_sea_water_velocity"}),
        b=("i j", U, {"standard_name": "eastward_sea_water_velocity"}),
        c=("i j", W, {"standard_name": "surface_downward_eastward_stress"}))
    assert_field(pv.PIVReader(FileNames=path))
    assert_package_takes(fc, xr.load_dataset(path))


def test_a_wind_beside_a_current_is_asked_about(pv, fc, store, tmp_path, messages):
    arrays = {"uo": U, "vo": V, "u10": W, "v10": W}
    path = write_netcdf(tmp_path / "a.nc", **GRID, **{n: ("x y", a) for n, a in arrays.items()})
    for source in pv.PIVReader(FileNames=path), pv.FCTransport(Input=on_image(store, **arrays)):
        assert output(source).GetNumberOfPoints() == 0
        assert "Both" in messages.take_errors()[0]
    with pytest.raises(ValueError, match="Both"):
        fc.Transport(xr.load_dataset(path))


def test_a_displacement_is_the_velocity_only_in_a_file_of_vectors(pv, store, tmp_path, messages):
    assert_field(pv.PIVReader(FileNames=table(tmp_path / "a.csv", dx=U, dy=V)))
    output(pv.FCTransport(Input=on_image(store, dx=U, dy=V)))
    assert "No velocity was found" in messages.take_errors()[0]


def test_plain_names_and_vectors_rank_above_the_others(pv, store, messages):
    assert_filter_takes(pv, on_image(store, u1=W, u2=W, u3=W, vx=U, vy=V))
    assert messages.warnings == []
    assert_filter_takes(pv, on_image(store, v1=W, v2=W, data=(U, V, 0 * W)))
    assert 'Is the velocity "data" or "v1"' in messages.warnings[0]
