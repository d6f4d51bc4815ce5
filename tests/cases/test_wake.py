"""The cylinder wake at its reduced size, and its PIV-style copy."""
import numpy as np
import pytest


@pytest.fixture(scope="module")
def metrics(reduced):
    return reduced("wake")


def test_the_wake_sheds_at_the_measured_frequency(metrics):
    """Roshko's law is for an open stream. The box, 12 diameters wide, adds a few per cent."""
    assert metrics["flow"]["strouhal"] == pytest.approx(0.212 * (1 - 21.2 / 150), rel=0.05)


@pytest.mark.parametrize("scheme", ["Pathlines", "Bounded"])
def test_noise_and_gaps_barely_change_the_residence_time(metrics, scheme):
    """By no more than the noise is of the stream's speed."""
    ages = metrics["residence_time"][scheme]
    assert ages["piv"]["mean"] == pytest.approx(ages["flow"]["mean"], rel=0.02)


def test_the_two_schemes_agree_where_no_fluid_is_trapped(metrics):
    ages = metrics["residence_time"]
    assert ages["Bounded"]["flow"]["mean"] == pytest.approx(ages["Pathlines"]["flow"]["mean"],
                                                            rel=0.01)


def test_the_stored_piv_copy_has_the_stated_faults(samples):
    paths = sorted((samples / "wake_piv").glob("*.txt"))
    assert all(path.read_text().startswith("# Simulated") for path in paths)
    x, y, u, _ = np.array([np.loadtxt(path, skiprows=3) for path in paths]).transpose(2, 0, 1)
    assert np.isnan(u[np.hypot(x, y) < 5]).all()
    assert np.isnan(u[np.hypot(x, y) > 8]).mean() == pytest.approx(0.02, rel=0.2)
    # Upstream the flow is all but steady, so what varies there is the noise.
    upstream = u[:, x[0] < -18]
    assert np.sqrt(np.nanvar(upstream, axis=0, ddof=1).mean()) == pytest.approx(2.5e-4, rel=0.1)
