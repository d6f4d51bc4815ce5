"""Trapped fluid with default settings, against exact solutions and walks in the exact flow.
`./run verify vortices` has all the diffusivities."""
from dataclasses import replace

import pytest

from eddies import EDDIES
from vortices import VORTICES


@pytest.fixture
def program(build):
    return build / "tests/verify/walk_vortex"


@pytest.mark.parametrize("name", EDDIES)
def test_closed_streamlines_keep_their_fluid_and_let_no_dye_in(fc, program, name):
    eddy = EDDIES[name](program)
    age, dye = eddy.age_and_dye(fc, threads=1)
    assert age[eddy.closed].mean() >= 0.98
    assert dye[eddy.within].mean() <= 0.02
    assert dye[1].max() > 0.99  # next to the inflow


@pytest.mark.parametrize("name, diffusivity, walks", [
    ("round", 1e-6, 64), ("oval, oscillating", 1e-3, 256), ("oval", 1, 512)])
def test_a_vortex_ages_as_walks_in_the_exact_flow_do(fc, program, name, diffusivity, walks):
    """The reference's own noise is under 2% at a node, and counts as error."""
    vortex = VORTICES[name]
    nodes = vortex.trapped(program)
    exact, _ = vortex.walk(program, nodes, diffusivity, walks)
    mean, single, _ = vortex.errors(fc, nodes, diffusivity, exact, threads=1)
    assert abs(mean) < 0.03 and single < 0.05


@pytest.mark.parametrize("diffusivity", [1e-5, 1e-4, 1e-3])
def test_it_does_so_at_an_earlier_time_of_a_series_too(fc, program, diffusivity):
    vortex = replace(VORTICES["oval, oscillating"], duration=766.5)
    nodes = vortex.trapped(program)
    exact, _ = vortex.walk(program, nodes, diffusivity, 128)
    mean, single, _ = vortex.errors(fc, nodes, diffusivity, exact, cycles=25, threads=1)
    assert abs(mean) < 0.03 and single < 0.05
