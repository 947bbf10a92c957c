"""The simulators, by the names that users give."""

from enum import StrEnum, auto
from typing import Self

from unglare.model.errors import InputError, unknown_name

_ICARUS_PROGRAMS = ("iverilog", "vvp")


class Simulator(StrEnum):
    VERILATOR = auto()  # two-state and fast
    ICARUS = auto()  # four-state

    @classmethod
    def named(cls, name: str) -> Self:
        try:
            return cls(str(name).lower())
        except ValueError:
            fault = unknown_name("simulator", str(name), [it.value for it in cls])
            if str(name).lower() in _ICARUS_PROGRAMS:
                fault = f"'{name}' is a program of Icarus Verilog; did you mean '{cls.ICARUS}'?"
            raise InputError(f"--sim: {fault}") from None
