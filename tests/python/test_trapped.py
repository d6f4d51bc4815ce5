"""Trapped fluid with default settings, against exact solutions and walks in the exact flow.
`./run verify vortices` has all the diffusivities."""
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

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


def age_between_plates(across, length, diffusivity):
    """The steady age in a parabolic flow of peak speed 1, by finite differences, at nodes that are
    a unit apart along it. `across` are the middles of equal cells from wall to wall."""
    def second(count):
        return sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(count, count)).tolil()

    rows, h = 4 * length, across[1] - across[0]
    along, sideways = second(rows), second(across.size)
    along[-1, -1] = sideways[0, 0] = sideways[-1, -1] = -1
    upwind = sparse.diags([1.5, -2, 0.5], [0, -1, -2], shape=(rows, rows)).tolil()
    upwind[0, 0] = 1
    speed = 1 - ((across - across.mean()) / (across.size * h / 2)) ** 2
    matrix = (sparse.kron(4 * upwind, sparse.diags(speed))
              - diffusivity * sparse.kronsum(sideways / h**2, 16 * along))
    return spsolve(matrix.tocsc(), np.ones(matrix.shape[0])).reshape(rows, -1)[3::4]


@pytest.mark.parametrize("diffusivity", [0.01, 0.03, 0.3])
def test_the_age_beside_walls_that_are_not_halfway_between_nodes(fc, diffusivity):
    y, across = np.indices((61, 23))[1], 1.25 + (np.arange(200) + 0.5) / 10
    u = np.maximum(1 - ((y - 11.25) / 10) ** 2, 0)
    age = fc.Transport((u, 0 * u), dims="xy", spacing=1, fluid_mask=u > 0, mode="Residence Time",
                       diffusivity=diffusivity, duration=2000).at(2000)["ResidenceTime"][1:, 2:22]
    exact = np.array([np.interp(y[0, 2:22], across, row)
                      for row in age_between_plates(across, 60, diffusivity)])
    assert np.sqrt(np.mean((age - exact) ** 2)) < 0.05 * exact.mean()
