"""Dropped vectors, bodies, empty frames and wild vectors."""
import numpy as np
import pytest

from grids import coordinates, field, image, output

SHAPE, RADIUS = (90, 56), 8
X, Y = coordinates(SHAPE, 1, (-30, -27.5))
BODY = np.hypot(X, Y) < RADIUS


def round_a_cylinder(phase):
    """Potential flow with a circulation that swings."""
    z = X + 1j * Y
    conjugate = 1 - RADIUS ** 2 / z ** 2 + 3j * np.sin(phase) / z
    return np.where(BODY, np.nan, conjugate.real), np.where(BODY, np.nan, -conjugate.imag)


def frames(count=24, drop=lambda k: False):
    series = []
    for k in range(count):
        dropped = drop(k)
        velocity = tuple(np.where(dropped, 99, part) for part in round_a_cylinder(k / 3))
        series.append(image(SHAPE, velocity=velocity, vtkValidPointMask=np.logical_not(dropped),
                            inlet=(X == -30) & (np.abs(Y) < 10)))
    return series


def transport(pv, store, series, **settings):
    source = store.series(series,
                          3 * np.arange(len(series))) if series[1:] else store.steady(*series)
    return pv.FCTransport(Input=source, DyeSource="Inlet Mask", InletMask="inlet", Duration=69,
                          **settings)


@pytest.mark.parametrize("count", [24, 1])
def test_five_percent_dropped_at_random(pv, store, messages, count):
    dropped = np.random.default_rng(1).random((count,) + SHAPE) < 0.05
    complete = field(transport(pv, store, frames(count)), "Dye", 69)
    flt = transport(pv, store, frames(count, lambda k: dropped[k]))
    difference = np.abs(field(flt, "Dye", 69) - complete)
    # One frame alone cannot tell a dropped vector that touches the body from the body.
    assert difference.mean() <= (0.01 * complete.mean() if count > 1 else 0.01)
    if count > 1:
        assert np.array_equal(field(flt, "vtkValidPointMask", 69), ~BODY)
        assert np.array_equal(field(flt, "Filled", 69), dropped[-1] & ~BODY)
    assert not messages.warnings


def test_filling_can_be_switched_off(pv, store):
    dropped = np.random.default_rng(1).random((4,) + SHAPE) < 0.05
    flt = transport(pv, store, frames(4, lambda k: dropped[k]), FillGaps=0)
    assert np.array_equal(field(flt, "vtkValidPointMask", 6), ~(BODY | dropped[2]))
    assert not field(flt, "Filled", 6).any()


def test_clean_data_passes_through_unchanged(pv, store):
    flt = transport(pv, store, frames(6))
    plain = transport(pv, store, frames(6), FillGaps=0, FindOpenings=0)
    assert np.array_equal(field(flt, "Dye", 15), field(plain, "Dye", 15))
    assert not field(flt, "Filled", 15).any()
    used = field(flt, "TransportVelocity", 15)[~BODY][:, 0]
    assert used == pytest.approx(round_a_cylinder(5 / 3)[0][~BODY], abs=1e-6)


def test_a_large_patch_that_drops_out_briefly_takes_its_shape_from_other_frames(pv, store):
    patch = (np.abs(X - 3) < 12) & (np.abs(Y - 14) < 7)
    flt = transport(pv, store, frames(12, lambda k: patch & (k in (5, 6))))
    assert np.array_equal(field(flt, "Filled", 15), patch & ~BODY)
    error = field(flt, "TransportVelocity", 15)[..., 0] - round_a_cylinder(5 / 3)[0]
    assert np.nanmax(np.abs(error)) < 0.03


def test_a_body_that_moves_is_not_a_gap(pv, store):
    def plate(k):
        return (np.abs(X - 25 - k / 2) < 4) & (np.abs(Y) < 6)

    flt = transport(pv, store, frames(16, plate))
    assert np.array_equal(field(flt, "vtkValidPointMask", 24), ~(BODY | plate(8)))


def test_stray_vectors_in_a_body_leave_it_solid(pv, store):
    series = frames(24, lambda k: (X == 20 + k) & (Y == 0.5))
    series[7].GetPointData().GetArray("velocity").SetTuple2(30 + 27 * SHAPE[0], 0.3, 0.2)
    assert np.array_equal(field(transport(pv, store, series), "vtkValidPointMask", 21), ~BODY)


def test_a_named_wall_is_never_filled(pv, store):
    speck = (X == 20) & (Y == 0.5)
    data = image(SHAPE, velocity=(np.where(speck, np.nan, 1), 0.0), FluidMask=~speck)
    assert np.array_equal(field(pv.FCTransport(Input=store.steady(data)), "NodeKind", 0) == 0,
                          speck)


@pytest.mark.parametrize("empty", [(0, 1), (5,), (11,)])
def test_empty_frames_are_bridged(pv, store, messages, empty):
    complete = field(transport(pv, store, frames(12)), "Dye", 33)
    flt = transport(pv, store, frames(12, lambda k: k in empty))
    assert np.abs(field(flt, "Dye", 33) - complete).mean() < 2e-3
    assert np.array_equal(field(flt, "Filled", 3 * empty[0]), ~BODY)
    warning, = messages.warnings
    assert f"Frame {empty[0]} has no valid vector" in warning


def test_a_wild_vector_is_pointed_out_and_can_be_replaced(pv, store, messages):
    clean = transport(pv, store, frames(4))
    series = frames(4)
    series[1].GetPointData().GetArray("velocity").SetTuple2(10 + 30 * SHAPE[0], 40, -25)
    flt = transport(pv, store, series)
    output(flt, 3)
    warning, = messages.warnings
    assert "(10, 30, 0) in frame 1" in warning and "Replace Outliers" in warning

    flt.ReplaceOutliers = 1
    assert np.abs(field(flt, "Dye", 9) - field(clean, "Dye", 9)).max() < 0.01
    assert flt.GetClientSideObject().GetStepsTaken() <= clean.GetClientSideObject().GetStepsTaken()
    filled = field(flt, "Filled", 3)
    assert filled[10, 30] == 2 and np.count_nonzero(filled) < 0.01 * filled.size
    assert len(messages.warnings) == 1
