"""The properties' names, defaults and help, their reference page, and the saved state of 1.0.

With FC_UPDATE_DOCS=1 this rewrites the tables of docs/properties.md from the XML.
"""
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

from grids import field, image, table

ROOT = Path(__file__).resolve().parents[2]
PROXIES = ("FCTransport", "FCRegionMetrics", "PIVReader")

# Scripts and saved states depend on these. Add to them; never rename one or change a default.
PERMANENT = {
    "FCTransport": dict(
        Velocity="Automatic", VelocityX="Automatic", VelocityY="Automatic", VelocityZ="Automatic",
        Mode="Dye", Diffusivity=0, DiffusivityArray="None", DyeSource="Points", InletMask="None",
        SeparateDyes=0, InjectionStart=0, InjectionDuration=0, InjectionPeriod=0,
        InitialDye="None", FluidMask="Automatic", FluidThreshold=0.5, InflowMask="Automatic",
        RegionMask="None", Boundaries=["Automatic"] * 6, Axisymmetric=0, TimeScale=1,
        VelocityScale=1, Cycles=1, Period=0, Duration=0, OutputSteps=100, Refinement=1,
        Scheme="Bounded", Integrator="RK4", Courant=0.5, Threads=0, CacheSize=1024,
        FindOpenings=1, FillGaps=1, GapFrames=3, ReplaceOutliers=0, OutlierThreshold=2,
        MaximumSteps=1e6),
    "FCRegionMetrics": dict(RegionMask="None", AveragingTime=0),
    "PIVReader": dict(FrameInterval=0, ConvertUnits=1, FlipY=0, NegateV=0, ZeroIsMasked=1,
                      FindSeries=0, Columns="")}


def definition(name):
    return ElementTree.parse(ROOT / f"xml/{name}.xml").find(f"*/*[@name='{name}']")


def settings(name):
    return [element for element in definition(name) if element.tag.endswith("Property")
            and not element.get("information_only") and not element.get("is_internal")]


def help_of(element):
    return " ".join(element.findtext("Documentation", "").split())


def row_of(element):
    name, default = element.get("name"), element.get("default_values", "").split(";")[-1]
    choices = {entry.get("value"): entry.get("text") for entry in element.iter("Entry")}
    text = help_of(element)
    if choices:
        text += " One of " + ", ".join(f"`{choice}`" for choice in choices.values()) + "."
    if element.find("BooleanDomain") is not None:
        choices = {"0": "off", "1": "on"}
    default = "picked" if name == "InjectionPoints" else choices.get(default, default)
    star = "*" if element.get("panel_visibility") == "advanced" else ""
    return f"| `{name}`{star} | {default} | {text} |\n"


def tables_of(name):
    groups = {member.get("name"): group.get("label")
              for group in definition(name).iter("PropertyGroup") for member in group}
    rows = {}
    for element in settings(name):
        rows.setdefault(groups.get(element.get("name")), []).append(row_of(element))
    head = "\n| Property | Default | Meaning |\n|---|---|---|\n"
    return f"\n## {definition(name).get('label')} (`{name}`)\n" + "".join(
        (f"\n### {label}\n" if label else "") + head + "".join(lines)
        for label, lines in rows.items())


def test_the_reference_page_is_in_step_with_the_xml():
    page = ROOT / "docs/properties.md"
    text = page.read_text("utf-8")
    expected = text[:text.index("\n## FC Transport (")] + "".join(map(tables_of, PROXIES))
    if os.environ.get("FC_UPDATE_DOCS"):
        page.write_text(expected, "utf-8")
    assert page.read_text("utf-8") == expected


@pytest.mark.parametrize("name", PROXIES)
def test_every_property_has_help_and_every_real_number_a_unit(name):
    units = r"length unit|length²|input time|physical time|seconds|MiB|pure number|unit|time steps"
    for element in settings(name):
        assert help_of(element).endswith("."), element.get("name")
        if element.tag == "DoubleVectorProperty":
            assert re.search(units, help_of(element), re.I), element.get("name")


@pytest.fixture
def transport(pv, store):
    source = store.steady(image((21, 11), origin=100.0, velocity=(1.0, 0.0, 0.0)))
    source.UpdatePipeline()
    return pv.FCTransport(Input=source)


def test_python_has_the_permanent_names_and_defaults(pv, transport):
    transport.UpdatePipeline()
    files = sorted(map(str, ROOT.glob("sample_data/wake_piv/*.txt")))
    for proxy in transport, pv.FCRegionMetrics(Input=transport), pv.PIVReader(FileNames=files):
        name = proxy.GetXMLName()
        assert {element.get("name") for element in settings(name)} <= set(proxy.ListProperties())
        for key, default in PERMANENT[name].items():
            value = getattr(proxy, key)
            is_array = type(value).__name__ == "ArraySelectionProperty"
            assert (value[1] if is_array else value) == default, key


def test_the_points_placeholder_is_never_seen(pv, transport):
    from paraview import smstate
    x, y, _ = suggested = list(transport.InjectionPoints)
    assert 100 <= x <= 120 and 100 <= y <= 110
    assert f"InjectionPoints = {suggested}" in smstate.get_state()
    transport.InjectionPoints = [110, 101, 0]
    pv.ResetProperty("InjectionPoints", transport)
    assert transport.InjectionPoints == suggested


def test_a_point_at_the_origin_is_kept(pv, store):
    source = store.steady(image((21, 11), origin=-5.0, velocity=(1.0, 0.0, 0.0)))
    transport = pv.FCTransport(Input=source, InjectionPoints=[0, 0, 0])
    assert list(transport.InjectionPoints) == [0, 0, 0]


def test_the_state_saved_by_version_1_gives_the_same_fields(pv, monkeypatch):
    monkeypatch.chdir(ROOT / "sample_data")
    pv.servermanager.LoadState(str(ROOT / "tests/release/wake-1.0.pvsm"))
    for view in pv.GetViews():
        pv.Delete(view)
    loaded = pv.FindSource("FCTransport1")
    # Where the clicks fell, to a pixel.
    assert list(loaded.InjectionPoints) == approx([-15, 1, 0, -15, 9, 0], abs=0.3)

    typed = pv.FCTransport(Input=pv.PVDReader(FileName="wake/wake.pvd"), Mode="Both",
                           InjectionPoints=list(loaded.InjectionPoints), InjectionRadius=2.5,
                           SeparateDyes=1, Diffusivity=0.05, InjectionDuration=0.5)
    for name in "Dye_0", "Dye_1", "ResidenceTime":
        assert field(typed, name, 1.0).max() > 0.5
        assert field(loaded, name, 1.0) == approx(field(typed, name, 1.0), abs=1e-12)
    assert len(table(pv.FindSource("FCRegionMetrics1"))["Time"]) == 32
