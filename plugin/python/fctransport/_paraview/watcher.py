"""The compiled plugin has proxies of its own classes. This watches ParaView's plain ones, and does
the same for them: it places the first point, and keeps the colour maps and displays in step."""
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager

from .. import _library as c
from . import colours, displays
from .displays import Colouring
from .proxies import consumers_of, first_seen, input_of, registered, set_values

SHOWN = "FCTransportShown"


def is_portable(proxy: Any, name: str = "FCTransport") -> bool:
    return bool(proxy) and proxy.GetXMLName() == name and proxy.GetVTKClassName().startswith(
        __package__)


def place_first_point(transport: Any) -> None:
    points = Property(transport, "InjectionPoints")
    if list(map(points.GetAsDouble, range(points.GetNumberOfElements()))) != [c.NOT_PLACED] * 3:
        return
    transport.UpdatePropertyInformation(transport.GetProperty("Suggestion"))
    *point, radius = map(Property(transport, "Suggestion").GetAsDouble, range(4))
    set_values(transport, "InjectionPoints", point)
    if Property(transport, "InjectionRadius").GetAsDouble() == 0:
        Property(transport, "InjectionRadius").Set(radius)
    transport.UpdateVTKObjects()


def is_restoring(proxy: Any) -> bool:
    """A state that is loaded has its own displays and maps."""
    return proxy.GetSessionProxyManager().GetInLoadXMLState()


def is_new(display: Any) -> bool:
    """Undo brings a deleted display back with its annotations."""
    new = not is_restoring(display) and not display.HasAnnotation(SHOWN)
    display.SetAnnotation(SHOWN, "1")
    return new


def watch_filter(transport: Any) -> None:
    names = displays.result_names(transport)

    def applied(transport: Any, _: str) -> None:
        before, names[:] = list(names), displays.result_names(transport)
        if not is_restoring(transport):
            place_first_point(transport)
            colours.add_maps(transport)
            displays.follow_result(transport, before)

    transport.AddObserver("UpdateEvent", applied)
    transport.AddObserver("UpdateInformationEvent", lambda proxy, _: colours.fit_maps(proxy))
    transport.AddObserver("UpdateDataEvent", lambda transport, _: transport
                          .UpdatePropertyInformation(transport.GetProperty("Report")))
    applied(transport, "")


def before_render(view: Any, _: str) -> None:
    for transport in filter(is_portable, registered(view.GetSessionProxyManager(), "sources")):
        displays.show_input_if_empty(view, transport)
        # A colour bar would not describe the inks.
        for display in consumers_of(transport, "FCTransportRepresentation"):
            if displays.shows_inks(display) and Colouring.IsScalarBarVisible(display, view):
                Colouring.SetScalarBarVisibility(display, view, False)


def watch_display(display: Any) -> None:
    # Its plane widget, even while hidden, would take the P key from the injection points.
    if display.GetProperty("SliceFunction"):
        display.GetProperty("SliceFunction").SetPanelVisibility("never")
    if is_new(display):
        displays.choose_first_look(display)
    for view in filter(first_seen, registered(display.GetSessionProxyManager(), "views")):
        view.AddObserver("StartEvent", before_render)
    inks = displays.shows_inks(display)

    def recoloured(display: Any, _: str) -> None:
        nonlocal inks
        if inks != displays.shows_inks(display):
            inks = not inks
            displays.draw_inks(display)

    display.AddObserver("UpdateEvent", recoloured)


def watch_new_proxies(proxy_manager: Any, _: str) -> None:
    """Python is not told which proxy has been registered."""
    manager = proxy_manager.GetActiveSessionProxyManager()
    for group in ("sources", "representations") if manager else ():
        for proxy in registered(manager, group):
            if not proxy.GetXMLName().startswith("FC") or not first_seen(proxy):
                continue
            if is_portable(proxy):
                watch_filter(proxy)
            elif proxy.GetXMLName() == "FCTransportRepresentation" and is_portable(input_of(proxy)):
                watch_display(proxy)
            elif (proxy.GetXMLName() == "FCRegionMetricsRepresentation"
                  and is_portable(input_of(proxy), "FCRegionMetrics") and is_new(proxy)):
                displays.choose_first_curves(proxy)


def watch() -> None:
    vtkSMProxyManager.GetProxyManager().AddObserver("RegisterEvent", watch_new_proxies)
