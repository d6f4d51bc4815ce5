"""The cavity case at its reduced size: the paper's grid, with a coarser lattice and a short run."""
import pytest

FLOW_RATE = 77.1 * 0.5


@pytest.fixture(scope="module")
def metrics(reduced):
    return reduced("cavity")


def longest_run(metrics, diffusivity):
    return max((run for run in metrics["runs"] if run["D"] == diffusivity),
               key=lambda run: run["length"])


def test_the_flow_is_steady_and_all_of_it_leaves(metrics):
    assert metrics["flow"]["inflow"] == pytest.approx(FLOW_RATE, rel=0.01)
    assert metrics["flow"]["outflow"] == pytest.approx(metrics["flow"]["inflow"], rel=0.01)
    assert metrics["flow"]["unsteadiness"] < 1e-3


def test_areas_and_the_flow_through_time_are_the_papers(metrics):
    run = longest_run(metrics, 0)
    assert run["cavity"]["area"] == pytest.approx(4)
    # The domain ends at the first and last nodes, half a cell inside the channel's ends.
    assert run["full"]["area"] == pytest.approx(6.5 - 0.5 / 16)
    assert run["full"]["RT2"] == pytest.approx(6.5 / FLOW_RATE, rel=0.01)
    assert run["full"]["RT2"] == pytest.approx(0.17, rel=0.03)


def test_the_channel_adds_its_own_transit_time_to_the_total(metrics):
    """Parabolic flow has a mean age of L / U times 1/2 or more, and far less than the cavity's."""
    run = longest_run(metrics, 0)
    channel = (run["full"]["total"] - run["cavity"]["total"]) / 2.5
    assert 0.5 * 5 / 77.1 < channel < 0.05 * run["cavity"]["RT1"]


def test_the_cavity_ages_as_the_finite_volume_solution_does(metrics):
    """The grid does not resolve the layer at the opening, which is why the bound is wide."""
    run = longest_run(metrics, 5e-3)
    expected = metrics["reference_cavity_RT1"][str(run["length"])]
    assert run["cavity"]["RT1"] == pytest.approx(expected, rel=0.1)


def test_diffusion_lets_more_in(metrics):
    still, diffusing = longest_run(metrics, 0), longest_run(metrics, 5e-3)
    assert diffusing["cavity"]["RT1"] < still["cavity"]["RT1"] <= still["length"] - 0.5
    trapped = {row["D"]: row["mean"] for row in metrics["dye_in_cavity"] if row["time"] > 3}
    assert trapped[5e-3] > trapped[0]
