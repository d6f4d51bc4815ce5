"""A ParaView selection as the dye's source."""
import numpy as np
import pytest
from pytest import approx

from grids import coordinates, field, image, output

SHAPE = 21, 11
X, Y = coordinates(SHAPE)
BLOCK = (X >= 4) & (X <= 6) & (Y >= 3) & (Y <= 5)


@pytest.fixture
def source(store):
    frames = [image(SHAPE, velocity=(speed, 0.0, 0.0), Block=BLOCK) for speed in (1.0, 2.0, 1.0)]
    series = store.series(frames, [0, 3, 6])
    series.UpdatePipeline()
    return series


def by_number(pv, kind, chosen):
    numbers = np.flatnonzero(chosen.ravel(order="F"))
    return pv.IDSelectionSource(FieldType=kind, IDs=[n for i in numbers for n in (-1, int(i))])


def by_value(pv, value):
    return pv.ThresholdSelectionSource(FieldType="POINT", ArrayName="Block",
                                       Thresholds=[value, value])


SELECTIONS = {
    "points": lambda pv: by_number(pv, "POINT", BLOCK),
    "cells": lambda pv: by_number(pv, "CELL", BLOCK[1:, 1:] & BLOCK[:-1, :-1]),
    "values": lambda pv: by_value(pv, 1)}


@pytest.mark.parametrize("refinement", [1, 2])
@pytest.mark.parametrize("kind", SELECTIONS)
def test_a_selection_acts_as_the_inlet_mask_of_its_nodes(pv, source, kind, refinement):
    drawn = pv.FCTransport(Input=source, DyeSource="Selection", Selection=SELECTIONS[kind](pv),
                           Refinement=refinement)
    masked = pv.FCTransport(Input=source, DyeSource="Inlet Mask", InletMask=["POINTS", "Block"],
                            Refinement=refinement)
    assert (field(drawn, "Dye", 0)[::refinement, ::refinement] == BLOCK).all()
    assert field(drawn, "Dye", 5) == approx(field(masked, "Dye", 5), abs=1e-12)


def test_a_change_to_the_selection_starts_the_run_again(pv, source):
    selection = by_number(pv, "POINT", BLOCK)
    drawn = pv.FCTransport(Input=source, DyeSource="Selection", Selection=selection)
    assert field(drawn, "Dye", 3)[5, 4] == 1
    selection.IDs = [-1, 15 + 9 * SHAPE[0]]
    dye = field(drawn, "Dye", 3)
    assert dye[15, 9] == 1 and dye[5, 4] == approx(0, abs=1e-6)


UNUSABLE = {
    "missing": (lambda pv: None, "there is no Selection"),
    "of nothing": (lambda pv: by_value(pv, 2), "dye source is empty"),
    "query": (lambda pv: pv.SelectionQuerySource(ElementType="Point Data", QueryString="Block > 0"),
              "Freeze")}


@pytest.mark.parametrize("kind", UNUSABLE)
def test_an_unusable_selection_is_an_error_that_another_cures(pv, source, messages, kind):
    select, words = UNUSABLE[kind]
    drawn = pv.FCTransport(Input=source, DyeSource="Selection", Selection=select(pv))
    assert output(drawn).GetNumberOfPoints() == 0
    [error] = messages.take_errors()
    assert words in error
    drawn.Selection = by_number(pv, "POINT", BLOCK)
    assert (field(drawn, "Dye", 0) == BLOCK).all()
