"""The driver's types, for ctypes."""

import re
from ctypes import CFUNCTYPE, POINTER, Structure, c_int, c_size_t, c_uint8, c_uint32, c_void_p
from enum import IntEnum

from unglare.rtl import sources

_HEADER = (sources.ROOT / "driver/unglare.h").read_text()
_STATUSES = re.search(r"enum \{([^}]*)\} unglare_status", _HEADER)[1]
Status = IntEnum("Status", re.findall(r"UNGLARE_(\w+)", _STATUSES), start=0)

Read = CFUNCTYPE(c_uint32, c_void_p, c_uint32)
Write = CFUNCTYPE(None, c_void_p, c_uint32, c_uint32)
Delay = CFUNCTYPE(None, c_uint32)
Transfer = CFUNCTYPE(c_int, c_void_p, c_uint8, POINTER(c_uint8), c_size_t)


class Core(Structure):
    _fields_ = (("context", c_void_p), ("read", Read), ("write", Write), ("delay", Delay))


class I2c(Structure):
    _fields_ = (("context", c_void_p), ("write", Transfer), ("read", Transfer), ("delay", Delay))


class Latency(Structure):
    _fields_ = (("last", c_uint32), ("greatest", c_uint32))


class Counters(Structure):
    _fields_ = tuple(
        (name, c_uint32)
        for name in re.search(r"uint32_t ([^;]*);\s*\} unglare_counters", _HEADER)[1].split(", ")
    )
