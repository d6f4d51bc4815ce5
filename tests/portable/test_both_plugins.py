"""The portable plugin against the compiled one. tests/CMakeLists.txt also runs it through the tests
that have exact answers."""
import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import launch
from portable import cases

PRELUDE = f"""
import json, sys
sys.path.insert(0, {str(Path(__file__).resolve().parents[1])!r})
import plugins
from grids import field, table
from paraview import simple as pv

def add_filters():
    files = sorted(map(str, plugins.Path({str(cases.SAMPLES)!r}).glob("wake_piv/*.txt")))
    reader = pv.PIVReader(FileNames=files, FrameInterval=0.125, registrationName="reader")
    flt = pv.FCTransport(Input=reader, Mode="Both", Diffusivity=0.25, SeparateDyes=1,
                         InjectionPoints=[12, 4, 0, 12, -4, 0], registrationName="flt",
                         Boundaries=["Inflow", "Outflow", "Wall", "Wall"])
    pv.FCRegionMetrics(Input=flt, AveragingTime=0.5, registrationName="metrics")
    return flt

def answer(value):
    print("ANSWER", json.dumps(value))
"""
DESCRIBE = """
sources = {name: proxy for (name, _), proxy in pv.GetSources().items()}
flt = sources["flt"]
answer({"class": flt.GetVTKClassName(),
        "settings": {f"{name}.{key}": str(proxy.GetPropertyValue(key))
                     for name, proxy in sources.items() for key in proxy.ListProperties()
                     if key not in ("Input", "Selection", "Suggestion", "Choices", "Preview",
                                    "Report")},
        "shown": [list(shown.ColorArrayName) + [shown.MapScalars, shown.Representation.GetData()]
                  for shown in pv.GetRepresentations().values()
                  if shown.GetXMLName() == "FCTransportRepresentation"],
        "colours": list(pv.GetColorTransferFunction("ResidenceTime").RGBPoints),
        "mass": table(sources["metrics"])["DyeMass"].tolist()})
"""


def in_paraview(script, *before):
    said = launch.run(*before, sys.executable, "-B", "-c", PRELUDE + script)
    return json.loads(said.split("ANSWER")[1].splitlines()[0]), said


def with_display(script):
    answer, said = in_paraview(script, "xvfb-run", "-a", "-s", "-noreset")
    assert "ERR|" not in said and "Traceback" not in said and "Error" not in said, said
    return answer


@pytest.mark.parametrize("case", ["wake", "jet", "carotid", "pipe"])
def test_both_give_the_same_fields_and_metrics(tmp_path, case):
    if case in ("jet", "carotid") and not os.environ.get("FC_REAL_DATA"):
        pytest.skip("FC_REAL_DATA is not set")
    compiled, portable = (cases.run(plugin, case, tmp_path) for plugin in ("compiled", "portable"))
    assert list(compiled) == list(portable)
    assert compiled["Dye"].max() > 0.5 and compiled["ResidenceTime"].max() > 0
    for name in set(compiled) - {"seconds"}:
        # A zip may come from another compiler, and the limiter magnifies rounding.
        bound = 1e-6 * np.nanmax(np.abs(compiled[name]), initial=0) * ("FC_PORTABLE" in os.environ)
        np.testing.assert_allclose(portable[name], compiled[name], 0, bound, err_msg=name)


@pytest.mark.parametrize("saver, opener", [("compiled", "portable"), ("portable", "compiled"),
                                           ("portable", "portable")])
def test_a_state_opens_with_either(tmp_path, saver, opener):
    state = str(tmp_path / "saved.pvsm")
    saved = with_display(f"""
plugins.load({saver!r})
pv.Show(add_filters()).Representation = "Wireframe"
pv.GetColorTransferFunction("ResidenceTime").RescaleTransferFunction(0, 7)
pv.SaveState({state!r})""" + DESCRIBE)
    opened = with_display(f"plugins.load({opener!r}); pv.LoadState({state!r})" + DESCRIBE)
    assert saved["shown"] == [["POINTS", "DyeColor", 0, "Wireframe"]] and saved["mass"][-1] > 0
    assert opened.pop("mass") == pytest.approx(saved.pop("mass"))
    assert (opened.pop("class") == saved.pop("class")) == (saver == opener)
    assert opened.pop("settings") == saved.pop("settings")
    assert opened == saved


@pytest.mark.parametrize("first, second", [("compiled", "portable"), ("portable", "compiled")])
def test_with_both_loaded_new_filters_are_compiled_and_old_ones_still_work(first, second):
    kind, masses = with_display(f"""
plugins.load({first!r})
old = add_filters()
plugins.load({second!r})
new = pv.FCTransport(Input=old.Input, InjectionPoints=old.InjectionPoints)
for flt in old, new:
    flt.SeparateDyes, flt.Diffusivity, flt.Boundaries = 0, 0.5, ["Automatic"] * 6
    assert pv.Show(flt).ColorArrayName[1] == "Dye"
answer([new.GetVTKClassName(), [field(flt, "Dye", 1).sum() for flt in (old, new)]])""")
    assert kind == "vtkFCTransport" and masses[0] == pytest.approx(masses[1]) and masses[0] > 1


def test_deleting_the_filters_frees_their_frames():
    (before, after), _ = in_paraview("""
import gc
gc.disable()
plugins.load("portable")
from fctransport_portable._datasets import lent
field(add_filters(), "Dye", 1)
before = len(lent)
for name in "metrics", "flt", "reader":
    pv.Delete(pv.FindSource(name))
answer([before, len(lent)])""")
    assert before > 0 and after == 0


def test_several_ranks_are_refused(tmp_path):
    script = tmp_path / "ranks.py"
    script.write_text(PRELUDE + """
plugins.load("portable")
flt = add_filters()
flt.UpdatePipeline(1)
print("points:", flt.GetDataInformation().GetNumberOfPoints())""")
    # Every rank runs the script, as each must be made able to load a Python plugin.
    said = launch.run(*launch.mpirun(2), "pvbatch", "--symmetric", script)
    assert "runs on one rank" in said and "points: 0" in said
