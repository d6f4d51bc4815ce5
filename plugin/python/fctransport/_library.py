"""The structs of core/include/fc that the package uses, and the functions of its headers."""
import ctypes
import functools
import re
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_int64,
                    c_size_t, c_uint, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

OK, NEED_FRAME, CANCELLED, ERROR_ARGUMENT, _, ERROR_FILE, _, ERROR_MEMORY = range(8)
TRANSPORT, REGION_METRICS, PIV_READER, FLOW_VIEW = range(4)
NUMBER, INTEGER, FLAG, CHOICE, FACES, POINTS, TEXT, ARRAY, SELECTION = range(9)
AT_NODES, AT_CELLS, AT_DATASET = range(3)
STEPS_TAKEN, NOT_PLACED = 0, 1e30
TYPES = ("float64", "float32", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64",
         "uint64")
VALID_ARRAY, GHOST_ARRAY, SELECTION_ARRAY = "vtkValidPointMask", "vtkGhostType", "vtkInsidedness"


class Error(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


class Layout(Structure):
    _fields_ = [("nodes", c_int * 3), ("origin", c_double * 3), ("spacing", c_double * 3),
                ("axes", c_double * 9), ("first", c_int * 3)]


class Array(Structure):
    _fields_ = [("data", c_void_p), ("type", c_int), ("stride", c_int), ("on_cells", c_int),
                ("bits", c_uint)]


class ArrayInfo(Structure):
    _fields_ = [("name", c_char_p), ("place", c_int), ("type", c_int), ("components", c_int),
                ("length", c_size_t), ("active", c_int), ("passed", c_int)]


class OptionInfo(Structure):
    """Only its first members. The library owns every instance."""
    _fields_ = [("component", c_int), ("type", c_int), ("name", c_char_p), ("label", c_char_p),
                ("group", c_char_p), ("unit", c_char_p), ("help", c_char_p), ("initial", c_double),
                ("least", c_double), ("most", c_double), ("allowed", c_char_p),
                ("choices", POINTER(c_char_p)), ("is_vector", c_int), ("slot", c_int)]


class Cells(Structure):
    _fields_ = [("dimension", c_int), ("points", c_void_p), ("starts", c_void_p),
                ("corners", c_void_p), ("types", c_void_p), ("face_starts", c_void_p),
                ("faces", c_void_p)]


class Location(Structure):
    _fields_ = [("cell", c_int64), ("count", c_int), ("corners", c_void_p), ("weights", c_void_p)]


Doubles = POINTER(c_double)
Progress = CFUNCTYPE(c_int, c_void_p, c_double)
Warn = CFUNCTYPE(None, c_void_p, c_char_p)
Release = CFUNCTYPE(None, c_void_p)


class Writer(Structure):
    _fields_ = [("size", c_size_t), ("user", c_void_p),
                ("layout", CFUNCTYPE(c_int, c_void_p, POINTER(Layout))),
                ("pass_on", CFUNCTYPE(c_int, c_void_p, c_void_p, c_int, c_void_p, c_size_t)),
                ("array", CFUNCTYPE(c_int, c_void_p, POINTER(ArrayInfo), POINTER(c_void_p))),
                ("text", CFUNCTYPE(c_int, c_void_p, c_char_p, POINTER(c_char_p), c_int))]


class Request(Structure):
    _fields_ = [("time", c_double), ("piece", c_int * 3), ("extent", c_int * 6)]


class Host(Structure):
    _fields_ = [("user", c_void_p), ("begin", CFUNCTYPE(None, c_void_p, c_char_p)),
                ("ask", CFUNCTYPE(c_int, c_void_p, POINTER(Request), c_int)),
                ("take", CFUNCTYPE(c_int, c_void_p, c_int, POINTER(c_void_p))),
                ("progress", CFUNCTYPE(None, c_void_p, c_double, c_char_p)),
                ("cancelled", CFUNCTYPE(c_int, c_void_p)),
                ("say", CFUNCTYPE(None, c_void_p, c_int, c_char_p)),
                ("explain", CFUNCTYPE(None, c_void_p, POINTER(Error)))]


class Pipeline(Structure):
    _fields_ = [("ranks", c_void_p), ("times", POINTER(c_double)), ("time_count", c_int),
                ("continuous", c_int), ("in_memory", c_int), ("stamp", c_uint64),
                ("own_stamp", c_uint64), ("input_stamps", c_uint64 * 2 * 2)]


class Description(Structure):
    _fields_ = [("layout", POINTER(Layout)), ("times", POINTER(c_double)), ("time_count", c_int)]


class ColorMap(Structure):
    _fields_ = [("array", c_char * 32), ("is_time", c_int), ("top", c_double), ("grows", c_int)]


class Mesh(Structure):
    _fields_ = [("size", c_size_t), ("point_count", c_size_t), ("cell_count", c_size_t),
                ("signature", CFUNCTYPE(c_uint64, c_void_p)),
                ("open", CFUNCTYPE(c_int, c_void_p, POINTER(Cells))),
                ("locate", CFUNCTYPE(c_int, c_void_p, Doubles, c_double, POINTER(Location))),
                ("faces", c_void_p), ("close", Release),
                ("prepare", CFUNCTYPE(c_int, c_void_p, Doubles, POINTER(ctypes.c_uint8))),
                ("project", CFUNCTYPE(c_int, c_void_p, Doubles, Doubles, c_void_p))]


def callbacks(struct: Any, **functions: Any) -> Any:
    """An instance with these functions, and with its size if it has one."""
    kinds = dict(struct._fields_)
    sized = {"size": ctypes.sizeof(struct)} if "size" in kinds else {}
    return struct(**sized, **{name: kinds[name](one) for name, one in functions.items()})


def type_of(declaration: str) -> Any:
    """Of a result or a parameter, as the headers write it. What is not listed is an enum."""
    if re.fullmatch(r"const char \*\w*", declaration):
        return c_char_p
    if "*" in declaration or "[" in declaration:
        return c_void_p
    return {"void": None, "double": c_double, "size_t": c_size_t, "int64_t": c_int64,
            "uint64_t": c_uint64}.get(declaration.split()[0], c_int)


@functools.cache
def library() -> ctypes.CDLL:
    folder = Path(__file__).parent
    path = next(folder.glob("libfc.*"), None)
    headers = "".join(header.read_text("utf-8") for header in folder.glob("*.h"))
    if path is None or not headers:
        raise ImportError(f"The library libfc is not in {folder}, with its headers. Install "
                          "fctransport with pip, or import it from the folder that ./run build "
                          "makes.")
    loaded = ctypes.CDLL(str(path))
    for result, name, listed in re.findall(r"\nFC_API ([^(]*?)(\w+)\(([^)]*)\);", headers):
        function = getattr(loaded, name)
        function.restype = type_of(result)
        function.argtypes = [type_of(one.strip()) for one in listed.split(",") if one != "void"]
    return loaded


def version() -> str:
    """Of the library, such as "1.2.0"."""
    return library().fc_version().decode()
