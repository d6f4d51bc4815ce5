"""The Fontan case at its reduced size, 10 cells across each vessel."""
import numpy as np
import pytest
from scipy import ndimage

import trapped
from grids import field
from trajectories import Flow, change_over_a_cell


@pytest.fixture(scope="module")
def metrics(reduced):
    return reduced("fontan", coarse_fields=2)


def test_three_litres_a_minute_go_in_and_out(metrics):
    assert metrics["flow"]["inflow"] == pytest.approx(3000 / 60, rel=0.01)
    assert metrics["flow"]["outflow"] == pytest.approx(metrics["flow"]["inflow"], rel=0.01)


@pytest.mark.parametrize("scheme", ["Automatic", "Bounded"])
def test_residence_time_peaks_between_the_streams(metrics, scheme):
    age = metrics["residence_time"][scheme]
    assert abs(age["oldest_section_x"]) < 1  # the axes of the veins
    assert age["means"]["between_veins"] > 2 * age["means"]["elsewhere"]


@pytest.fixture
def flow(pv, metrics, out):
    return pv.PVDReader(FileName=str(out / "flow/fontan.pvd"))


def age_after(time, pv, flow, **settings):
    flt = pv.FCTransport(Input=flow, **{**trapped.open_fontan(pv)[1], "Duration": time}, **settings)
    return field(flt, "ResidenceTime", time)


def test_residence_time_agrees_with_backward_trajectories(pv, metrics, flow):
    """Bounded must have its contours within half a cell, which is all that a grid can tell. The
    default is held to 1%, so only on paths that keep out of the cells at a wall: the spline has the
    wall on the solid's nodes, and the flow had it halfway."""
    # The z walls are a still layer, and a cell is 0.1 cm.
    walls = [(0, 0), (0, 0), (1, 1)]
    traced = Flow(np.pad(field(flow, "velocity") / 0.1, walls + [(0, 0)])[None], no_slip=True,
                  fluid=np.pad(field(flow, "FluidMask") != 0, walls), order=3)
    depth = ndimage.distance_transform_edt(traced.fluid)
    paths = traced.trace(1, int(2 * traced.top_speed),
                         lambda at: ndimage.map_coordinates(depth, at, order=1, mode="nearest") < 2)
    exact, met_a_wall, clear = (values[..., 1:-1] for values in paths)
    inner = clear & (met_a_wall == 0) & (exact > 0)
    assert clear.sum() > traced.fluid.sum() / 2 and inner.sum() > traced.fluid.sum() / 10
    bounded = age_after(1, pv, flow, Scheme="Bounded", CheckResult=0)
    assert np.abs(bounded - exact)[clear].mean() <= 0.5 * change_over_a_cell(exact, clear)
    assert np.abs(age_after(1, pv, flow) - exact)[inner].mean() <= 0.01 * exact[inner].mean()
    ages = metrics["residence_time"]
    assert (ages["Automatic"]["median_difference_from_traced"]
            < ages["Bounded"]["median_difference_from_traced"] / 2)


def test_the_outflows_age_settles_at_no_more_than_the_volume_over_the_flow_rate(pv, flow):
    """Trapped fluid lowers it, and so do the outlets' nodes, which miss the old fluid at the walls.
    Ten seconds are thirty passages."""
    leaving = np.abs(field(flow, "velocity")[[0, -1], ..., 0])
    turnover = 0.1 * np.count_nonzero(field(flow, "FluidMask")) / leaving.sum()
    early, late = (np.average(age_after(t, pv, flow)[[0, -1]], weights=leaving) for t in (10, 20))
    assert late == pytest.approx(early, rel=0.01)
    assert 0.8 * turnover < late <= turnover


def test_the_near_lung_gets_the_dye_and_diffusion_sends_some_across(metrics):
    still, diffusing = (run["far_share_at_end"] for run in metrics["dye"])
    assert 0 <= min(metrics["far_share_by_default"], still)
    assert max(metrics["far_share_by_default"], still) < diffusing < 0.1


def test_dye_in_is_dye_out_plus_dye_held_on_the_papers_grid(build, scripts, metrics, out):
    """The sums are over the nodes, so they balance better than on the reduced grid."""
    import fontan
    from study import Study
    study = Study(build, out, full=True, stored=True, threads=0)
    budget = fontan.follow_dye(study, study.flow("fontan", {})[0], 0.1, 0.5)
    assert budget.near_lung[-1] > 0.3 * budget.entered[-1]
    worst = abs(budget.imbalance[budget.times[1:] >= 0.1]).max()
    assert worst < 0.02 and worst < metrics["dye"][1]["worst_imbalance"]
    for run in metrics["dye"]:
        assert 0 < run["near_lung"] + run["far_lung"] < run["entered"] > run["held"] > 0
