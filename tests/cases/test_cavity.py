"""The cavity case at its reduced size: the paper's grid, with a coarser lattice and a short run."""
import numpy as np
import pytest

import trapped
from domains import near
from grids import field, table

FLOW_RATE = 77.1 * 0.5


@pytest.fixture(scope="module")
def metrics(reduced):
    return reduced("cavity", coarse_fields=2)


def last(rows, scheme, diffusivity=0):
    """The latest row of one run."""
    return [row for row in rows if (row["scheme"], row["D"]) == (scheme, diffusivity)][-1]


def test_the_flow_is_steady_and_all_of_it_leaves(metrics):
    assert metrics["flow"]["inflow"] == pytest.approx(FLOW_RATE, rel=0.01)
    assert metrics["flow"]["outflow"] == pytest.approx(metrics["flow"]["inflow"], rel=0.01)
    assert metrics["flow"]["unsteadiness"] < 1e-3


def test_areas_and_the_flow_through_time_are_the_papers(metrics):
    run = last(metrics["runs"], "Automatic")
    assert run["cavity"]["area"] == pytest.approx(4)
    # The domain ends at the first and last nodes, half a cell inside the channel's ends.
    assert run["full"]["area"] == pytest.approx(6.5 - 0.5 / 16)
    assert run["full"]["RT2"] == pytest.approx(6.5 / FLOW_RATE, rel=0.01)
    assert run["full"]["RT2"] == pytest.approx(0.17, rel=0.03)


def test_the_cavitys_rt2_is_that_of_the_flow_down_through_its_opening(pv, metrics, out):
    """Within two cells of outflow, inflow may be left out, as it would be on a staircase."""
    flow = pv.PVDReader(FileName=str(out / "flow/cavity.pvd"))
    columns, rows = (np.unique(indices) for indices in np.nonzero(field(flow, "Cavity")))
    down = -field(flow, "velocity")[columns, rows[-1]:rows[-1] + 2, 1].mean(axis=1) / 16
    least, most = down[~near(down < 0, 2)].sum(), down[down > 0].sum()
    assert 4 / most <= last(metrics["runs"], "Automatic")["cavity"]["RT2"] <= 4 / least
    assert metrics["reference_cavity_RT2"]["16"]["by_height"]["0"] == pytest.approx(4 / most)


def test_the_channel_adds_its_own_transit_time_to_the_total(metrics):
    """In units of L / U, the mean age is 1/2 in plug flow and 0.84 in parabolic flow, on 8 rows."""
    run = last(metrics["runs"], "Automatic")
    channel = (run["full"]["total"] - run["cavity"]["total"]) / 2.5
    assert 0.5 < channel / (5 / 77.1) < 0.84


def test_closed_streamlines_keep_their_fluid_and_let_no_dye_in(metrics):
    """RT1 is a mean over the last second. The sliver at the opening is 1% of the cavity."""
    run = last(metrics["runs"], "Automatic")
    assert run["cavity"]["RT1"] == pytest.approx(run["length"] - 0.5, rel=0.01)
    assert last(metrics["dye_in_cavity"], "Automatic")["mean"] < 0.01


def test_the_check_finds_how_far_bounded_is_from_that(metrics):
    """RT1 is half a second behind the check, and the error is still growing."""
    run = last(metrics["runs"], "Bounded")
    error = 1 - run["cavity"]["RT1"] / (run["length"] - 0.5)
    assert last(metrics["checks"], "Bounded")["PathlineDifference"] == pytest.approx(error, rel=0.2)


@pytest.fixture
def error(pv, scripts):
    """That of the stored cavity's mean age at 3 s, against finite volumes eight times as fine."""
    from cavity_reference import cavity_mean
    from study import field_at
    flow, settings = trapped.open_cavity(pv)

    def against_finite_volumes(diffusivity, refinements):
        expected = cavity_mean(field_at(flow, 0), diffusivity, 3, 8)[-1]
        for refinement in refinements:
            flt = pv.FCTransport(Input=flow, **{**settings, "Duration": 3}, OutputSteps=1,
                                 Scheme="Bounded", Courant=0.8, CheckResult=0,
                                 Diffusivity=diffusivity, Refinement=refinement)
            rows = table(pv.FCRegionMetrics(Input=flt, RegionMask="Cavity"))
            yield abs(rows["MeanResidenceTime"][-1] / expected - 1)
    return against_finite_volumes


def test_the_cavity_ages_as_finite_volumes_say_where_diffusion_is_resolved(error):
    """The layer at the opening is about √(D L / U) thick: with D = 0.05, over half a cell."""
    assert next(error(0.05, [1])) < 0.01


def test_refinement_brings_it_closer_where_diffusion_is_not_resolved(error):
    coarse, fine = error(0.005, [1, 2])
    assert fine < coarse / 2


def test_diffusion_lets_as_much_in_as_finite_volumes_say(metrics):
    still, diffusing = (last(metrics["runs"], "Automatic", d) for d in (0, 5e-3))
    expected = metrics["reference_cavity_RT1"][str(diffusing["length"])]
    assert diffusing["cavity"]["RT1"] == pytest.approx(expected, rel=0.03)
    assert diffusing["cavity"]["RT1"] < still["cavity"]["RT1"] <= still["length"] - 0.5
    still, diffusing = (last(metrics["dye_in_cavity"], "Automatic", d) for d in (0, 5e-3))
    assert diffusing["mean"] > still["mean"]
