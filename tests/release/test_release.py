"""A state file and a script of release 1.0 must keep giving the values that they gave then.

The values in values-1.0.json come from that release, and from no later build. To add to them, run
this file as a program with FC_BUILD naming a build of that release.
"""
import importlib
import json
import os
import re
import runpy
import sys
import zlib
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

HERE = Path(__file__).resolve().parent
STORED = HERE / "values-1.0.json"
SAMPLE_DATA = HERE.parents[1] / "sample_data"

# Of an array's largest magnitude. Other processors round differently, and the limiter magnifies it.
# That release had only double precision. Single precision's values must look the same: they are
# within one step of a colour map.
TOLERANCES = {"Double": 1e-6, "Automatic": 1 / 256}
CHOICES = {"Double": 2}
SAMPLES = 80
GOLDEN_RATIO = (5 ** 0.5 + 1) / 2

# What was wrong in that release. Each correction has a test of its own elsewhere.
CORRECTED = {
    "Noise across a side of the box was inflow. Without it, another of many equal points is picked":
        ["FCTransport/InjectionPoints", "FCTransport/point data/(Dye|ResidenceTime)/",
         "(FCTransport|separate dyes)/point data/(TransportVelocity|NodeKind)/",
         "FCRegionMetrics/columns/(MeanResidenceTime|Inflow|RT1|RT2)/"],
    "A mask of reals grew under refinement, and with it the region that was measured":
        ["refined image/point data/(nozzle|downstream)/",
         "vtkFCRegionMetrics/columns/(Volume|DyeMass|DyePeak|MeanResidenceTime|RT1|RT2)/"],
    "A mask called lumen was ignored": ["spectral/(point|cell) data "],
    "The age was too low upstream of a slice of inflow": ["selection/point data/ResidenceTime/"],
}


def spread_over(items, count):
    """Steps of the golden ratio fall evenly on rows, columns and components."""
    if len(items) <= count:
        return items
    return items[(np.arange(count) * GOLDEN_RATIO % 1 * len(items)).astype(int)]


def describe_array(array):
    """Integers and text get a checksum. Reals are sampled, and their extremes and two means stand
    for the rest."""
    name = array.GetName()
    about = {"name": name, "type": array.GetDataTypeAsString(),
             "shape": [array.GetNumberOfTuples(), array.GetNumberOfComponents()]}
    if not array.IsNumeric():
        text = "\n".join(map(array.GetValue, range(array.GetNumberOfValues())))
        return about | {"crc32": zlib.crc32(text.encode())}
    values = vtk_to_numpy(array).ravel()
    # A colour is a rounded real, so it may differ by 1.
    if values.dtype.kind != "f" and name != "DyeColor":
        return about | {"crc32": zlib.crc32(values.astype("<i8").tobytes())}
    if values.size <= SAMPLES:
        return about | {"reals": values.tolist()}
    values, nodes = values.astype(float), np.arange(values.size)
    weights = nodes * GOLDEN_RATIO % 1
    reals = [values.min(), values.max(), values.mean(), np.mean(values * weights),
             *spread_over(values, SAMPLES // 4)]
    if name == "DyeColor":
        reals += spread_over(np.sort(values)[:values.size // 50], SAMPLES).tolist()
    elif name.startswith(("Dye", "ResidenceTime")):
        # Most nodes hold no dye and the greatest age, whatever the scheme does.
        varying = np.abs(values / values.max() - 0.5) < 0.49
        about["nodes"] = spread_over(nodes[varying], SAMPLES).tolist()
        reals += values[about["nodes"]].tolist()
    return about | {"reals": reals}


def describe_arrays(arrays):
    return [describe_array(arrays.GetAbstractArray(n)) for n in range(arrays.GetNumberOfArrays())]


def describe(data):
    about = {"class": data.GetClassName(), "field data": describe_arrays(data.GetFieldData())}
    if data.IsA("vtkTable"):
        return about | {"columns": describe_arrays(data.GetRowData())}
    about |= {"extent": data.GetExtent(), "origin": data.GetOrigin(), "spacing": data.GetSpacing(),
              "direction": [data.GetDirectionMatrix().GetElement(*at) for at in np.ndindex(3, 3)]}
    for place, arrays in (("point", data.GetPointData()), ("cell", data.GetCellData())):
        about[f"{place} data"] = describe_arrays(arrays)
        about[f"active {place} scalars and vectors"] = [
            array and array.GetName() for array in (arrays.GetScalars(), arrays.GetVectors())]
    return about


def properties(proxy):
    """The values by their names in Python. Another proxy is given by its kind."""
    def plain(value):
        if hasattr(value, "GetXMLName"):
            return value.GetXMLName()
        if isinstance(value, str) or not hasattr(value, "__len__"):
            return value
        return [plain(item) for item in value]

    return {name: plain(proxy.GetProperty(name).GetData()) for name in proxy.ListProperties()}


def load_the_state(pv, **settings):
    pv.servermanager.LoadState(str(HERE / "wake-1.0.pvsm"))
    for view in pv.GetViews():
        pv.Delete(view)
    pv.SetProperties(pv.FindSource("FCTransport1"), **settings)
    results = {}
    for (name, _), proxy in pv.GetSources().items():
        if proxy.GetXMLName().startswith("FC"):
            proxy.UpdatePipeline(1.0)
            results[f"output of {name}"] = describe(proxy.GetClientSideObject().GetOutput())
        results[name] = properties(proxy)
    return results


def run_the_script(pv, **settings):
    """Each FC Transport that it makes starts with the settings."""
    classes = importlib.import_module("fctransport.vtkFCTransportFilters")

    class Preset(classes.vtkFCTransport):
        def __init__(self):
            for name, value in settings.items():
                getattr(self, "Set" + name)(CHOICES[value])

    Preset.__name__ = "vtkFCTransport"
    with mock.patch.object(pv, "FCTransport", partial(pv.FCTransport, **settings)), \
            mock.patch.object(classes, "vtkFCTransport",
                              Preset if settings else classes.vtkFCTransport):
        script = runpy.run_path(str(HERE / "script-1.0.py"))
    results = {f"output of {name}": describe(data) for name, data in script["outputs"].items()}
    for name, value in script["values"].items():
        results[name] = properties(value) if isinstance(value, pv.servermanager.Proxy) else value
    return results


USES = {"state": load_the_state, "script": run_the_script}


def differences(found, stored, tolerance, where=""):
    """A later release may have more properties. More arrays would move the others, so it may
    only append to the field data."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            place = f"{where}/{stored['name']}/{key}" if "name" in stored else f"{where}/{key}"
            if key not in found:
                yield f"{place} is missing"
            elif key == "reals" and len(found[key]) == len(value):
                bound = 1 if stored["name"] == "DyeColor" else tolerance * np.nanmax(np.abs(value))
                if not np.allclose(found[key], value, rtol=0, atol=bound, equal_nan=True):
                    yield f"{place} is off by {np.abs(np.subtract(found[key], value)).max():g}"
            else:
                yield from differences(found[key], value, tolerance, place)
    elif isinstance(stored, list) and isinstance(found, (list, tuple)):
        gained = where.endswith("/field data") and found[len(stored):]
        if len(found) != len(stored) and not gained:
            yield f"{where} has {len(found)} items, and had {len(stored)}"
            return
        for pair in zip(found, stored):
            yield from differences(*pair, tolerance, where)
    # The stored reals have nine digits.
    elif found != (pytest.approx(stored, rel=1e-8) if isinstance(stored, float) else stored):
        yield f"{where} is {found!r}, and was {stored!r}"


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("precision", TOLERANCES)
def test_gives_the_values_of_release_1(pv, monkeypatch, use, precision):
    monkeypatch.chdir(SAMPLE_DATA)
    settings = {} if precision == "Automatic" else {"Precision": precision}
    found = list(differences(USES[use](pv, **settings), json.loads(STORED.read_text())[use],
                             TOLERANCES[precision]))
    corrected = sum(CORRECTED.values(), []) if use == "script" else []
    assert [line for line in found
            if not any(re.match(f"/(output of )?{place}", line) for place in corrected)] == []


def as_json(value, indent=""):
    """With a line for each array and property, and reals to nine digits."""
    inner = indent + " "
    if isinstance(value, dict) and "name" not in value:
        lines = (f"{inner}{json.dumps(key)}: {as_json(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + as_json(item) for item in value) + f"\n{indent}]"
    rounded = json.loads(json.dumps(value), parse_float=lambda text: float(f"{float(text):.9g}"))
    return json.dumps(rounded, separators=(",", ":"))


def store(build):
    from paraview import simple
    sys.path.append(str(build / "lib/python3/dist-packages"))
    # Once VTK has wrapped a filter as its base class, importing the module gives that class.
    importlib.import_module("fctransport.vtkFCTransportFilters")
    simple.LoadPlugin(str(next(build.glob("lib/*/plugins/FCTransport/FCTransport.so"))),
                      ns=vars(simple))
    os.chdir(SAMPLE_DATA)
    results = {name: use(simple) for name, use in USES.items()}
    STORED.write_text(as_json(results) + "\n")


if __name__ == "__main__":
    store(Path(os.environ["FC_BUILD"]).resolve())
