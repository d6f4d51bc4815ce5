"""Each example runs cleanly, and what it writes shows the right thing."""
import subprocess

import numpy as np
import pytest
from pytest import approx

from examples.pictures import data_of, frame_count, is_coloured, pixels, viridis_value
from grids import field, times

STREAM = 12.5  # mm/s, into the wake's box, which is 143 mm long


@pytest.fixture
def example(launch, tmp_path):
    def run(name):
        done = launch("pvpython", name, tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout
    return run


def test_dye_from_piv_travels_with_the_stream(example, tmp_path):
    example("dye_from_piv")
    path = tmp_path / "dye_from_piv.gif"
    assert frame_count(path) == 24
    # Frame 1 is at 3/16 of the 5.02 s period. The top dye passes well clear of the cylinder.
    upper = is_coloured(data_of(pixels(path, 1)))[:160]
    columns = np.flatnonzero(upper.any(axis=0))
    assert np.ptp(columns) * 142 / upper.shape[1] == approx(4 + STREAM * 0.94, rel=0.2)
    assert is_coloured(data_of(pixels(tmp_path / "dye_from_piv.png")))[:, -5].any()


def test_the_residence_time_map_reads_true_in_the_free_stream(example, tmp_path):
    example("residence_time_map")
    data = data_of(pixels(tmp_path / "residence_time_map.png"))
    # A quarter along the box, near its edge. The colours end at 14.9 s.
    assert 14.9 * viridis_value(data[30, data.shape[1] // 4]) == approx(143 / 4 / STREAM, rel=0.1)
    assert data.min(axis=2).max() < 200  # no white shows through, round the cylinder


def test_the_washout_curve_starts_at_the_area_of_the_box_and_falls(example, tmp_path):
    example("washout_curve")
    mass = np.genfromtxt(tmp_path / "washout_curve.csv", delimiter=",", names=True)["DyeMass"]
    assert mass[0] == approx(18 * 16)
    assert np.diff(mass).max() < 0.01 * mass[0] and mass[-1] < mass[0] / 4
    assert (pixels(tmp_path / "washout_curve.png")[40:400, 100:700].max(axis=2) < 80).sum() > 500


def test_the_volume_shows_dye_along_the_pipe(example, tmp_path):
    example("volume_rendering")
    inked = is_coloured(pixels(tmp_path / "volume_rendering.png")[50:600])
    assert inked.any(axis=0).mean() > 0.5 and inked.mean() < 0.3


def test_the_saved_series_has_each_time_with_its_own_field(example, pv, tmp_path):
    example("save_series")
    saved = pv.PVDReader(FileName=str(tmp_path / "wake_fields.pvd"))
    assert len(times(saved)) == 32
    for time in times(saved)[[0, 5, 20]]:
        # Fluid at the outlet has been there from the start.
        assert field(saved, "ResidenceTime", time)[-10, 36] == approx(time, abs=1e-3)
        assert field(saved, "Dye", time).max() == 1


def test_plain_vtk_gives_the_age_in_a_channel(example):
    x, y, computed, _ = np.loadtxt(example("plain_vtk").splitlines()[1:]).T
    assert computed == approx(x / (1 - y**2), rel=0.025)


def test_the_c_program_brings_the_spot_back(build):
    said = subprocess.run([build / "tests/example_rotation"], check=True, capture_output=True)
    assert float(said.stdout.split()[-1]) < 1e-4
