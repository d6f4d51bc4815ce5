"""A script for release 1.0. It must keep running as it is, so do not adapt it to a later one.

It runs in sample_data with the plugin loaded, and leaves its results in `outputs` and `values`.
"""
from glob import glob

import numpy as np
from fctransport.vtkFCTransportFilters import vtkFCRegionMetrics, vtkFCTransport, vtkPIVReader
from paraview.simple import FCRegionMetrics, FCTransport, PIVReader
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (vtkDataObject, vtkImageData, vtkSelectionNode,
                                           vtkStructuredGrid)
from vtkmodules.vtkFiltersSources import vtkSelectionSource

outputs, values = {}, {}
files = sorted(glob("wake_piv/*.txt"))


def keep(name, algorithm):
    data = algorithm.GetOutputDataObject(0)
    outputs[name] = data.NewInstance()
    outputs[name].DeepCopy(data)


# ParaView's proxies.

reader = PIVReader(FileNames=files)
transport = FCTransport(Input=reader, Mode="Both", Refinement=2)
metrics = FCRegionMetrics(Input=FCTransport(Input=reader, Mode="Both", Diffusivity=2))
time = reader.TimestepValues[3]
for name, proxy in (("PIVReader", reader), ("FCTransport", transport),
                    ("FCRegionMetrics", metrics)):
    proxy.UpdatePipeline(time)
    keep(name, proxy.GetClientSideObject())
    values[name] = proxy

# The VTK classes: every constant, and every setting's default and a new value.

values["constants"] = {name: int(getattr(vtkFCTransport, name)) for name in """
    VELOCITY VELOCITY_X VELOCITY_Y VELOCITY_Z FLUID_MASK INLET_MASK INFLOW_MASK REGION_MASK
    INITIAL_DYE DIFFUSIVITY_ARRAY NUMBER_OF_ARRAYS DYE RESIDENCE_TIME BOTH FROM_POINTS
    FROM_INLET_MASK FROM_WHOLE_INFLOW FROM_SELECTION FROM_NONE BOUNDED SPECTRAL RK4 AB4""".split()}


def configure(algorithm, **settings):
    for name, value in settings.items():
        getattr(algorithm, "Set" + name)(value)
    return algorithm


for kind, settings in (
        (vtkFCTransport, dict(
            Mode=2, Diffusivity=0.25, DyeSource=3, InjectionRadius=1.5, SeparateDyes=True,
            InjectionStart=0.125, InjectionDuration=0.75, InjectionPeriod=2.5, FluidThreshold=0.3,
            Axisymmetric=True, FillGaps=False, GapFrames=5, ReplaceOutliers=True,
            OutlierThreshold=3.5, FindOpenings=False, RemoveDivergence=True, TimeScale=0.01,
            VelocityScale=1000.5, Cycles=4, Period=6.5, Duration=7.5, OutputSteps=12, Refinement=6,
            Scheme=1, Integrator=1, Courant=0.4, MaximumSteps=5e9, Threads=7, CacheSize=0.5)),
        (vtkPIVReader, dict(FrameInterval=0.02, ConvertUnits=False, FlipY=True, NegateV=True,
                            ZeroIsMasked=False, FindSeries=True, Columns="x y u v")),
        (vtkFCRegionMetrics, dict(AveragingTime=1.5))):
    # One at a time, so that a getter cannot pass by reading another setting.
    values[kind.__name__] = {
        name: [getattr(algorithm, "Get" + name)()
               for algorithm in (kind(), configure(kind(), **{name: value}))]
        for name, value in settings.items()}

# The reader, and a series through the filter.

piv = configure(vtkPIVReader(), FindSeries=True, FrameInterval=0.05, FlipY=True, NegateV=True,
                ConvertUnits=False, Columns="x[mm] y[mm] u[m/s] v[m/s]")
values["CanReadFile"] = [piv.CanReadFile(name) for name in (files[0], "wake/wake.pvd")]
piv.AddFileName("wake/wake.pvd")
piv.RemoveAllFileNames()
piv.AddFileName(files[4])
piv.UpdateTimeStep(0.1)
keep("vtkPIVReader", piv)

series = configure(vtkFCTransport(), InputConnection=piv.GetOutputPort(), VelocityScale=1000,
                   TimeScale=0.5, ReplaceOutliers=True, Cycles=2, Period=0.85, SeparateDyes=True,
                   InjectionRadius=3, InjectionStart=0.02, InjectionDuration=0.05,
                   InjectionPeriod=0.08, Integrator=vtkFCTransport.AB4)
series.UpdateInformation()
values["SuggestInjection"] = series.SuggestInjection()
series.AddInjectionPoint(1e3, 1e3, 0)
series.RemoveAllInjectionPoints()
series.AddInjectionPoint(-15, 1, 0)
series.AddInjectionPoint(-15, 9, 0)
series.UpdateTimeStep(0.17)
keep("separate dyes", series)
values["GetStepsTaken"] = series.GetStepsTaken()

# Grids made here, with arrays of their own to pass on.


def add(target, **arrays):
    for name, array in arrays.items():
        if isinstance(array, list):
            converted = vtkStringArray()
            for text in array:
                converted.InsertNextValue(text)
        else:
            converted = numpy_to_vtk(array, deep=True)
        converted.SetName(name)
        target.AddArray(converted)


def add_own_arrays(grid):
    points, cells = np.arange(grid.GetNumberOfPoints()), np.arange(grid.GetNumberOfCells())
    add(grid.GetPointData(), pressure=np.cos(points / 7).astype(np.float32),
        number=(3 * points).astype(np.int32), label=[f"point {n}" for n in points])
    add(grid.GetCellData(), density=1 + cells / 8, zone=(cells % 11).astype(np.int16),
        material=[f"cell {n}" for n in cells])
    add(grid.GetFieldData(), reynolds=np.array([150.0]), title=["a channel"])


def box(extent):
    """An image, and the indices of its nodes from 0."""
    image = vtkImageData()
    image.SetExtent(extent)
    image.SetOrigin(1, -2, 0.5)
    image.SetSpacing(0.5, 0.25, 1)
    add_own_arrays(image)
    return image, np.indices(image.GetDimensions()[::-1]).reshape(3, -1)[::-1]


def solve(name, grid, arrays, boundaries=(), **settings):
    algorithm = configure(vtkFCTransport(), InputData=grid, Mode=vtkFCTransport.BOTH, Duration=3,
                          OutputSteps=4, **settings)
    for which, array in arrays.items():
        algorithm.SetArrayName(which, array)
    algorithm.AddBoundary("Wall")
    algorithm.RemoveAllBoundaries()
    for face in boundaries:
        algorithm.AddBoundary(face)
    algorithm.UpdateTimeStep(1.5)
    keep(name, algorithm)
    return algorithm


plane, (i, j, _) = box((2, 21, -3, 8, 0, 0))
add(plane.GetPointData(), flow=np.stack([1 + 0.3 * np.sin(j / 2), 0.2 * np.cos(i / 3), 0 * i], 1),
    lumen=np.hypot(i - 11, j - 5) / 5, nozzle=1.0 * ((i < 2) & (j > 6)), downstream=1.0 * (i > 4),
    stain=np.exp(-((i - 5) ** 2 + (j - 3) ** 2) / 8), mixing=0.02 + 0.001 * i)
plane.GetPointData().SetActiveVectors("flow")
plane.GetPointData().SetActiveScalars("pressure")
plane.GetCellData().SetActiveScalars("density")
refined = solve("refined image", plane,
                {vtkFCTransport.VELOCITY: "flow", vtkFCTransport.FLUID_MASK: "lumen",
                 vtkFCTransport.INLET_MASK: "nozzle", vtkFCTransport.REGION_MASK: "downstream",
                 vtkFCTransport.INITIAL_DYE: "stain", vtkFCTransport.DIFFUSIVITY_ARRAY: "mixing"},
                ["Inflow", "Outflow", "Periodic", "Periodic"], Refinement=2, FluidThreshold=0.35,
                DyeSource=vtkFCTransport.FROM_INLET_MASK)

region = configure(vtkFCRegionMetrics(), InputConnection=refined.GetOutputPort(), AveragingTime=1.5)
region.SetInputArrayToProcess(0, 0, 0, vtkDataObject.FIELD_ASSOCIATION_POINTS, "downstream")
region.Update()
keep("vtkFCRegionMetrics", region)

solve("spectral", plane, {vtkFCTransport.INITIAL_DYE: "stain"}, Scheme=vtkFCTransport.SPECTRAL,
      DyeSource=vtkFCTransport.FROM_NONE, Axisymmetric=True, Diffusivity=0.05, Courant=0.3)

volume, (i, j, k) = box((0, 11, 0, 7, 1, 6))
volume.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
add(volume.GetPointData(), east=0.1 * np.sin(k), north=1 + 0.1 * j, up=0.3 * np.cos(i / 4),
    entry=1.0 * (i == 2))
selection = configure(vtkSelectionSource(), ContentType=vtkSelectionNode.INDICES,
                      FieldType=vtkSelectionNode.POINT)
for point in np.flatnonzero((i == 4) & (j > 2) & (k < 4)):
    selection.AddID(-1, point)
solve("selection", volume,
      {vtkFCTransport.VELOCITY_X: "east", vtkFCTransport.VELOCITY_Y: "north",
       vtkFCTransport.VELOCITY_Z: "up", vtkFCTransport.INFLOW_MASK: "entry"},
      DyeSource=vtkFCTransport.FROM_SELECTION, SelectionConnection=selection.GetOutputPort())

# As PIVlab writes it: y varies fastest, and descends.
i, j = np.indices((14, 10)).reshape(2, -1)
structured, nodes = vtkStructuredGrid(), vtkPoints()
nodes.SetData(numpy_to_vtk(np.stack([0.5 * i, 4 - 0.25 * j, 0 * i], 1), deep=True))
structured.SetDimensions(10, 14, 1)
structured.SetPoints(nodes)
add_own_arrays(structured)
add(structured.GetPointData(), velocity=np.stack([1 + j / 10, 0.1 * np.sin(i / 2), 0 * i], 1))
for factor in (1, 3):
    solve(f"structured grid at refinement {factor}", structured, {}, Refinement=factor,
          DyeSource=vtkFCTransport.FROM_WHOLE_INFLOW, RemoveDivergence=factor == 1)
