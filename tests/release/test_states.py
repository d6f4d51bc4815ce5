"""State files that the releases saved open whole. Never save them again with a later build.

wake-1.0.pvsm was made in the window. everything-1.1.pvsm.xz has each of our proxies, each property
at another value than its default, a figure and a chart. Their paths are relative to sample_data.
"""
import lzma
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

from examples.pictures import is_coloured, pixels
from grids import output, report

HERE = Path(__file__).resolve().parent
OURS = {"FCTransport", "FCRegionMetrics", "PIVReader", "FCFlowView", "FCNodeMarkers"}
# A state also holds what our filters said of their last run, and what ParaView sets as it draws.
NO_SETTING = re.compile(r"Report|Choices|Preview|InputTiming|(Length|Time)Unit|TimestepValues"
                        r"|\w+Info|\w+AxisRangeM..imum|DataBounds|DeltaRangeM..or|UseFXAA")

ALWAYS = {"TransportVelocity", "NodeKind", "Filled", "vtkValidPointMask"}
TWO_DYES = {"Dye", "Dye_0", "Dye_1", "DyeColor"}
COLUMNS = {"Time", "Volume", "DyeMass", "DyePeak", "MeanResidenceTime", "Inflow", "RT1", "RT2"}
ARRAYS = {
    "wake-1.0.pvsm": {
        "FCTransport1": ALWAYS | TWO_DYES | {"ResidenceTime", "velocity", "FluidMask"},
        "FCRegionMetrics1": COLUMNS},
    "everything-1.1.pvsm.xz": {
        "PIV": {"velocity", "vtkValidPointMask"},
        "Rake": ALWAYS | TWO_DYES | {"DyeOverlay", "ResidenceTime", "ExitTime", "Origin", "FTLE"},
        "Flow": {"FlowSpeed", "FlowVorticity", "FluidShare", "NodeMarker"},
        "Walls and openings": {"NodeMarker"},
        "Arrays": ALWAYS | {"Dye", "ResidenceTime", "downstream"},
        "Metrics": COLUMNS,
        "Paths": ALWAYS | {"ResidenceTime"},
        "Ring": ALWAYS | {"Dye"},
        "Smooth": ALWAYS | {"Dye"}}}
TIME = 1.0


class State:
    def __init__(self, path):
        root = ElementTree.parse(path).find("ServerManagerState")
        self.paraview = root.get("version")
        self.proxies = {proxy.get("id"): proxy for proxy in root.findall("Proxy")}
        self.named = {(group.get("name"), item.get("name")): self.proxies[item.get("id")]
                      for group in root.findall("ProxyCollection") for item in group
                      if group.get("name") in ("sources", "representations", "views", "layouts")}

    def linked(self, setting):
        return [self.proxies.get(link.get("value")) for link in setting.findall("Proxy")]


def settings_of(proxy):
    return {setting.get("name"): setting for setting in proxy.findall("Property")
            if not NO_SETTING.fullmatch(setting.get("name"))}


def values_of(setting):
    """A choice is given by its words, since its number must keep that meaning."""
    words = {entry.get("value"): entry.get("text") for entry in setting.iter("Entry")}
    return [words.get(value, value) for value in (e.get("value") for e in setting.iter("Element"))]


def losses(stored, opened):
    """What differs in the pipeline, the displays, the views and all that they refer to."""
    pairs = [(name, proxy, opened.named.get((group, name)))
             for (group, name), proxy in stored.named.items()]
    seen = {None}
    for where, before, after in pairs:
        if before in seen:
            continue
        seen.add(before)
        if after is None or after.get("type") != before.get("type"):
            yield f"{where} is missing"
            continue
        notes = [note.attrib for note in after.findall("Annotation")]
        yield from (f"{where} has lost {note.attrib}" for note in before.findall("Annotation")
                    if note.attrib not in notes)
        # Another release of ParaView converts the properties of its own proxies.
        if opened.paraview != stored.paraview and before.get("type") not in OURS:
            continue
        found = settings_of(after)
        for name, setting in settings_of(before).items():
            if name not in found:
                yield f"{where}.{name} is missing"
                continue
            old, new = ((values_of(one), len(state.linked(one)))
                        for state, one in ((stored, setting), (opened, found[name])))
            if new != old:
                yield f"{where}.{name} is {new}, and was {old}"
            pairs += [(f"{where}.{name}", *pair)
                      for pair in zip(stored.linked(setting), opened.linked(found[name]))]


@pytest.fixture
def state(name, display, pv, tmp_path, monkeypatch):
    """What the file holds. It has just been loaded."""
    path = HERE / name
    if path.suffix == ".xz":
        path, content = tmp_path / path.stem, lzma.decompress(path.read_bytes())
        path.write_bytes(content)
    monkeypatch.chdir(HERE.parents[1] / "sample_data")
    pv.LoadState(str(path))
    yield State(path)
    pv.RemoveViewsAndLayouts()
    pv.ResetSession()


def arrays_of(source):
    data = output(source, TIME)
    arrays = data.GetRowData() if data.IsA("vtkTable") else data.GetPointData()
    return {arrays.GetArrayName(n): vtk_to_numpy(arrays.GetArray(n)).copy()
            for n in range(arrays.GetNumberOfArrays())}


def made_anew(pv, source, stored):
    """The filter that a script would make with the stored settings."""
    fresh = getattr(pv, stored.get("type"))(Input=source.Input)
    for name, setting in settings_of(stored).items():
        values = values_of(setting)
        if setting.find("Domain[@name='array_list']") is not None:
            values = ["POINTS", values[-1]]
        elif setting.find("Proxy") is not None:
            values = [getattr(source, name)]
        elif setting.find("Domain/Entry") is None and name != "Boundaries":
            values = [int(text) if text.isdigit() else float(text) for text in values]
        if values:
            setattr(fresh, name, values if values[1:] else values[0])
    return fresh


@pytest.mark.parametrize("name", ARRAYS)
def test_every_stored_property_has_its_stored_value(pv, state, tmp_path):
    for view in pv.GetViews():
        pv.Render(view)
    pv.SaveState(str(tmp_path / "opened.pvsm"))
    lost = list(losses(state, State(tmp_path / "opened.pvsm")))
    assert not lost, "\n".join(lost)


@pytest.mark.parametrize("name", ARRAYS)
def test_it_gives_the_documented_arrays_as_a_script_with_its_settings_does(pv, state, name):
    for label, documented in ARRAYS[name].items():
        source, stored = pv.FindSource(label), state.named["sources", label]
        arrays = arrays_of(source)
        assert documented <= set(arrays), label
        for array in documented & {"Dye", "ResidenceTime", "DyeMass", "RT1", "FlowSpeed"}:
            assert np.nanmax(arrays[array]) > 0, (label, array)
        if stored.get("type") in ("FCTransport", "FCRegionMetrics"):
            np.testing.assert_equal(arrays, arrays_of(made_anew(pv, source, stored)), label)


@pytest.mark.parametrize("name", ARRAYS)
def test_it_keeps_its_scheme_though_the_default_is_automatic(pv, state, name):
    """Only Automatic has a line for the scheme in the report."""
    for label in ARRAYS[name]:
        source, stored = pv.FindSource(label), state.named["sources", label]
        if stored.get("type") == "FCTransport":
            scheme, = values_of(settings_of(stored)["Scheme"])
            assert source.Scheme == scheme and "Scheme" not in report(source, TIME)
            assert pv.FCTransport(Input=source.Input).Scheme == "Automatic" != scheme


@pytest.mark.parametrize("name", ["everything-1.1.pvsm.xz"])
def test_its_figure_is_saved_again_with_the_stored_words(pv, state, tmp_path):
    import fcfigures
    fcfigures.save_still(tmp_path / "age.png", dpi=60)
    assert is_coloured(pixels(tmp_path / "age.png")).mean() > 0.5
    assert pv.FindSource("Title").Format.startswith("Age in the wake")
    assert pv.FindSource("Scale label").Text == "2 cm"
    assert len(pv.GetSources()) == sum(group == "sources" for group, _ in state.named)
