"""The stored cavity's mean age after 40 s, with default settings."""
import pytest

import trapped


def test_without_diffusion_it_is_as_old_as_the_run(pv):
    assert trapped.cavity_age(pv, 0) >= 0.98 * 40


def test_with_a_weak_one_it_is_that_of_fine_finite_volumes(pv, scripts):
    """Those on a grid 8 times as fine are within 0.4% of those on one 16 times as fine."""
    from cavity_reference import cavity_mean
    from study import field_at
    expected = cavity_mean(field_at(trapped.open_cavity(pv)[0], 0), 0.005, 40, 8)[-1]
    assert trapped.cavity_age(pv, 0.005) == pytest.approx(expected, rel=0.03)
