"""How a result or its table is first drawn, and how that follows the filter's settings."""
from typing import Any

from paraview.modules import vtkRemotingViews as views
from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .. import _library as c
from .proxies import apply_look, consumers_of, input_of, settings_of, text

# ParaView 5.12 moved these functions.
Colouring = getattr(views, "vtkSMColorMapEditorHelper", views.vtkSMPVRepresentationProxy)
# An annotation of the input's display, while that is shown in place of an empty result.
STANDS_IN = "FCTransportStandsIn"


def result_names(transport: Any) -> list[bytes]:
    """On a surface, and in a volume."""
    with settings_of(transport) as settings:
        return [c.library().fc_display_array(settings, volume) for volume in (0, 1)]


def shown_array(display: Any) -> str:
    return Property(display, "ColorArrayName").GetInputArrayNameToProcess() or ""


def shows_inks(display: Any) -> bool:
    return bool(c.library().fc_display_holds_colors(shown_array(display).encode()))


def draw_inks(display: Any) -> None:
    Property(display, "MapScalars").Set(int(not shows_inks(display)))
    display.UpdateVTKObjects()


def choose_first_look(display: Any) -> None:
    transport = input_of(display)
    data = transport.GetDataInformation(0)
    if not data.GetNumberOfPoints():
        data = input_of(transport).GetDataInformation(Property(transport, "Input").GetOutputPort())
    extent = data.GetExtent()
    volume = data.IsDataStructured() and all(a < b for a, b in zip(extent[::2], extent[1::2]))
    Property(display, "ColorArrayName").SetInputArrayToProcess(vtkDataObject.POINT,
                                                               result_names(transport)[volume])
    apply_look(display, "volume" if volume else "surface", display)
    draw_inks(display)


def choose_first_curves(chart: Any) -> None:
    has = input_of(input_of(chart)).GetDataInformation(0).GetPointDataInformation()
    looks = "any", ("dye" if not has.GetArrayInformation("ResidenceTime")
                    else "both" if has.GetArrayInformation("Dye") else "time")
    for look in looks:
        apply_look(chart, look, chart)

    def label_axes(chart: Any, _: str) -> None:
        """The chart is in no view until it is first updated."""
        for view in consumers_of(chart, "vtkSMViewProxy"):
            chart.RemoveObserver(observer)
            for look in looks:
                apply_look(chart, look, view, spare=True)

    observer = chart.AddObserver("UpdateDataEvent", label_axes)


def recolour(display: Any, array: str) -> None:
    had_inks = shows_inks(display)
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
        if not shows_inks(display):
            Colouring.SetScalarBarVisibility(display, view, True)
            bar = views.vtkSMTransferFunctionProxy.FindScalarBarRepresentation(
                Property(display, "LookupTable").GetAsProxy(), view)
            # ParaView takes an array that is not there yet for a vector.
            Property(bar, "ComponentTitle").Set("")
            bar.UpdateVTKObjects()


def follow_result(transport: Any, before: list[bytes]) -> None:
    """A display goes on showing the result when Mode or Separate Dyes changes. `before` is what
    result_names gave until then."""
    with settings_of(transport) as settings:
        for display in consumers_of(transport, "FCTransportRepresentation"):
            volume = text(display, "Representation") == "Volume"
            after = c.library().fc_display_follow(settings, volume, before[volume],
                                                  shown_array(display).encode())
            if after:
                recolour(display, after.decode())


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
