"""The properties' names, defaults and help, and the reference pages, against the core's tables.

With FC_UPDATE_DOCS=1 this rewrites the tables of docs/reference/properties.md and outputs.md.
"""
import os
import re
from pathlib import Path

import pytest

import described
from grids import image, output

ROOT = Path(__file__).resolve().parents[2]
LABELS = dict(zip(described.COMPONENTS,
                  ["FC Transport", "FC Region Metrics", "PIV Reader", "FC Flow View"]))

# Scripts and saved states depend on these. Add to them; never rename one or change a default.
PERMANENT = {
    "FCTransport": dict(
        Velocity="Automatic", VelocityX="Automatic", VelocityY="Automatic", VelocityZ="Automatic",
        Mode="Dye", Diffusivity=0, DiffusivityArray="None", DyeSource="Points", InletMask="None",
        SeparateDyes=0, InjectionStart=0, InjectionDuration=0, InjectionPeriod=0,
        InitialDye="None", FluidMask="Automatic", FluidThreshold=0.5, InflowMask="Automatic",
        RegionMask="None", Boundaries=["Automatic"] * 6, Axisymmetric=0, TimeScale=1,
        VelocityScale=1, Cycles=1, Period=0, Duration=0, OutputSteps=100, Refinement=1,
        Scheme="Automatic", Integrator="RK4", Courant=0.5, Threads=0, CacheSize=1024,
        FindOpenings=1, FillGaps=1, GapFrames=3, ReplaceOutliers=0, OutlierThreshold=2,
        MaximumSteps=1e6, RemoveDivergence=0, Precision="Automatic", ComputeStartingFluid=0),
    "FCRegionMetrics": dict(RegionMask="None", AveragingTime=0),
    "PIVReader": dict(FrameInterval=0, ConvertUnits=1, FlipY=0, NegateV=0, ZeroIsMasked=1,
                      FindSeries=0, Columns="")}


def default_of(option):
    kind, choices = described.TYPES[option.type], option.choice_list()
    if choices or kind == "flag":
        return (choices or ["off", "on"])[int(option.initial)]
    words = {"points": "picked", "text": "empty", "selection": "none"}
    return words.get(kind, f"{option.initial:.15g}")


def condition_of(row):
    option, value, negated = row.depends.option, row.depends.value, row.depends.negated
    if option == b"Input":
        return f" {'Not' if negated else 'Only'} for a {value.decode().lower()} input."
    value = {b"1": b"on", b"0": b"off"}.get(value, value)
    return (f" {'Not' if negated else 'Only'} if `{option.decode()}` is {value.decode()}."
            if option else "")


def property_tables(build, component):
    groups = {}
    for option in described.options(build, component):
        text = option.help.decode()
        if described.TYPES[option.type] == "choice":
            text += " One of " + ", ".join(f"`{c}`" for c in option.choice_list()) + "."
        star = "*" if option.prominence == described.ADVANCED else ""
        groups.setdefault(option.group, []).append(
            f"| `{option.name.decode()}`{star} | {default_of(option)} | "
            f"{text}{condition_of(option)} |\n")
    head = "\n| Property | Default | Meaning |\n|---|---|---|\n"
    return "".join((f"\n### {label.decode()}\n" if label else "") + head + "".join(lines)
                   for label, lines in groups.items())


def output_table(build, component):
    places = ["points", "cells", "column" if component == "FCRegionMetrics" else "field data"]
    types = ["double", "float", "char", "unsigned char"]
    return "\n| Array | Where | Type | Unit | Meaning |\n|---|---|---|---|---|\n" + "".join(
        f"| `{re.sub('_$', '_N', row.name.decode())}` | {places[row.place]} | "
        f"{f'{row.components} × ' * (row.components > 1)}"
        f"{'text' if row.is_text else types[row.type]} | "
        f"{(row.unit or b'').decode()} | {row.help.decode()}{condition_of(row)} |\n"
        for row in described.outputs(build, component))


@pytest.mark.parametrize("name, tables", [("properties", property_tables),
                                          ("outputs", output_table)])
def test_the_reference_is_in_step_with_the_core(build, name, tables):
    page = ROOT / f"docs/reference/{name}.md"
    text = page.read_text("utf-8")
    expected = text[:text.index("\n## FC Transport (")] + "".join(
        f"\n## {label} (`{component}`)\n{tables(build, component)}"
        for component, label in LABELS.items() if tables(build, component))
    if os.environ.get("FC_UPDATE_DOCS"):
        page.write_text(expected, "utf-8")
    assert page.read_text("utf-8") == expected


@pytest.mark.parametrize("component", LABELS)
def test_every_option_has_help_and_every_real_number_a_unit(build, component):
    units = r"length unit|length²|input time|physical time|seconds|MiB|pure number|unit|time steps"
    for option in described.options(build, component):
        assert option.help.endswith(b"."), option.name
        # ParaView makes the Python name from the label.
        assert option.label.replace(b" ", b"") == option.name
        if described.TYPES[option.type] == "number":
            assert re.search(units, option.help.decode(), re.I), option.name
            assert option.least <= option.initial <= option.most and option.allowed


@pytest.fixture
def transport(pv, store):
    source = store.steady(image((21, 11), origin=100.0, velocity=(1.0, 0.0, 0.0)))
    source.UpdatePipeline()
    return pv.FCTransport(Input=source)


def test_python_has_the_permanent_names_and_defaults(pv, build, transport):
    transport.UpdatePipeline()
    files = sorted(map(str, ROOT.glob("sample_data/wake_piv/*.txt")))
    for proxy in transport, pv.FCRegionMetrics(Input=transport), pv.PIVReader(FileNames=files):
        name = proxy.GetXMLName()
        names = {option.name.decode() for option in described.options(build, name)}
        assert names <= set(proxy.ListProperties())
        for key, default in PERMANENT[name].items():
            value = getattr(proxy, key)
            is_array = type(value).__name__ == "ArraySelectionProperty"
            assert (value[1] if is_array else value) == default, key


def test_the_points_placeholder_is_never_seen(pv, transport):
    from paraview import smstate
    x, y, _ = suggested = list(transport.InjectionPoints)
    assert 100 <= x <= 120 and 100 <= y <= 110
    assert f"InjectionPoints={suggested}" in smstate.get_state().replace(" = ", "=")
    transport.InjectionPoints = [110, 101, 0]
    pv.ResetProperty("InjectionPoints", transport)
    assert transport.InjectionPoints == suggested


def test_a_point_at_the_origin_is_kept(pv, store):
    source = store.steady(image((21, 11), origin=-5.0, velocity=(1.0, 0.0, 0.0)))
    transport = pv.FCTransport(Input=source, InjectionPoints=[0, 0, 0])
    assert list(transport.InjectionPoints) == [0, 0, 0]


def test_the_output_has_the_described_arrays(pv, store, build):
    source = store.steady(image((21, 11), velocity=(1.0, 0.0), FluidMask=[0] + [1] * 10))
    data = output(pv.FCTransport(Input=source, Mode="Both", SeparateDyes=1, TranslucentDyes=1,
                                 ComputeExitTime=1, ComputeOrigin=1, ComputeFTLE=1,
                                 ComputeStartingFluid=1), 0)
    places = [data.GetPointData(), data.GetCellData(), data.GetFieldData()]
    written = {(place, arrays.GetArrayName(i), arrays.GetAbstractArray(i).GetNumberOfComponents())
               for place, arrays in enumerate(places) for i in range(arrays.GetNumberOfArrays())}
    assert written - {(0, "velocity", 2), (0, "FluidMask", 1)} == {
        (row.place, re.sub("_$", "_0", row.name.decode()), row.components)
        for row in described.outputs(build, "FCTransport")}
