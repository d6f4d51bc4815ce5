"""The words on a figure: what is shown, and its units."""
from __future__ import annotations

from .scene import Proxy, upstream

# The title, the colour bar's title, and its unit from those of length and time.
NAMES = {"Dye": ("Dye", "Dye concentration", ""),
         "DyeColor": ("Dye", "", ""),
         "DyeOverlay": ("Dye", "", ""),
         "ResidenceTime": ("Residence time", "Residence time", "{time}"),
         "ExitTime": ("Exit time", "Exit time", "{time}"),
         "FTLE": ("FTLE", "FTLE", "1/{time}"),
         "Origin": ("Origin", "Origin", "{length}"),
         "TransportVelocity": ("Velocity", "Velocity", "{length}/{time}")}


def title_of(array: str) -> str:
    return NAMES[array][0] if array in NAMES else array


def bar_title_of(array: str, length: str, time: str) -> str:
    """With no unit, unless all of it is known."""
    _, title, unit = NAMES.get(array, ("", array, ""))
    known = unit and (length or "{length}" not in unit) and (time or "{time}" not in unit)
    return f"{title} ({unit.format(length=length, time=time)})" if known else title


def stated_unit(source: Proxy, name: str) -> str:
    """The reader's LengthUnit or TimeUnit. Empty if it has none, or if a filter on the way may have
    changed the scale."""
    for one in upstream(source):
        if one.GetXMLName().startswith(("Transform", "Warp", "Calculator", "Python", "Programm")):
            break
        if one.GetXMLName() == "PIVReader":
            one.UpdatePipelineInformation()
            return one.SMProxy.GetProperty(name).GetElement(0) or ""
    return ""
