"""Single precision: when it is chosen, and that it keeps what a long or diffusive run needs."""
import numpy as np
import pytest
from scipy.special import erfc

from grids import coordinates, field, image, output, report
from problems import ball


def is_single(values):
    return np.array_equal(values, np.float32(values))


def drifting(store, contrast=1.0, offset=0.0, shape=(40, 4), **settings):
    x, *_ = coordinates(shape)
    data = image(x.shape, velocity=(1.0, 0.0), c=offset + contrast * ball([x], [12], 3, 0, 0))
    return store.pv.FCTransport(Input=store.steady(data), DyeSource="None", InitialDye="c",
                                **{"Duration": 5, **settings})


@pytest.mark.parametrize("settings, single, reason", [
    ({}, True, None),
    ({"Precision": "Double"}, False, None),
    ({"Scheme": "Spectral"}, False, None),
    ({"Duration": 1e5}, False, "very long"),
    ({"Duration": 1e5, "Precision": "Single"}, True, None),
    ({"contrast": 1e-30}, False, "very large or small"),
    ({"shape": (40,)}, False, "one dimension"),
    ({"shape": (40,), "Diffusivity": 100}, True, None),
    ({"contrast": 0.1, "offset": 300}, False, "varies very little")])
def test_automatic_is_single_unless_it_says_why_not(store, settings, single, reason):
    flt = drifting(store, **settings)
    dye = field(flt, "Dye", 5)
    assert dye.dtype == np.float64 and is_single(dye) == single
    said = report(flt, 5).get("Precision")
    assert reason in said if reason else said is None


def test_single_refuses_numbers_that_it_cannot_hold(store, messages):
    output(drifting(store, contrast=1e-30, Precision="Single"), 5)
    error, = messages.take_errors()
    assert "Initial Dye" in error and "Double" in error


def test_age_keeps_time_in_a_long_run(store):
    """Adding the step to a single-precision age 200,000 times would lose or gain 0.1%."""
    x, = coordinates((12,))
    flt = store.pv.FCTransport(Input=store.steady(image(x.shape, velocity=(0.3, 0.0))),
                               Mode="Residence Time", Boundaries=["Periodic"] * 6, Duration=2e4,
                               Scheme="Bounded", Courant=0.03, OutputSteps=1, Precision="Single",
                               CheckResult=0)
    assert field(flt, "ResidenceTime", 2e4) == pytest.approx(2e4, rel=1e-6)


@pytest.mark.parametrize("peclet", [0.01, 0.3])
def test_longer_steps_under_diffusion_lose_no_accuracy(store, peclet):
    """Dye that comes in at one end, by Ogata and Banks (1961)."""
    x, = coordinates((240,))
    time, errors, steps = 200, [], []
    exact = (erfc((x - peclet * time) / np.sqrt(4 * time))
             + np.exp(peclet * x) * erfc((x + peclet * time) / np.sqrt(4 * time))) / 2
    for precision in ("Single", "Double"):
        flt = store.pv.FCTransport(Input=store.steady(image(x.shape, velocity=(peclet, 0.0))),
                                   DyeSource="Whole Inflow", Diffusivity=1, Duration=time,
                                   OutputSteps=1, Precision=precision)
        errors.append(np.abs(field(flt, "Dye", time) - exact).max())
        steps.append(flt.GetClientSideObject().GetStepsTaken())
    assert steps[0] < steps[1] / 2.5
    assert errors[0] <= 1.1 * errors[1] < 0.01
