"""How a result is first drawn, and how that follows the filter's settings."""
from typing import Any

from paraview.modules import vtkRemotingViews as views
from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .proxies import consumers_of, input_of, text

# ParaView 5.12 moved these functions.
Colouring = getattr(views, "vtkSMColorMapEditorHelper", views.vtkSMPVRepresentationProxy)
# These arrays hold colours, not values to look up.
INKS = "DyeColor", "DyeOverlay"
# An annotation of the input's display, while that is shown in place of an empty result.
STANDS_IN = "FCTransportStandsIn"


def separates_dyes(transport: Any) -> bool:
    return (text(transport, "Mode") != "Residence Time" and text(transport, "DyeSource") == "Points"
            and bool(Property(transport, "SeparateDyes").GetAsInt()))


def has_overlay(transport: Any) -> bool:
    return separates_dyes(transport) and bool(Property(transport, "TranslucentDyes").GetAsInt())


def result_name(transport: Any, volume: bool) -> str:
    """A volume cannot be drawn from an RGB array."""
    if text(transport, "Mode") == "Residence Time":
        return "ResidenceTime"
    if volume or not separates_dyes(transport):
        return "Dye"
    return "DyeOverlay" if has_overlay(transport) else "DyeColor"


def is_left_out(transport: Any, array: str) -> bool:
    """Whether this is one of the filter's arrays that its settings do not make."""
    if array in ("Dye", "ResidenceTime"):
        return text(transport, "Mode") == ("Residence Time" if array == "Dye" else "Dye")
    if transport.GetProperty(f"Compute{array}"):
        return not Property(transport, f"Compute{array}").GetAsInt()
    if array == "DyeOverlay":
        return not has_overlay(transport)
    return (array == "DyeColor" or array.startswith("Dye_")) and not separates_dyes(transport)


def shown_array(display: Any) -> str:
    return Property(display, "ColorArrayName").GetInputArrayNameToProcess() or ""


def draw_inks(display: Any) -> None:
    Property(display, "MapScalars").Set(int(shown_array(display) not in INKS))
    display.UpdateVTKObjects()


def choose_first_look(display: Any) -> None:
    transport = input_of(display)
    data = transport.GetDataInformation(0)
    if not data.GetNumberOfPoints():
        data = input_of(transport).GetDataInformation(Property(transport, "Input").GetOutputPort())
    extent = data.GetExtent()
    volume = data.IsDataStructured() and all(a < b for a, b in zip(extent[::2], extent[1::2]))
    Property(display, "ColorArrayName").SetInputArrayToProcess(vtkDataObject.POINT,
                                                               result_name(transport, volume))
    # Slice, ParaView's choice in 2D, neither hides solids nor can be picked with P.
    Property(display, "Representation").Set("Volume" if volume else "Surface")
    if not volume:
        # Unlit, the colours are those of the colour bar.
        Property(display, "Ambient").Set(1.0)
        Property(display, "Diffuse").Set(0.0)
    draw_inks(display)


def recolour(display: Any, array: str) -> None:
    had_inks = shown_array(display) in INKS
    old_map = Property(display, "LookupTable").GetAsProxy()
    with_bars = [view for view in consumers_of(display, "vtkSMViewProxy")
                 if Property(display, "Visibility").GetAsInt()
                 and (had_inks or Colouring.IsScalarBarVisible(display, view))]
    # The array comes with the next update. From 5.12 on, ParaView warns that it has no range yet.
    warns = display.GetGlobalWarningDisplay()
    display.GlobalWarningDisplayOff()
    Colouring.SetScalarColoring(display, array, vtkDataObject.POINT)
    display.SetGlobalWarningDisplay(warns)
    for view in with_bars:
        views.vtkSMTransferFunctionManager().HideScalarBarIfNotNeeded(old_map, view)
        if array not in INKS:
            Colouring.SetScalarBarVisibility(display, view, True)
            bar = views.vtkSMTransferFunctionProxy.FindScalarBarRepresentation(
                Property(display, "LookupTable").GetAsProxy(), view)
            # ParaView takes an array that is not there yet for a vector.
            Property(bar, "ComponentTitle").Set("")
            bar.UpdateVTKObjects()


def follow_result(transport: Any, before: list[str]) -> None:
    """A display goes on showing the result when Mode or Separate Dyes changes. `before` has its
    names on a surface and in a volume."""
    for display in consumers_of(transport, "FCTransportRepresentation"):
        volume = text(display, "Representation") == "Volume"
        shown, after = shown_array(display), result_name(transport, volume)
        if shown != after and (shown == before[volume] or is_left_out(transport, shown)):
            recolour(display, after)


def show_input_if_empty(view: Any, transport: Any) -> None:
    result = view.FindRepresentation(transport, 0)
    display = input_of(transport) and view.FindRepresentation(
        input_of(transport), Property(transport, "Input").GetOutputPort())
    if not (display and result and Property(result, "Visibility").GetAsInt()):
        return
    view.Update()
    empty = not transport.GetDataInformation(0).GetNumberOfPoints()
    visible = Property(display, "Visibility")
    if empty == display.HasAnnotation(STANDS_IN) or (empty and visible.GetAsInt()):
        return
    if empty:
        display.SetAnnotation(STANDS_IN, "1")
    else:
        display.RemoveAnnotation(STANDS_IN)
    visible.Set(int(empty))
    display.UpdateVTKObjects()
