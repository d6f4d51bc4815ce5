"""The dissection case at its reduced size: the paper's grid, with a coarser lattice."""
import math

import pytest

SEPTUM_END = 20


@pytest.fixture(scope="module")
def metrics(reduced):
    return reduced("dissection", coarse_fields=1)


def test_the_flow_has_the_papers_numbers_and_loses_nothing(metrics):
    flow = metrics["flow"]
    diameter, viscosity = flow["inlet_diameter"], flow["viscosity"]
    assert 4 * flow["inflow"] / (math.pi * diameter * viscosity) == pytest.approx(900, rel=0.01)
    assert diameter * math.sqrt(2 * math.pi / viscosity) == pytest.approx(12, rel=0.01)
    assert flow["outflow"] == pytest.approx(flow["inflow"], rel=0.01)


@pytest.mark.parametrize("scheme, tolerance", [("Automatic", 1e-9), ("Bounded", 1e-3)])
def test_residence_time_is_highest_in_the_false_lumen(metrics, scheme, tolerance):
    ages = metrics["mean_residence_time"][scheme]
    assert ages["false_lumen"] > 1.5 * max(ages["true_lumen"], ages["beyond_septum"])
    # No new blood can reach the dead end in so few beats, so its age is the run's.
    assert ages["false_lumen_in_graft"] == pytest.approx(metrics["time"], rel=tolerance)


def test_the_two_schemes_agree_on_each_regions_mean(metrics):
    """Bounded mixes filaments that are thinner than a cell, but that changes a mean little."""
    ages = metrics["mean_residence_time"]
    assert ages["Bounded"] == pytest.approx(ages["Automatic"], rel=0.05)


def test_dye_enters_the_false_lumen_round_the_free_end(metrics):
    for run in metrics["dye"]:
        assert run["first_seen_at_x"] > SEPTUM_END - 0.25
        assert SEPTUM_END - 5 < run["deepest_x"] < SEPTUM_END - 1
        assert run["most_in_graft"] < 1e-6


def test_no_dye_crosses_the_moving_septum(metrics):
    plugged = metrics["plugged"]
    assert plugged["nodes_crossed_by_septum"] > 100
    assert plugged["mean_dye_in_true_lumen"] > 0.5
    assert plugged["most_dye_in_false_lumen"] == 0
