"""A core in an overlay that PYNQ has loaded."""

from functools import reduce
from importlib import import_module
from typing import Any

from unglare.device.bus import Board, Built
from unglare.device.frames import Words
from unglare.model.errors import InputError, unknown_name
from unglare.vivado.addresses import Region


class OverlayCell(Board):
    def __init__(self, overlay: Any, cell: str, built: Built) -> None:
        if not hasattr(overlay, "ip_dict"):
            raise InputError(f"{overlay!r} is no overlay; give pynq.Overlay(BITSTREAM)")
        if cell not in overlay.ip_dict:
            raise InputError(unknown_name("cell", cell, overlay.ip_dict))
        super().__init__(f"the overlay's cell '{cell}'", built)
        self._cell = reduce(getattr, cell.split("/"), overlay)

    def reach(self, name: str, region: Region) -> Words:
        # Not through the overlay, whose own driver for a VDMA would reset it.
        words: Words = import_module("pynq").MMIO(region.address, region.size).array
        return words

    def read(self, offset: int) -> int:
        return int(self._cell.read(offset))

    def write(self, offset: int, word: int) -> None:
        self._cell.write(offset, word)

    def close(self) -> None:
        """The overlay stays its owner's."""
