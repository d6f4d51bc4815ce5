"""The colour maps of dye and residence time, whose ranges stay fixed while time plays."""
import itertools
import math
from collections.abc import Iterator
from ctypes import byref
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from paraview.modules.vtkRemotingServerManager import vtkSMSettings
from paraview.modules.vtkRemotingViews import (vtkSMTransferFunctionManager,
                                               vtkSMTransferFunctionPresets,
                                               vtkSMTransferFunctionProxy)

from .. import _library as c
from .proxies import apply_look, first_seen, registered, settings_of

# An annotation with the top of the range that was last set here. Undo and saved states keep it.
FITTED_TOP = "FCTransportTop"


def find_map(manager: Any, array: str) -> Any:
    return manager.GetProxy("lookup_tables", f"{array}.PVLookupTable")


def opacity_of(colours: Any) -> Any:
    return Property(colours, "ScalarOpacityFunction").GetAsProxy()


def set_range(colours: Any, top: float) -> None:
    for function in colours, opacity_of(colours):
        vtkSMTransferFunctionProxy.RescaleTransferFunction(function, 0.0, top, False)
    colours.SetAnnotation(FITTED_TOP, f"{top:.12g}")


def maps_of(transport: Any) -> Iterator[c.ColorMap]:
    points = Property(transport, "InjectionPoints").GetNumberOfElements() // 3
    times = Property(transport, "TimestepValues")
    last = times.GetNumberOfElements() - 1
    duration = times.GetAsDouble(last) - times.GetAsDouble(0) if last > 0 else 0
    with settings_of(transport) as settings:
        for index in itertools.count():
            wanted = c.ColorMap()
            if not c.library().fc_display_map(settings, points, duration, index, byref(wanted)):
                return
            yield wanted


def add_map(transport: Any, array: str, kind: str) -> None:
    manager = transport.GetSessionProxyManager()
    if find_map(manager, array):
        return
    colours = vtkSMTransferFunctionManager().GetColorTransferFunction(array, manager)
    if not vtkSMSettings.GetInstance().HasSetting(f".array_lookup_tables.{array}"):
        if kind == "time":
            renamed = vtkSMTransferFunctionPresets.GetInstance().HasPreset("Viridis")
            colours.ApplyPreset("Viridis" if renamed else "Viridis (matplotlib)", True)
        apply_look(transport, f"{kind} colours", colours)
    apply_look(transport, f"{kind} opacity", opacity_of(colours))
    Property(colours, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager.NEVER)
    set_range(colours, 1.0)
    colours.UpdateVTKObjects()


def keep_from_collapsing(function: Any) -> None:
    """Residence time is all 0 at first, when a rescale to the data would shrink the range to
    nothing for the whole run."""
    kept = [0.0, 1.0]

    def changed(function: Any, _: str) -> None:
        ends = [0.0, 0.0]
        if function.GetRange(ends) and ends[0] == 0 and ends[1] < 1e-30:
            vtkSMTransferFunctionProxy.RescaleTransferFunction(function, *kept, False)
        else:
            kept[:] = ends

    if first_seen(function):
        function.GetRange(kept)
        function.AddObserver("UpdateEvent", changed)


def fit_map(colours: Any, top: float, grows: bool) -> None:
    """Leaves a range that the user has set."""
    ends = [0.0, 0.0]
    if not (colours.GetRange(ends) and ends[0] == 0 and 0 < top < math.inf
            and f"{ends[1]:.12g}" == colours.GetAnnotation(FITTED_TOP)):
        return
    if f"{top:.12g}" != f"{ends[1]:.12g}":
        set_range(colours, top)
    mode = Property(colours, "AutomaticRescaleRangeMode")
    if grows and mode.GetAsInt() == vtkSMTransferFunctionManager.NEVER:
        mode.Set(vtkSMTransferFunctionManager.GROW_ON_APPLY)
    colours.UpdateVTKObjects()


def fit_maps(transport: Any) -> None:
    """A map must hold the results of all filters."""
    manager = transport.GetSessionProxyManager()
    others = [wanted for source in registered(manager, "sources")
              if source.GetXMLName() == "FCTransport" and source is not transport
              for wanted in maps_of(source)]
    for wanted in maps_of(transport):
        colours = find_map(manager, wanted.array.decode())
        if colours and wanted.is_time:
            keep_from_collapsing(colours)
            keep_from_collapsing(opacity_of(colours))
        if colours:
            fit_map(colours, max(one.top for one in (wanted, *others) if one.array == wanted.array),
                    wanted.grows)


def add_maps(transport: Any) -> None:
    for wanted in maps_of(transport):
        add_map(transport, wanted.array.decode(), "time" if wanted.is_time else "dye")
    fit_maps(transport)
