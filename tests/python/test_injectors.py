"""An injector dyes the fluid in its ball that is joined to it there. The fluid is at rest,
so that is all the dye there is."""
import numpy as np
import pytest
from scipy.ndimage import binary_dilation

pytestmark = [pytest.mark.parametrize("scheme", ["Bounded", "Pathlines"]),
              pytest.mark.filterwarnings("ignore")]
X, Y = np.indices((32, 28))


def dye(fc, scheme, fluid, points, radius, **options):
    shape = fluid.shape
    options.setdefault("boundaries", ["Wall"] * 6)
    if "times" not in options:
        options.update(dims="xyz"[:fluid.ndim], duration=1)
    dims = len(options["dims"].lstrip("t"))
    options.setdefault("spacing", [1] * dims)
    velocity = [np.zeros(shape)] * dims
    run = fc.Transport(velocity, scheme=scheme, mode="Dye", fluid_mask=fluid,
                       injection_points=points, injection_radius=radius, **options)
    return run.at(run.times[-1])


def assert_dyes(found, wanted, side):
    """Paths give a cell on the sphere the share of it that is inside, so next to `wanted` there may
    be some dye, if that is on its `side` of the wall."""
    fringe = binary_dilation(wanted, np.ones([3] * wanted.ndim)) & side
    assert wanted.sum() > 10
    assert found[wanted].min() > 0.3 and found[wanted].mean() > 0.8
    assert np.abs(found[~fringe]).max() < 1e-6


@pytest.mark.parametrize("beyond", [X - 16, X + Y - 30], ids=["straight", "diagonal"])
def test_a_thin_wall_shields_the_fluid_behind_it(fc, scheme, beyond):
    found = dye(fc, scheme, beyond != 0, [(14.2, 13.9, 0)], 5)["Dye"]
    assert_dyes(found, (np.hypot(X - 14.2, Y - 13.9) < 5) & (beyond < 0), beyond < 0)


def test_dye_goes_round_a_wall_that_ends_in_the_ball_and_no_other(fc, scheme):
    ball = np.hypot(X - 14.2, Y - 13.9) < 5
    short, long = ((X != 16) | (Y > end) for end in (15, 21))
    assert_dyes(dye(fc, scheme, short, [(14.2, 13.9, 0)], 5)["Dye"], ball & short, short)
    assert_dyes(dye(fc, scheme, long, [(14.2, 13.9, 0)], 5)["Dye"], ball & (X < 16), X < 16)


def test_overlapping_injectors_keep_to_their_own_sides(fc, scheme):
    fields = dye(fc, scheme, X != 16, [(14.2, 14, 0), (17.3, 14, 0)], 5, separate_dyes=True)
    assert_dyes(fields["Dye_0"], (np.hypot(X - 14.2, Y - 14) < 5) & (X < 16), X < 16)
    assert_dyes(fields["Dye_1"], (np.hypot(X - 17.3, Y - 14) < 5) & (X > 16), X > 16)


def test_a_ball_reaches_across_a_periodic_side_up_to_a_wall(fc, scheme):
    found = dye(fc, scheme, X != 29, [(0.8, 14, 0)], 6,
                boundaries=["Periodic"] * 2 + ["Wall"] * 4)["Dye"]
    x = (X + 16) % 32 - 16
    assert_dyes(found, (np.hypot(x - 0.8, Y - 14) < 6) & (x > -3), x > -3)


def test_in_three_dimensions_with_unequal_spacings(fc, scheme):
    i, j, k = np.indices((16, 14, 24))
    beyond = i + j + k - 29
    found = dye(fc, scheme, beyond != 0, [(7.1, 8.9, 6.1)], 4, spacing=(1, 1.25, 0.5))["Dye"]
    ball = np.linalg.norm([i - 7.1, 1.25 * j - 8.9, 0.5 * k - 6.1], axis=0) < 4
    assert_dyes(found, ball & (beyond < 0), beyond < 0)


def test_a_wall_shields_from_when_it_closes(fc, scheme):
    fluid = np.array([(X != 16) | (abs(Y - 14) < 2), X != 16, X != 16, X != 16])
    ball = np.hypot(X - 14.2, Y - 13.9) < 5
    early, late = (dye(fc, scheme, fluid, [(14.2, 13.9, 0)], 5, dims="txy", times=range(4),
                       injection_start=start)["Dye"] for start in (0, 1.5))
    assert_dyes(early, ball & (X != 16), X != 16)
    assert_dyes(late, ball & (X < 16), X < 16)


@pytest.mark.parametrize("beyond", [X - 16, X + Y - 30], ids=["straight", "diagonal"])
def test_nor_does_dye_diffuse_through_it(fc, scheme, beyond):
    found = dye(fc, scheme, beyond != 0, [(14.2, 13.9, 0)], 3, diffusivity=2)["Dye"]
    near = np.hypot(X - 14.2, Y - 13.9) < 4.5
    assert found[near & (beyond < 0)].min() > 0.1
    assert np.abs(found[beyond > 0]).max() < 1e-6
