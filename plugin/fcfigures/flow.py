"""The flow under a result, and the markers of its walls, inlets, outlets and filled vectors."""
from __future__ import annotations

from paraview import simple

from .scene import (GREY, FigureError, Proxy, add, child, colour_by, dimensions_of, display_of,
                    public, update)

FLOW, SURFACE, MARKERS = "Flow", "Flow surface", "Walls and openings"
ARRAYS = {"Speed": "FlowSpeed", "Vorticity": "FlowVorticity", "None": "FlowSpeed"}
# The share of the range, and the grey there. The largest values are few, so it darkens early.
SHADES = {"Speed": ((0, 1), (0.5, 0.87), (1, 0.76)), "Vorticity": ((0, 1), (0.3, 0.86), (1, 0.74)),
          "None": ((0, 1), (1, 1))}
# Over the flow, clear water must be clear, and all but faint dye have its colour bar's colour.
DYE_OPACITY = 0, 0, 0.5, 0, 0.2, 1, 0.5, 0, 1, 1, 0.5, 0
# Of the largest speed or vorticity: where a volume's surface is drawn, unless it has walls.
SURFACE_LEVEL = 0.15
# By NodeMarker, in Okabe and Ito's colours.
MARKS = {"Wall": (0.15, 0.15, 0.15), "Inlet": (0, 0.62, 0.45), "Outlet": (0.84, 0.37, 0),
         "Filled": (0.8, 0.47, 0.65)}
QUANTITY = "FCFigureQuantity"  # an annotation of the flow


def flow_of(transport: Proxy, view: Proxy) -> Proxy:
    if transport.GetXMLName() != "FCTransport":
        raise FigureError("This is not an FC Transport filter. Give the filter itself.")
    flow = child(transport, FLOW) or add("FCFlowView", FLOW, Input=transport)
    flow.UpdatePipeline(view.ViewTime)
    if not flow.GetDataInformation().GetNumberOfPoints():
        raise FigureError("FC Transport has no result. Mend its error first.")
    return flow


def range_of(flow: Proxy, array: str) -> tuple[float, float]:
    return flow.PointData[array].GetRange()


def shade_plane(flow: Proxy, view: Proxy, quantity: str) -> None:
    array = ARRAYS[quantity]
    display = simple.Show(flow, view, "UniformGridRepresentation")
    update(display, Representation="Surface", Ambient=1, Diffuse=0, Pickable=0, AmbientColor=GREY)
    colour_by(display, array, view)
    top = max(range_of(flow, array)[1], 1e-30)
    update(display.LookupTable, ColorSpace="RGB", NanColor=GREY,
           RGBPoints=[x for share, grey in SHADES[quantity] for x in (share * top, *[grey] * 3)],
           AutomaticRescaleRangeMode="Grow and update every timestep")


def draw_over_flow(transport: Proxy, flow: Proxy, view: Proxy) -> None:
    dye = simple.GetColorTransferFunction("Dye")
    if not dye.EnableOpacityMapping:
        top = dye.RGBPoints[-4]
        dye.ScalarOpacityFunction.Points = [x * top if k % 4 == 0 else x
                                            for k, x in enumerate(DYE_OPACITY)]
        dye.EnableOpacityMapping = 1
    display = display_of(transport, view)
    if display and display.ColorArrayName[1] == "DyeColor":
        transport.TranslucentDyes = 1
    # The two lie in one plane, where what is translucent is drawn last, from either side.
    if display and display.Opacity == 1:
        display.Opacity = 0.999
    # Any result but dye hides the flow, except in corners of the solids' cells.
    hidden = display and display.Visibility and not display.ColorArrayName[1].startswith("Dye")
    under, array = display_of(flow, view), ARRAYS[flow.GetAnnotation(QUANTITY)]
    if under and under.ColorArrayName[1] == (array if hidden else ""):
        under.ColorArrayName = ["POINTS", "" if hidden else array]


def shows_wall(flow: Proxy, quantity: str) -> bool:
    return range_of(flow, "FluidShare")[0] < 0.5 and quantity != "Vorticity"


def draw_surface(flow: Proxy, view: Proxy, quantity: str) -> None:
    """The wall of a vessel. With no solids, or for the vorticity, it is a level of that."""
    walled = shows_wall(flow, quantity)
    array = "FluidShare" if walled else ARRAYS[quantity]
    surface = child(flow, SURFACE) or add("Contour", SURFACE, Input=flow)
    update(surface, ContourBy=["POINTS", array], ComputeScalars=0,
           Isosurfaces=[0.5 if walled else SURFACE_LEVEL * range_of(flow, array)[1]])
    display = simple.Show(surface, view)
    display.SetScalarColoring(None, 0)
    update(display, Opacity=0.25, DiffuseColor=[0.85] * 3, AmbientColor=[0.85] * 3, Pickable=0,
           Visibility=int(walled or quantity != "None"))
    # Clear fluid has a haze to show the vessel's shape, which would now only veil it.
    opacity = simple.GetOpacityTransferFunction("Dye")
    opacity.Points = [opacity.Points[0], 0, *opacity.Points[2:]]


@public
def show_flow(transport: Proxy, quantity: str = "Speed", view: Proxy = None) -> None:
    """Draws the "Speed" or the "Vorticity" in pale grey under a result, and the solids in dark
    grey. "None" leaves only the solids. A volume gets a translucent surface instead."""
    if quantity not in ARRAYS:
        raise FigureError(f"There is no quantity {quantity!r}. Choose from {', '.join(ARRAYS)}.")
    flow = flow_of(transport, view)
    flow.SetAnnotation(QUANTITY, quantity)
    if dimensions_of(flow) == 3:
        draw_surface(flow, view, quantity)
    else:
        shade_plane(flow, view, quantity)
        draw_over_flow(transport, flow, view)


def follow_flow(transport: Proxy, view: Proxy) -> None:
    """Fits the flow again to new settings or colours of the result."""
    flow = child(transport, FLOW)
    if not flow or not flow.GetAnnotation(QUANTITY):
        return
    quantity, surface = flow.GetAnnotation(QUANTITY), child(flow, SURFACE)
    display = display_of(surface or flow, view)
    if not (display and display.Visibility and flow.GetDataInformation().GetNumberOfPoints()):
        return
    if surface:
        array, top = surface.ContourBy[1], surface.Isosurfaces[0] / SURFACE_LEVEL
        walled = shows_wall(flow, quantity)
        if walled != (array == "FluidShare") or not (
                walled or top / 5 < range_of(flow, array)[1] < 5 * top):
            draw_surface(flow, view, quantity)
        return
    draw_over_flow(transport, flow, view)
    if (display.ColorArrayName[1] == ARRAYS[quantity]
            and 0 < 5 * range_of(flow, ARRAYS[quantity])[1] < display.LookupTable.RGBPoints[-4]):
        shade_plane(flow, view, quantity)


def markers_in(view: Proxy, transport: Proxy) -> Proxy | None:
    """Their display, if it is visible."""
    flow = child(transport, FLOW)
    display = flow and display_of(child(flow, MARKERS), view)
    return display if display and display.Visibility else None


@public
def show_markers(transport: Proxy, show: bool = True, view: Proxy = None) -> None:
    """Marks the nodes at walls, inlets and outlets, and those whose vector was filled in, with a
    legend."""
    if not show:
        display = markers_in(view, transport)
        if display:
            display.SetScalarBarVisibility(view, False)
            display.Visibility = 0
        return
    flow = flow_of(transport, view)
    display = simple.Show(child(flow, MARKERS) or add("FCNodeMarkers", MARKERS, Input=flow), view)
    flat = dimensions_of(flow) < 3
    update(display, Representation="Points", PointSize=6 if flat else 4, Ambient=1, Diffuse=0,
           Pickable=0)
    colour_by(display, "NodeMarker", view)
    # A vessel's wall must not hide what is inside it.
    update(display.LookupTable, InterpretValuesAsCategories=1, AnnotationsInitialized=1,
           Annotations=[text for k, name in enumerate(MARKS, 1) for text in (str(k), name)],
           IndexedColors=[x for colour in MARKS.values() for x in colour],
           IndexedOpacities=[1 if flat else 0.15, 1, 1, 1], EnableOpacityMapping=int(not flat))
    display.SetScalarBarVisibility(view, True)
    update(simple.GetScalarBar(display.LookupTable, view), Title="", ComponentTitle="",
           Orientation="Vertical", WindowLocation="Upper Right Corner", ScalarBarLength=0.16)
