"""With Pathlines, dye is the share of each cell that it fills, and walks leave no speckle."""
import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import label
from scipy.special import erfc

# A cell has up to 80 paths, of which the last 64 are at different distances along each axis.
ONE_PATH = 1 / 64


def nodes(*shape):
    return np.meshgrid(*(np.arange(float(n)) for n in shape), indexing="ij")


def dye(fc, velocity, duration, **options):
    return fc.Transport(velocity, dims="xyz"[:len(velocity)], spacing=1, duration=duration,
                        scheme="Pathlines", **options).at(duration)["Dye"]


@pytest.mark.parametrize("shape", [(30,), (30, 9), (30, 7, 6)])
@pytest.mark.parametrize("time", [11.2, 17.83])
def test_a_front_fills_its_share_of_a_cell(fc, shape, time):
    x, *others = nodes(*shape)
    found = dye(fc, (1 + 0 * x, *(0 * y for y in others)), time, dye_source="Whole Inflow")
    inner = (slice(1, -1),) * len(shape)
    assert found[inner] == approx(np.clip(time - x + 0.5, 0, 1)[inner], abs=ONE_PATH)


def test_a_puff_has_its_area_and_a_smooth_rim(fc):
    x, y = nodes(50, 40)
    found = dye(fc, (1 + 0 * x, 0.4 + 0 * x), 25, injection_points=[(9.3, 10.6, 0)],
                injection_radius=5.2, injection_duration=1e-6)
    fine = np.linspace(-0.495, 0.495, 100)
    exact = (np.hypot((x - 34.3)[..., None, None] + fine[:, None],
                      (y - 20.6)[..., None, None] + fine) < 5.2).mean(axis=(2, 3))
    assert np.abs(found - exact).max() < 0.05
    assert found.sum() == approx(np.pi * 5.2**2, rel=0.005)


@pytest.mark.parametrize("tilt, height", [(0, 0), (0, 0.4), (0.02, 0.2), (0.11, -0.3)])
@pytest.mark.parametrize("factor", [16, 50])
def test_a_filament_far_thinner_than_a_cell_stays_whole(fc, tilt, height, factor):
    """The stream speeds up by the factor, and carries a flow of 2 of dye."""
    x, y = nodes(150, 45)
    speed = 1 + (factor - 1) * (1 + np.tanh((x - 50) / 9)) / 2
    gain = (factor - 1) / 18 / np.cosh((x - 50) / 9) ** 2
    found = dye(fc, (speed, tilt * speed - (y - 18 - height - tilt * x) * gain), 70,
                injection_points=[(5, 18, 0)], injection_radius=1)
    assert label(found > 0.4 / factor, np.ones((3, 3)))[1] == 1
    # About ten of a cell's paths meet it, so one more or less is a tenth.
    flow = (found * speed).sum(axis=1)[10:]
    assert flow.mean() == approx(2, rel=0.1) and flow.min() > 1


def test_walks_give_a_smooth_layer(fc):
    """Dye fills half of a stream that does not end, and diffuses across it."""
    x, y = nodes(40, 31)
    found = dye(fc, (1 + 0 * x, 0 * x), 60, dye_source="None", initial_dye=np.clip(15.5 - y, 0, 1),
                diffusivity=0.05, boundaries=["Periodic"] * 2 + ["Wall"] * 4)
    errors = found - erfc((y - 15) / np.sqrt(4 * 0.05 * 60)) / 2
    assert np.abs(errors).max() < 0.03 and np.abs(np.diff(found, axis=0)).mean() < 0.005
