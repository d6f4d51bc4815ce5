"""The compiled plugin has proxies of its own classes. This watches ParaView's plain ones, and does
the same for them: it places the first point, and keeps the colour maps and displays in step."""
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from paraview.modules.vtkRemotingServerManager import vtkSMProxyManager

from . import charts, colours, displays
from .proxies import first_seen, input_of, registered, set_values, text
from .transport import NOT_PLACED

SHOWN = "FCTransportShown"


def is_portable(proxy: Any, name: str = "FCTransport") -> bool:
    return bool(proxy) and proxy.GetXMLName() == name and proxy.GetVTKClassName().startswith(
        __package__)


def place_first_point(transport: Any) -> None:
    points = Property(transport, "InjectionPoints")
    if [points.GetAsDouble(k) for k in range(points.GetNumberOfElements())] != NOT_PLACED:
        return
    transport.UpdatePropertyInformation(transport.GetProperty("Suggestion"))
    *point, radius = map(Property(transport, "Suggestion").GetAsDouble, range(4))
    set_values(transport, "InjectionPoints", point)
    if Property(transport, "InjectionRadius").GetAsDouble() == 0:
        Property(transport, "InjectionRadius").Set(radius)
    transport.UpdateVTKObjects()


def oldest_age(transport: Any) -> float:
    """No fluid can be older than the run."""
    times = Property(transport, "TimestepValues")
    if not times.GetNumberOfElements() or text(transport, "Mode") == "Dye":
        return 0.0
    return ((times.GetAsDouble(times.GetNumberOfElements() - 1) - times.GetAsDouble(0))
            * Property(transport, "TimeScale").GetAsDouble())


def fit_maps(transport: Any) -> None:
    manager = transport.GetSessionProxyManager()
    colours.fit_map(manager, "ResidenceTime", max(
        (oldest_age(source) for source in registered(manager, "sources")
         if source.GetXMLName() == "FCTransport"), default=0.0), False)
    # Only an initial field can take the bounded scheme's dye out of [0, 1].
    initial = Property(transport, "InitialDye").GetInputArrayNameToProcess()
    colours.fit_map(manager, "Dye", 1.0, initial not in (None, "", "None"))


def add_maps(transport: Any) -> None:
    points = Property(transport, "InjectionPoints").GetNumberOfElements() // 3
    separate = [f"Dye_{k}" for k in range(points * displays.separates_dyes(transport))]
    for array in "Dye", "ResidenceTime", *separate:
        colours.add_map(transport.GetSessionProxyManager(), array)
    fit_maps(transport)


def result_names(transport: Any) -> list[str]:
    return [displays.result_name(transport, volume) for volume in (False, True)]


def is_restoring(proxy: Any) -> bool:
    """A state that is loaded has its own displays and maps."""
    return proxy.GetSessionProxyManager().GetInLoadXMLState()


def is_new(display: Any) -> bool:
    """Undo brings a deleted display back with its annotations."""
    new = not is_restoring(display) and not display.HasAnnotation(SHOWN)
    display.SetAnnotation(SHOWN, "1")
    return new


def watch_filter(transport: Any) -> None:
    names = result_names(transport)

    def applied(transport: Any, _: str) -> None:
        before, names[:] = list(names), result_names(transport)
        if not is_restoring(transport):
            place_first_point(transport)
            add_maps(transport)
            displays.follow_result(transport, before)

    transport.AddObserver("UpdateEvent", applied)
    transport.AddObserver("UpdateInformationEvent", lambda transport, _: fit_maps(transport))
    transport.AddObserver("UpdateDataEvent", lambda transport, _: transport
                          .UpdatePropertyInformation(transport.GetProperty("Report")))
    applied(transport, "")


def before_render(view: Any, _: str) -> None:
    # A colour bar would not describe the inks.
    for array in displays.INKS:
        colours.hide_bar(view, array)
    for transport in filter(is_portable, registered(view.GetSessionProxyManager(), "sources")):
        displays.show_input_if_empty(view, transport)


def watch_display(display: Any) -> None:
    # Its plane widget, even while hidden, would take the P key from the injection points.
    if display.GetProperty("SliceFunction"):
        display.GetProperty("SliceFunction").SetPanelVisibility("never")
    if is_new(display):
        displays.choose_first_look(display)
    for view in filter(first_seen, registered(display.GetSessionProxyManager(), "views")):
        view.AddObserver("StartEvent", before_render)
    inks = displays.shown_array(display) in displays.INKS

    def recoloured(display: Any, _: str) -> None:
        nonlocal inks
        if inks != (displays.shown_array(display) in displays.INKS):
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
                charts.choose_first_curves(proxy)


def watch() -> None:
    vtkSMProxyManager.GetProxyManager().AddObserver("RegisterEvent", watch_new_proxies)
