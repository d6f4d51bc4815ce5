"""The colour maps of dye and residence time, whose ranges stay fixed while time plays."""
import math
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper as Property
from paraview.modules.vtkRemotingServerManager import vtkSMSettings
from paraview.modules.vtkRemotingViews import (vtkSMTransferFunctionManager,
                                               vtkSMTransferFunctionPresets,
                                               vtkSMTransferFunctionProxy)

from .proxies import first_seen, set_values

# An annotation with the top of the range that was last set here. Undo and saved states keep it.
FITTED_TOP = "FCTransportTop"
# A value, an opacity, a midpoint and a sharpness for each point.
DYE_OPACITY = 0, 0.03, 0.5, 0, 0.3, 0.4, 0.5, 0, 1, 1, 0.5, 0
AGE_OPACITY = 0, 0.1, 0.5, 0, 1, 0.6, 0.5, 0
INK = 0, 1, 1, 1, 0.4, 0.3, 0.62, 0.86, 1, 0.02, 0.1, 0.4


def find_map(manager: Any, array: str) -> Any:
    return manager.GetProxy("lookup_tables", f"{array}.PVLookupTable")


def opacity_of(colours: Any) -> Any:
    return Property(colours, "ScalarOpacityFunction").GetAsProxy()


def set_range(colours: Any, top: float) -> None:
    for function in colours, opacity_of(colours):
        vtkSMTransferFunctionProxy.RescaleTransferFunction(function, 0.0, top, False)
    colours.SetAnnotation(FITTED_TOP, f"{top:.12g}")


def add_map(manager: Any, array: str) -> None:
    if find_map(manager, array):
        return
    colours = vtkSMTransferFunctionManager().GetColorTransferFunction(array, manager)
    is_age = array == "ResidenceTime"
    if not vtkSMSettings.GetInstance().HasSetting(f".array_lookup_tables.{array}"):
        if is_age:
            renamed = vtkSMTransferFunctionPresets.GetInstance().HasPreset("Viridis")
            colours.ApplyPreset("Viridis" if renamed else "Viridis (matplotlib)", True)
        else:
            Property(colours, "ColorSpace").Set("Lab")
            set_values(colours, "RGBPoints", INK)
    set_values(opacity_of(colours), "Points", AGE_OPACITY if is_age else DYE_OPACITY)
    Property(colours, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager.NEVER)
    set_range(colours, 1.0)
    opacity_of(colours).UpdateVTKObjects()
    colours.UpdateVTKObjects()


def hide_bar(view: Any, array: str) -> None:
    colours = find_map(view.GetSessionProxyManager(), array)
    bar = colours and vtkSMTransferFunctionProxy.FindScalarBarRepresentation(colours, view)
    if bar and Property(bar, "Visibility").GetAsInt():
        Property(bar, "Visibility").Set(0)
        bar.UpdateVTKObjects()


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


def fit_map(manager: Any, array: str, top: float, grows: bool) -> None:
    """Leaves a range that the user has set."""
    colours, ends = find_map(manager, array), [0.0, 0.0]
    for function in (colours, opacity_of(colours)) if colours and array == "ResidenceTime" else ():
        keep_from_collapsing(function)
    if not (colours and colours.GetRange(ends) and ends[0] == 0 and 0 < top < math.inf
            and f"{ends[1]:.12g}" == colours.GetAnnotation(FITTED_TOP)):
        return
    if f"{top:.12g}" != f"{ends[1]:.12g}":
        set_range(colours, top)
    mode = Property(colours, "AutomaticRescaleRangeMode")
    if grows and mode.GetAsInt() == vtkSMTransferFunctionManager.NEVER:
        mode.Set(vtkSMTransferFunctionManager.GROW_ON_APPLY)
    colours.UpdateVTKObjects()
