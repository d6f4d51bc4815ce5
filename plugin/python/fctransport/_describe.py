"""What the library makes of names and attributes."""
from ctypes import Structure, c_char_p, c_double, c_int
from typing import Any

from . import _library as c

NO_ROLE, COORDINATE, VELOCITY, MASK, VALIDITY = range(5)


class Attributes(Structure):
    _fields_ = [(name, c_char_p) for name in ("name", "standard_name", "units", "axis", "positive")]


class Meaning(Structure):
    _fields_ = [("role", c_int), ("axis", c_int), ("sign", c_int), ("length", c_char_p),
                ("seconds", c_double), ("is_rate", c_int), ("in_degrees", c_int)]


def describe(what: str, arrays: dict[Any, dict[str, Any]]) -> dict[Any, Meaning]:
    """Of "axes" or of "scalars", from the attributes of each name."""
    given, meanings = (Attributes * len(arrays))(), (Meaning * len(arrays))()
    for one, (name, attributes) in zip(given, arrays.items()):
        for field, *_ in Attributes._fields_:
            setattr(one, field, str({**attributes, "name": name}.get(field, "")).encode())
    if getattr(c.library(), f"fc_describe_{what}")(given, len(arrays), meanings):
        raise MemoryError("There is not enough memory to describe the arrays.")
    return dict(zip(arrays, meanings))
