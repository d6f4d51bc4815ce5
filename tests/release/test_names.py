"""The names that the manual of release 1.1 shows still work. The lists are taken from that manual,
and never from the build: add a later release's names, and remove none. documented.c has those of C.

The flow is (2, 0) in a box of 8 by 3, so the age is x / 2 and the exit time is (8 - x) / 2.
"""
import importlib
import inspect
import re

import numpy as np
import pytest
import xarray
from pytest import approx
from vtkmodules.util.numpy_support import vtk_to_numpy

from grids import coordinates, field, image, output, table, times

SHAPE, SPACING, SPEED, END = (33, 13), 0.25, 2.0, 6
X, Y = coordinates(SHAPE, SPACING)
ARRAYS = {"east": SPEED + 0 * X, "zero": 0 * X, "all": 1 + 0 * X, "left": 1.0 * (X == 0)}

CHOICES = {
    "Mode": ["Dye", "Residence Time", "Both"],
    "DyeSource": ["Points", "Inlet Mask", "Whole Inflow", "Selection", "None"],
    "Scheme": ["Bounded", "Spectral", "Pathlines"],
    "Integrator": ["RK4", "AB4"],
    "Precision": ["Automatic", "Single", "Double"]}
# Each of the properties that follow is given a value which leaves the age as it is.
NUMBERS = dict(
    Diffusivity=0, InjectionRadius=0.5, SeparateDyes=1, TranslucentDyes=1, InjectionStart=0.25,
    InjectionDuration=1, InjectionPeriod=2, InvertFluidMask=1, FluidThreshold=0.75, ZeroIsWall=1,
    Resolution=20, Refinement=1, FindOpenings=0, Axisymmetric=0, ComputeExitTime=1,
    ComputeOrigin=1, ComputeFTLE=1, FTLEWindow=-1, TimeScale=1, VelocityScale=1, Cycles=2, Period=9,
    Duration=END, OutputSteps=3, FillGaps=0, GapFrames=2, ReplaceOutliers=1, OutlierThreshold=3,
    RemoveDivergence=1, CheckResult=1, Courant=0.4, MaximumSteps=1e5, Threads=1, CacheSize=16)
ROLES = dict(VelocityX="east", VelocityY="zero", VelocityZ="zero", FluidMask="zero",
             InletMask="left", InitialDye="zero", RegionMask="all", InflowMask="left",
             DiffusivityArray="zero")
LISTS = dict(InjectionPoints=[2, 1, 0, 2, 2, 0],
             Boundaries=["Inflow", "Outflow", "Wall", "Automatic", "Periodic", "Periodic"])
READER = dict(FindSeries=1, FrameInterval=3, ConvertUnits=1, ZeroIsMasked=0, FlipY=1, NegateV=1,
              Axes="yx", Columns="x[mm] y[mm] u[m/s] v[m/s]")

# The type and the number of components of each output.
DOUBLE, FLOAT, BYTE = ("double", 1), ("float", 1), ("unsigned char", 1)
RESULTS = dict(
    Dye=DOUBLE, ResidenceTime=DOUBLE, Dye_0=DOUBLE, Dye_1=DOUBLE, DyeColor=("unsigned char", 3),
    DyeOverlay=("unsigned char", 4), ExitTime=DOUBLE, Origin=("double", 3), FTLE=DOUBLE,
    TransportVelocity=("float", 3), NodeKind=BYTE, Filled=BYTE, vtkValidPointMask=("char", 1))
ABOUT_RESULTS = dict(FCTransportSettings=DOUBLE, PathlineDifference=DOUBLE, Report=("string", 1))
COLUMNS = dict.fromkeys(["Time", "Volume", "DyeMass", "DyePeak", "MeanResidenceTime", "Inflow",
                         "RT1", "RT2"], DOUBLE)
READ = dict(velocity=("double", 3), vtkValidPointMask=("char", 1))
FLOW_VIEW = dict(FlowSpeed=FLOAT, FlowVorticity=FLOAT, FluidShare=FLOAT, NodeMarker=BYTE)

FIGURES = dict(show_flow="transport quantity", show_markers="transport show",
               make_figure="array title length_unit time_unit fit",
               save_still="path time width dpi", save_strip="path times columns width dpi",
               save_movie="path times rate width dpi")


def nearly(expected):
    """To a tenth of the time that the fluid takes to cross a cell."""
    return approx(expected, abs=0.1 * SPACING / SPEED)


def kinds_in(arrays, names):
    found = {name: arrays.GetAbstractArray(name) for name in names}
    return {name: (array.GetDataTypeAsString(), array.GetNumberOfComponents())
            for name, array in found.items() if array is not None}


def in_snake_case(properties):
    return {re.sub("(?<=[a-z])(?=[A-Z])|(?<=FTLE)(?=W)", "_", name).lower(): value
            for name, value in properties.items()}


@pytest.fixture
def stream(store):
    return store.steady(image(SHAPE, SPACING, flow=(SPEED, 0.0), **ARRAYS))


@pytest.fixture
def files(tmp_path):
    """Three frames, in mm and m/s."""
    rows = np.column_stack([z.ravel() for z in (X, Y, ARRAYS["east"] / 1000, 0 * X)])
    for frame in range(3):
        np.savetxt(tmp_path / f"frame{frame}.txt", rows)
    return sorted(map(str, tmp_path.glob("*.txt")))


@pytest.fixture
def fc(build, monkeypatch):
    monkeypatch.syspath_prepend(build / "lib/python3/dist-packages")
    return importlib.import_module("fctransport")


def test_the_properties_and_outputs_of_the_filters(pv, stream):
    settings = NUMBERS | LISTS | {role: ["POINTS", name] for role, name in ROLES.items()}
    transport = pv.FCTransport(Input=stream, Mode="Both", **settings)
    for name, value in settings.items():
        assert transport.GetProperty(name)[:] == np.ravel(value).tolist(), name
    assert times(transport) == approx([0, 2, 4, END])
    assert field(transport, "ResidenceTime", END) == nearly(X / SPEED)
    assert field(transport, "ExitTime", END) == nearly((8 - X) / SPEED)
    result = output(transport, END)
    assert kinds_in(result.GetPointData(), RESULTS) == RESULTS
    assert kinds_in(result.GetFieldData(), ABOUT_RESULTS) == ABOUT_RESULTS

    view = pv.FCFlowView(Input=transport)
    assert kinds_in(output(view, END).GetPointData(), FLOW_VIEW) == FLOW_VIEW
    assert field(view, "FlowSpeed", END) == approx(SPEED)

    metrics = pv.FCRegionMetrics(Input=transport, RegionMask=["POINTS", "all"], AveragingTime=2)
    assert kinds_in(output(metrics).GetRowData(), COLUMNS) == COLUMNS
    assert [table(metrics)[name][-1] for name in ("RT1", "RT2")] == nearly([4 / SPEED, 8 / SPEED])


def test_solids_are_hidden_by_ghost_arrays_and_a_mask_may_lie_on_cells(pv, store):
    data = image(SHAPE, SPACING, velocity=(SPEED, 0.0), cells={"lumen": Y[1:, 1:] < 2})
    result = output(pv.FCTransport(Input=store.steady(data), FluidMask=["CELLS", "lumen"]), 0)
    for arrays in result.GetPointData(), result.GetCellData():
        assert kinds_in(arrays, ["vtkGhostType"]) == {"vtkGhostType": BYTE}


@pytest.mark.parametrize("name, choice", [(name, one) for name in CHOICES for one in CHOICES[name]])
def test_each_choice_runs(pv, stream, name, choice):
    first_nodes = pv.servermanager.sources.IDSelectionSource(FieldType="POINT", IDs=[0, 99, 0, 132])
    transport = pv.FCTransport(Input=stream, Velocity=["POINTS", "flow"], Selection=first_nodes,
                               InletMask=["POINTS", "left"],
                               **{"Mode": "Both", "DyeSource": "Whole Inflow", name: choice})
    assert getattr(transport, name) == choice
    if choice != "Dye":
        assert field(transport, "ResidenceTime", END) == nearly(X / SPEED)
    if choice != "Residence Time":
        assert (field(transport, "Dye", END)[-1].max() > 0.5) == (choice != "None")


def test_the_properties_and_outputs_of_the_reader(pv, files):
    reader = pv.PIVReader(FileNames=files[1], **READER)
    assert list(times(reader)) == [0, 3, 6]
    assert kinds_in(output(reader).GetPointData(), READ) == READ
    assert field(reader, "velocity")[..., 0] == approx(SPEED)


def test_the_functions_of_fcfigures(pv):
    """examples/test_figures.py looks at what they draw."""
    import fcfigures
    for name, parameters in FIGURES.items():
        found = list(inspect.signature(getattr(fcfigures, name)).parameters)
        assert found[:len(parameters.split())] == parameters.split() and "view" in found, name
    assert issubclass(fcfigures.FigureError, Exception)


def test_the_vtk_class(loaded):
    from fctransport.vtkFCTransportFilters import vtkFCTransport
    transport = vtkFCTransport()
    transport.SetInputData(image(SHAPE, SPACING, velocity=(SPEED, 0.0)))
    transport.SetMode(vtkFCTransport.RESIDENCE_TIME)
    transport.UpdateTimeStep(END)
    age = vtk_to_numpy(transport.GetOutput().GetPointData().GetArray("ResidenceTime"))
    assert age == nearly(X.ravel("F") / SPEED)
    for name, value in NUMBERS.items():
        getattr(transport, f"Set{name}")(value)
        assert getattr(transport, f"Get{name}")() == value


@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_the_keywords_and_results_of_the_python_package(fc):
    settings = NUMBERS | LISTS | {role: ARRAYS[name] for role, name in ROLES.items()}
    assert set(in_snake_case(settings | CHOICES)) | {"velocity", "selection"} <= set(fc.options())
    fractions = []
    run = fc.Transport((ARRAYS["east"], 0 * X), dims="xy", spacing=SPACING, origin=(0, 0),
                       valid=X >= 0, progress=fractions.append, mode="Both",
                       **in_snake_case(settings))
    assert run.times == approx([0, 2, 4, END])
    assert (run.spacing[:2], run.origin[:2]) == ((SPACING, SPACING), (0, 0))
    fields = run.at(END)
    assert {*RESULTS, "PathlineDifference", "Report"} <= set(fields) and fractions
    assert fields["ResidenceTime"] == nearly(X / SPEED)
    columns = run.region_metrics(region_mask=X >= 0, averaging_time=2)
    assert set(COLUMNS) <= set(columns) and columns["RT2"][-1] == nearly(8 / SPEED)


def test_the_python_package_takes_a_series_of_arrays_a_dataset_or_files(fc, files):
    u, instants = np.array([ARRAYS["east"].T] * 3), [0, 3, END]
    dataset = xarray.Dataset({"u": (("t", "y", "x"), u), "v": (("t", "y", "x"), 0 * u)},
                             {"t": instants, "y": Y[0], "x": X[:, 0]})
    series = fc.read_piv(files[1], **in_snake_case(READER))
    assert (list(series.times), series.length_unit, series.time_unit) == (instants, "mm", "s")
    assert set(READ) <= set(series[2])
    for flow, layout in (((u, 0 * u), dict(dims="tyx", spacing=(SPACING, SPACING), times=instants)),
                         (dataset, {}), (series, {})):
        age = fc.Transport(flow, mode="Residence Time", **layout).at(END)["ResidenceTime"]
        assert np.asarray(age) == nearly(X.T / SPEED)


def test_the_errors_and_warnings_of_the_python_package(fc):
    flow = dict(flow=(ARRAYS["east"], 0 * X), dims="xy", spacing=SPACING)
    with pytest.raises(fc.TransportError):
        fc.Transport(**flow, diffusivity=-1)
    with pytest.warns(fc.TransportWarning):
        fc.Transport(**flow, mode="Residence Time", injection_radius=1)
