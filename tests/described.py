"""The core's tables of options and outputs, read from the shared library as any language could."""
import ctypes
import itertools
from ctypes import POINTER, Structure, c_char_p, c_double, c_int

COMPONENTS = ["FCTransport", "FCRegionMetrics", "PIVReader", "FCFlowView"]
TYPES = ["number", "integer", "flag", "choice", "faces", "points", "text", "array", "selection"]
BASIC, ADVANCED, NOT_IN_PANEL = range(3)


class Dependency(Structure):
    _fields_ = [("option", c_char_p), ("value", c_char_p), ("negated", c_int)]


class Option(Structure):
    _fields_ = [("component", c_int), ("type", c_int),
                *((name, c_char_p) for name in ("name", "label", "group", "unit", "help")),
                *((name, c_double) for name in ("initial", "least", "most")),
                ("allowed", c_char_p), ("choices", POINTER(c_char_p)),
                *((name, c_int) for name in ("is_vector", "slot", "prominence")),
                ("depends", Dependency)]

    def choice_list(self):
        return [c.decode() for c in itertools.takewhile(bool, self.choices)] if self.choices else []


class Output(Structure):
    _fields_ = [("name", c_char_p), ("component", c_int), ("place", c_int), ("type", c_int),
                ("components", c_int), ("unit", c_char_p), ("help", c_char_p),
                ("depends", Dependency), ("is_text", c_int)]


def library(build):
    return ctypes.CDLL(str(build / "core/libfc.so"))


def rows(function, kind, component):
    function.restype = POINTER(kind)
    found = itertools.takewhile(bool, map(function, itertools.count()))
    return [row.contents for row in found if row.contents.component == COMPONENTS.index(component)]


def options(build, component):
    """Those that ParaView has."""
    return [option for option in rows(library(build).fc_describe_option, Option, component)
            if option.prominence != NOT_IN_PANEL]


def outputs(build, component):
    return rows(library(build).fc_describe_output, Output, component)
