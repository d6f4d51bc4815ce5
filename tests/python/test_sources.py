"""xarray and PIV files, and the same results as in ParaView."""
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from pytest import approx

ROOT = Path(__file__).resolve().parents[2]
WAKE = sorted(ROOT.glob("sample_data/wake_piv/*.txt"))


def river(**more):
    """As pyorc has it, with y descending."""
    y, x = xr.DataArray(np.linspace(2, 0, 9), dims="y"), xr.DataArray(np.arange(31) / 10, dims="x")
    u = (1 + y + 0 * x).expand_dims(time=3)
    return xr.Dataset({"v_x": u, "v_y": 0 * u, **more}, {"time": [0.0, 5, 10], "y": y, "x": x})


def error_of(result):
    return abs(result.ResidenceTime - result.x / (1 + result.y)).max()


@pytest.mark.parametrize("order", [("time", "y", "x"), ("x", "y", "time")])
def test_a_dataset_gives_a_dataset(fc, order):
    data = river().transpose(*order)
    result = fc.Transport(data, mode="Residence Time").at(10)
    assert error_of(result) < 0.01 and result.time == 10 and "v_x" in result.attrs["Report"]
    assert result.ResidenceTime.dims == data.v_x.isel(time=0).dims
    assert np.array_equal(result.y, data.y)


def test_refinement_dates_and_masks(fc):
    data = river(keep=(river().y < 1.6) & (river().x >= 0))
    data["time"] = np.datetime64("2020-01-01") + np.timedelta64(5000, "ms") * np.arange(3)
    for mask in "keep", data.keep.T, data.y < 1.6, data.keep.values:
        run = fc.Transport(data, mode="Residence Time", refinement=2, fluid_mask=mask)
        result = run.at(10)
        assert list(run.times) == [0, 5, 10] and result.sizes["x"] == 61
        assert error_of(result.where(result.y < 1.55)) < 0.01
        assert not result.NodeKind.where(result.y > 1.7, 0).any()


def test_what_a_dataset_leaves_open(fc):
    data = river()
    with pytest.raises(fc.TransportError, match="uniform"):
        fc.Transport(data.assign_coords(x=data.x ** 2))
    with pytest.raises(ValueError, match="Rename"):
        fc.Transport(data.rename(x="lon"))
    with pytest.raises(ValueError, match="no coordinate x"):
        fc.Transport(data.drop_vars("x"))
    with pytest.raises(ValueError, match="other coordinates"):
        fc.Transport(data, fluid_mask=data.v_x.sortby("y"))
    with pytest.warns(fc.TransportWarning, match="chc"):
        fc.Transport(data.assign(chc=data.v_x))
    data.x.attrs["units"], data.v_x.attrs["units"] = "mm", "m/s"
    with pytest.warns(fc.TransportWarning, match="velocity_scale"):
        fc.Transport(data)


def test_units_are_compared_by_what_they_mean(fc):
    data = river(discharge=river().v_x.assign_attrs(units="kg/s"))
    data.x.attrs["units"] = data.y.attrs["units"] = "meters"
    data.v_x.attrs["units"] = "m s-1"
    assert fc.Transport(data).at(0).attrs["LengthUnit"] == "m"
    data.time.attrs["units"] = "hours since 2020-01-01"
    with pytest.warns(fc.TransportWarning, match="set time_scale, to 3600"):
        fc.Transport(data)
    data.v_x.attrs["units"] = "furlong/fortnight"
    with pytest.warns(fc.TransportWarning, match="velocity_scale"):
        fc.Transport(data)


def test_dimensions_keep_their_own_names(fc):
    data = river().rename(x="xc", y="row", time="frame")
    result = fc.Transport(data, mode="Residence Time", fluid_mask=data.row >= 0).at(10)
    assert error_of(result.rename(xc="x", row="y")) < 0.01 and result.frame == 10
    with pytest.raises(ValueError, match="Rename"):
        fc.Transport(data.rename(row="depth").assign_coords(
            depth=("depth", data.row.values, {"positive": "down"})))


def test_a_frame_of_piv_files(fc):
    series = fc.read_piv(WAKE[::-1], frame_interval=0.5, convert_units=False)
    rows = np.genfromtxt(WAKE[3])
    rows = rows[np.isfinite(rows[:, :4]).all(axis=1)]
    i, j = np.rint((rows[:, :2] - series.origin[:2]) / series.spacing[:2]).astype(int).T
    assert series.dims == "tyx" and list(series.times) == list(np.arange(16) / 2)
    assert series[3]["velocity"][j, i, :2] == approx(rows[:, 2:4])
    assert series[3]["vtkValidPointMask"].sum() == len(rows) and len(list(series)) == 16


def test_files_that_cannot_be_read(fc, tmp_path):
    with pytest.raises(OSError, match="é.txt"):
        fc.read_piv(tmp_path / "é.txt")
    (tmp_path / "é.txt").write_text("x y u v\n1 2 3")
    with pytest.raises(fc.TransportError, match="line 2"):
        fc.read_piv(tmp_path / "é.txt")


@pytest.mark.filterwarnings("ignore:Residence time is about")
def test_the_fields_are_the_plugins(fc, pv):
    from grids import field
    flt = pv.FCTransport(Input=pv.PIVReader(FileNames=list(map(str, WAKE))), Mode="Both",
                         ComputeFTLE=1)
    run = fc.Transport(fc.read_piv(WAKE), mode="Both", compute_ftle=True)
    assert list(run.times) == list(flt.TimestepValues)
    result = run.at(run.times[-1])
    for name in "Dye", "ResidenceTime", "FTLE", "NodeKind":
        assert np.array_equal(result[name].T, field(flt, name, run.times[-1])), name


def test_the_readmes_example(fc, capsys):
    example, = [code for code in re.findall(r"```python\n(.*?)```",
                                            (ROOT / "README.md").read_text("utf-8"), re.S)
                if "import fctransport" in code]
    exec(example, {})
    assert float(capsys.readouterr().out) == approx(2, abs=0.01)
