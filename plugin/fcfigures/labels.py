"""The words on a figure: what is shown, and its units."""
from __future__ import annotations

from typing import NamedTuple

from .scene import FigureError, Proxy, transport_of, upstream

# The title, the colour bar's title, and the powers of length and time in its unit.
NAMES = {"Dye": ("Dye", "Dye concentration", 0, 0),
         "DyeColor": ("Dye", "", 0, 0),
         "DyeOverlay": ("Dye", "", 0, 0),
         "ResidenceTime": ("Residence time", "Residence time", 0, 1),
         "ExitTime": ("Exit time", "Exit time", 0, 1),
         "FTLE": ("FTLE", "FTLE", 0, -1),
         "Origin": ("Origin", "Origin", 1, 0),
         "TransportVelocity": ("Velocity", "Velocity", 1, -1)}
LENGTHS = {"km": 1e3, "m": 1, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "\u00b5m": 1e-6, "um": 1e-6,
           "nm": 1e-9, "in": 0.0254, "ft": 0.3048}
TIMES = {"h": 3600, "min": 60, "s": 1, "ms": 1e-3, "\u00b5s": 1e-6, "us": 1e-6}
# ParaView's filters pass a unit on even if they change the scale. These, by their names in its XML,
# are known to rescale no position, time or velocity. Any other may, or may have a second input.
KEEP_UNITS = {"CellCenters", "CellDataToPointData", "CleanPolyData", "CleanUnstructuredGrid",
              "Clip", "Contour", "Cut", "DataSetSurfaceFilter", "DataSetTriangleFilter",
              "ExtractEdges", "ExtractGeometry", "ExtractGrid", "ExtractSelection",
              "ExtractTimeSteps", "FCFlowView", "FCNodeMarkers", "GhostCellsGenerator", "Gradient",
              "ImageDataToPointSet", "IsoVolume", "MaskPoints", "PassArrays", "PointDataToCellData",
              "PVExtractSelection", "RedistributeDataSet", "ReflectionFilter", "ResampleToImage",
              "SliceWithPlane", "StreamTracer", "TemporalCache", "TemporalInterpolator",
              "TemporalSnapToTimeStep", "Threshold", "TriangleFilter"}
# Field data that shows a file to have been saved from a pipeline, which may have had any filter.
SAVED_MARKS = "UnitsFrom", "FCTransportSettings"


class Unit(NamedTuple):
    name: str  # empty if it is not known
    factor: float = 1  # from the data's unit to this one


def unit_of(stated: str, wish: str | None, sizes: dict[str, float]) -> Unit:
    """A wish converts a unit that the data states, and only names one that it does not."""
    if wish is None or wish == stated or not stated:
        return Unit(stated if wish is None else wish)
    if stated not in sizes or wish not in sizes:
        raise FigureError(f"The data is in {stated}, which cannot be converted to {wish!r}. Choose "
                          f"from {', '.join(sizes if stated in sizes else [stated])}.")
    return Unit(wish, sizes[stated] / sizes[wish])


def title_of(array: str) -> str:
    return NAMES[array][0] if array in NAMES else array


def bar_of(array: str, length: Unit, time: Unit) -> tuple[str, float]:
    """The colour bar's title, with a unit if all of that is known, and the factor of its labels."""
    _, title, *powers = NAMES.get(array, ("", array, 0, 0))
    parts = [(unit, power) for unit, power in zip((length, time), powers) if power]
    if not parts or not all(unit.name for unit, _ in parts):
        return title, 1
    above = "".join(unit.name for unit, power in parts if power > 0) or "1"
    below = "".join(f"/{unit.name}" for unit, power in parts if power < 0)
    return f"{title} ({above}{below})", length.factor ** powers[0] * time.factor ** powers[1]


def keeps_unit(one: Proxy, name: str) -> bool:
    kind = one.GetXMLName()
    if kind == "TemporalShiftScale":
        return name == "LengthUnit" or one.Scale == 1
    return kind == "FCTransport" or kind in KEEP_UNITS


def stated_unit(source: Proxy, name: str) -> str:
    """The LengthUnit or TimeUnit in the field data. Empty if there is none, or if the scale may
    have changed since it was stated."""
    *filters, reader = upstream(source)
    if not all(keeps_unit(one, name) for one in filters):
        return ""
    read = reader.GetDataInformation().GetFieldDataInformation()
    if reader.GetXMLName() != "PIVReader" and any(map(read.GetArrayInformation, SAVED_MARKS)):
        return ""
    # Not every filter passes field data on.
    fields = (transport_of(source) or reader).GetDataInformation().GetFieldDataInformation()
    lines = fields.GetArrayInformation(name)
    return lines.GetStringValue(0) if lines and lines.GetNumberOfStringValues() else ""
