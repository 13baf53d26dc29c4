"""The C interface of libtorsamp, which <torsamp/torsamp.h> describes, through ctypes."""

from __future__ import annotations

import ctypes
import functools
import os
import threading
import weakref
from collections.abc import Iterable, Mapping
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_ssize_t, c_void_p
from typing import Any, NamedTuple

import numpy as np

from .program import BAD_INPUT, FAILED, BadInput, TorsampError, prefixes
from .table import Array, Table

FILE = "libtorsamp.so.1"


class CArray(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("rows", c_size_t), ("columns", c_size_t),
                ("row_stride", c_ssize_t), ("column_stride", c_ssize_t), ("is_float", c_int)]
    owner: Array  # keeps the data alive


_WORDS, _ARRAY, _NEW = POINTER(c_char_p), POINTER(CArray), POINTER(c_void_p)
_SIGNATURES: dict[str, tuple[Any, ...]] = {  # the result's type, then those of the arguments
    "last_error": (c_char_p,),
    "sampler_new": (c_int, _WORDS, _NEW),
    "sampler_add_frame": (c_int, c_void_p, _ARRAY, _ARRAY, _ARRAY, _ARRAY, _ARRAY),
    "sampler_set_atoms": (c_int, c_void_p, _WORDS, _ARRAY),
    "sampler_add_atoms": (c_int, c_void_p, _ARRAY, _ARRAY, _ARRAY),
    "sampler_set_interval": (c_int, c_void_p, c_double, c_char_p),
    "sampler_remark": (c_int, c_void_p, c_char_p, c_int),
    "sampler_save": (c_int, c_void_p, c_char_p, c_int),
    "sampler_result": (c_int, c_void_p, _NEW),
    "sampler_free": (None, c_void_p),
    "result_open": (c_int, _WORDS, c_int, _NEW),
    "result_table": (c_int, c_void_p, c_char_p, _WORDS, _NEW),
    "result_free": (None, c_void_p),
    "table_rows": (c_size_t, c_void_p),
    "table_column": (c_char_p, c_void_p, c_size_t),
    "table_numbers": (POINTER(c_double), c_void_p, c_size_t),
    "table_text": (c_char_p, c_void_p, c_size_t, c_size_t),
    "table_note": (c_char_p, c_void_p, c_size_t),
    "table_warning": (c_char_p, c_void_p, c_size_t),
    "table_free": (None, c_void_p),
}


@functools.lru_cache(maxsize=None)
def _functions() -> dict[str, Any]:
    found = [str(path) for prefix in prefixes() for folder in ("lib*", "lib*/*")
             for path in sorted(prefix.glob(f"{folder}/{FILE}"))]
    problems = []
    for path in [*found, FILE]:
        try:
            library = ctypes.CDLL(path)
            functions = {name: getattr(library, "torsamp_" + name) for name in _SIGNATURES}
        except (OSError, AttributeError) as error:  # the latter is from an older library
            problems.append(str(error))
            continue
        for name, function in functions.items():
            function.restype, *function.argtypes = _SIGNATURES[name]
        return functions
    cause = f"cannot be loaded: {problems[0]}" if found else "was not found"
    raise TorsampError(f"the library {FILE} {cause}; build the target torsamp_api, or set "
                       "$TORSAMP to the program that it was installed with", FAILED)


def _text(raw: bytes) -> str:
    return raw.decode(errors="replace")


def _checked(name: str, *arguments: object) -> None:
    if status := _functions()[name](*arguments):
        message = _text(_functions()["last_error"]())
        raise BadInput(message) if status == BAD_INPUT else TorsampError(message, FAILED)


def encoded(text: Any) -> bytes:
    raw = os.fsencode(text)
    if b"\0" in raw:
        raise BadInput(f"{text!r} holds a null character")
    return raw


def words(texts: Iterable[Any]) -> Any:
    """A list of C strings, with a null pointer at its end."""
    raw = [*map(encoded, texts), None]
    return (c_char_p * len(raw))(*raw)


def spelled(options: Mapping[str, object]) -> tuple[str, ...]:
    """Keyword arguments as the library's options. None and False are those that are not given."""
    return tuple(name.strip("_").replace("_", "-")
                 + ("" if value is True else "=" + ",".join(map(str, np.ravel(np.array(value)))))
                 for name, value in options.items() if value is not None and value is not False)


def view(values: object, name: str) -> CArray | None:
    """Floats of either precision are read where they lie, whatever their strides."""
    if values is None:
        return None
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise BadInput(f"{name} must be an array: {error}") from None
    if array.dtype.kind not in "fiu":
        raise BadInput(f"{name} must hold real numbers, not values of type {array.dtype}")
    if array is not values and np.any(getattr(values, "_mask", False)):
        raise BadInput(f"{name} has masked values; leave those particles out")
    if array.ndim not in (1, 2):
        raise BadInput(f"{name} must have one or two dimensions, not the shape {array.shape}; "
                       "add one frame at a time")
    if array.dtype not in (np.float32, np.float64) or not array.flags.aligned:
        array = array.astype(np.float64)
    array = array[:, None] if array.ndim == 1 else array
    found = CArray(array.ctypes.data, *array.shape, *(step // array.itemsize for step in
                                                      array.strides), array.itemsize == 4)
    found.owner = array
    return found


class Handle:
    """A sampler or a result of the library. Calls from several threads take turns."""

    def __init__(self, kind: str, pointer: c_void_p) -> None:
        self._kind, self._pointer, self._lock = kind, pointer, threading.Lock()
        weakref.finalize(self, _functions()[kind + "_free"], pointer)

    @classmethod
    def new(cls, kind: str, name: str, *arguments: object) -> Handle:
        pointer = c_void_p()
        _checked(f"{kind}_{name}", *arguments, ctypes.byref(pointer))
        return cls(kind, pointer)

    def call(self, name: str, *arguments: object) -> None:
        with self._lock:
            _checked(f"{self._kind}_{name}", self._pointer, *arguments)

    def make(self, name: str, *arguments: object) -> c_void_p:
        """The object that a call creates."""
        pointer = c_void_p()
        self.call(name, *arguments, ctypes.byref(pointer))
        return pointer


class Answer(NamedTuple):
    table: Table
    notes: list[str]
    warnings: list[str]


def ask(result: Handle, name: str, options: Iterable[str] = ()) -> Answer:
    functions, table = _functions(), result.make("table", encoded(name), words(options))

    def listed(what: str) -> list[str]:
        lines: list[str] = []
        while (line := functions["table_" + what](table, len(lines))) is not None:
            lines.append(_text(line))
        return lines

    def column(k: int) -> Array:
        rows = functions["table_rows"](table)
        if numbers := functions["table_numbers"](table, k):
            return np.frombuffer(ctypes.string_at(numbers, 8 * rows)).copy()
        return np.array([_text(functions["table_text"](table, k, row)) for row in range(rows)],
                        dtype=str if rows else float)

    try:
        return Answer(Table({title: column(k) for k, title in enumerate(listed("column"))}),
                      listed("note"), listed("warning"))
    finally:
        functions["table_free"](table)
