"""ctypes declarations for the native driver. driver.h explains each of them."""

import ctypes
from ctypes import (
    POINTER,
    Structure,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_uint32,
    c_uint64,
    c_void_p,
)
from enum import IntEnum, auto
from typing import Any

BUS_SIGNALS = (
    *("awaddr", "awvalid", "awready", "wdata", "wstrb", "wvalid", "wready"),
    *("bresp", "bvalid", "bready"),
    *("araddr", "arvalid", "arready", "rdata", "rresp", "rvalid", "rready"),
)
READ = -1  # in place of a write's strobes
TUSER, TLAST = 1, 2


class Signal(Structure):
    _fields_ = (("address", c_void_p), ("bytes", c_uint32))


class Stream(Structure):
    _fields_ = (
        *((name, Signal) for name in ("valid", "ready", "data", "sof", "eol", "eof")),
        *((name, c_uint32) for name in ("bits", "lanes", "channels")),
        ("wire_order", c_uint32 * 3),
    )


class Bus(Structure):
    _fields_ = tuple((name, Signal) for name in BUS_SIGNALS)


class Fault(IntEnum):
    NONE = 0
    HANG = auto()
    VALID_DROPPED = auto()
    BEAT_CHANGED = auto()
    UNEXPECTED_BEAT = auto()
    WRONG_SOF = auto()
    WRONG_EOL = auto()
    WRONG_EOF = auto()
    BUS_ERROR = auto()
    STOPPED = auto()


WRONG_MARKS = (Fault.WRONG_SOF, Fault.WRONG_EOL, Fault.WRONG_EOF)


class Status(Structure):
    _fields_ = (
        *((name, c_uint64) for name in ("cycle", "first_in", "first_out", "last_out")),
        *((name, c_uint32) for name in ("beats_in", "sent", "bus_busy", "bus_data", "event")),
        *((name, c_uint32) for name in ("fault", "fault_probe")),
        ("message", c_char * 256),
    )


class Progress(Structure):
    _fields_ = (
        *((name, c_uint64) for name in ("beats", "last_cycle", "alarm")),
        *((name, c_uint32) for name in ("frames", "x", "y")),
    )


_PORTS = (Signal, Signal, POINTER(Stream), POINTER(Stream), POINTER(Bus))
_FUNCTIONS: dict[str, tuple[Any, ...]] = {  # the result, then the arguments
    "ug_open": (c_void_p, c_void_p, c_void_p, *_PORTS, c_uint64),
    "ug_close": (None, c_void_p),
    "ug_status": (POINTER(Status), c_void_p),
    "ug_stall": (None, c_void_p, c_double, c_double),
    "ug_probe": (None, c_void_p, POINTER(Stream)),
    "ug_progress": (POINTER(Progress), c_void_p, c_uint32),
    "ug_watch": (POINTER(c_uint32), c_void_p, Signal),
    "ug_send": (None, c_void_p, c_void_p, c_void_p, c_uint32),
    "ug_expect": (None, c_void_p, c_uint32, c_void_p, c_uint32, c_uint32),
    "ug_access": (None, c_void_p, c_uint32, c_uint32, c_int),
    "ug_record": (None, c_void_p, c_void_p, c_void_p),
    "ug_reset": (None, c_void_p, c_uint32),
    "ug_run": (None, c_void_p, c_uint64, c_uint64),
    # Written for each design by wrapper.py.
    "ug_signal": (Signal, c_void_p, c_uint32),
    "start_vcd_trace": (c_void_p, c_void_p, c_char_p),
    "stop_vcd_trace": (c_int, c_void_p),
}


def declare(library: ctypes.CDLL) -> ctypes.CDLL:
    for name, (result, *arguments) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library
