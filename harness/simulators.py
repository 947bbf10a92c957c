"""The simulators, by the names that users give."""

from enum import StrEnum, auto
from typing import Self

from unglare.model.errors import InputError, unknown_name


class Simulator(StrEnum):
    VERILATOR = auto()  # two-state and fast
    ICARUS = auto()  # four-state

    @classmethod
    def named(cls, name: str) -> Self:
        try:
            return cls(str(name).lower())
        except ValueError:
            known = [it.value for it in cls]
            raise InputError(f"--sim: {unknown_name('simulator', str(name), known)}") from None
