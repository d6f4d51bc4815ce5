"""The structs and functions of core/include/fc that the package uses."""
import ctypes
import functools
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_int64,
                    c_size_t, c_uint, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

OK, NEED_FRAME, CANCELLED, ERROR_ARGUMENT, _, ERROR_FILE, _, ERROR_MEMORY = range(8)
TRANSPORT, REGION_METRICS, PIV_READER, FLOW_VIEW = range(4)
NUMBER, INTEGER, FLAG, CHOICE, FACES, POINTS, TEXT, ARRAY, SELECTION = range(9)
AT_NODES, AT_CELLS, AT_DATASET = range(3)
RESAMPLE, CROP, SHIFT_TIMES = range(3)
AUTOMATIC, STEPS_TAKEN = -1, 0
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


class Piece(Structure):
    _fields_ = [("first", c_int * 3), ("nodes", c_int * 3), ("ghosts", c_int * 6)]


class Cells(Structure):
    _fields_ = [("dimension", c_int), ("points", c_void_p), ("starts", c_void_p),
                ("corners", c_void_p)]


class Location(Structure):
    _fields_ = [("cell", c_int64), ("count", c_int), ("corners", c_void_p), ("weights", c_void_p)]


Progress = CFUNCTYPE(c_int, c_void_p, c_double)
Warn = CFUNCTYPE(None, c_void_p, c_char_p)
Release = CFUNCTYPE(None, c_void_p)
WriteLayout = CFUNCTYPE(c_int, c_void_p, POINTER(Layout))
PassOn = CFUNCTYPE(c_int, c_void_p, c_void_p, c_int, c_void_p, c_size_t)
WriteArray = CFUNCTYPE(c_int, c_void_p, POINTER(ArrayInfo), POINTER(c_void_p))
WriteText = CFUNCTYPE(c_int, c_void_p, c_char_p, POINTER(c_char_p), c_int)


class Writer(Structure):
    _fields_ = [("size", c_size_t), ("user", c_void_p), ("layout", WriteLayout),
                ("pass_on", PassOn), ("array", WriteArray), ("text", WriteText)]


Signature = CFUNCTYPE(c_uint64, c_void_p)
OpenMesh = CFUNCTYPE(c_int, c_void_p, POINTER(Cells))
Locate = CFUNCTYPE(c_int, c_void_p, POINTER(c_double), c_double, POINTER(Location))
TakeFace = CFUNCTYPE(None, c_void_p, c_void_p, c_int)
ListFaces = CFUNCTYPE(c_int, c_void_p, c_void_p, TakeFace, c_void_p)


class Mesh(Structure):
    _fields_ = [("size", c_size_t), ("point_count", c_size_t), ("cell_count", c_size_t),
                ("signature", Signature), ("open", OpenMesh), ("locate", Locate),
                ("faces", ListFaces), ("close", Release)]


# The result, and then the arguments. Any pointer is a `p`.
p, text = c_void_p, c_char_p
PROTOTYPES: dict[str, list[Any]] = {
    "version": [text],
    "error_name_tool": [None, p, c_int, text],
    "describe_option": [POINTER(OptionInfo), c_int],
    "settings_new": [p, c_int],
    "settings_destroy": [None, p],
    "settings_set_number": [c_int, p, text, c_double, p],
    "settings_set_text": [c_int, p, text, text, p],
    "settings_set_array": [c_int, p, text, text, c_int, p],
    "settings_set_points": [c_int, p, text, p, c_int, p],
    "settings_set_faces": [c_int, p, text, p, c_int, p],
    "settings_set_callbacks": [None, p, Progress, Warn, p],
    "settings_apply": [c_int, p, text],
    "dataset_new": [p, p, p, Release],
    "dataset_add": [None, p, p, p],
    "dataset_add_text": [None, p, text, text],
    "dataset_set_coordinates": [None, p, p, c_int],
    "dataset_set_mesh": [None, p, p],
    "solver_open": [c_int, p, p, c_int, c_int, p, p],
    "solver_destroy": [None, p],
    "solver_configure": [c_int, p, p, p],
    "solver_describe": [c_int, p, p, p, p, p],
    "solver_suggest": [c_int, p, p, p],
    "solver_expect": [c_int, p, c_double],
    "solver_frame_time": [c_double, p, c_int],
    "solver_quantity": [c_double, p, c_int],
    "solver_advance": [c_int, p, c_double, p],
    "solver_wanted_frame": [c_int, p],
    "solver_supply_dataset": [c_int, p, p, p],
    "solver_release_datasets": [None, p],
    "solver_write": [c_int, p, p, p],
    "flow_view_write": [c_int, p, p, p, p],
    "metrics_open": [c_int, p, p, p, p],
    "metrics_destroy": [None, p],
    "metrics_add_dataset": [c_int, p, c_double, p, p],
    "metrics_write": [c_int, p, p, p],
    "piv_recognise": [c_int, text],
    "piv_frame_at": [c_size_t, p, c_double],
    "piv_open_with": [c_int, p, c_size_t, p, p, p],
    "piv_close": [None, p],
    "piv_frame_count": [c_size_t, p],
    "piv_time": [c_double, p, c_size_t],
    "piv_length_unit": [text, p],
    "piv_time_unit": [text, p],
    "piv_grid": [None, p, p, p, p],
    "piv_write": [c_int, p, c_size_t, p, p, p]}


@functools.cache
def library() -> ctypes.CDLL:
    folder = Path(__file__).parent
    path = next(folder.glob("libfc.*"), None)
    if path is None:
        raise ImportError(f"The library libfc is not in {folder}. Install fctransport with pip, or "
                          "import it from the folder that ./run build makes.")
    loaded = ctypes.CDLL(str(path))
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(loaded, f"fc_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


def version() -> str:
    """Of the library, such as "1.1.0"."""
    return library().fc_version().decode()
