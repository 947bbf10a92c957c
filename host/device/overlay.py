"""A core in an overlay that PYNQ has loaded."""

from functools import reduce
from typing import Any

from unglare.device.backend import Board
from unglare.model.errors import InputError, unknown_name


class OverlayCell(Board):
    def __init__(self, overlay: Any, cell: str) -> None:
        if not hasattr(overlay, "ip_dict"):
            raise InputError(f"{overlay!r} is no overlay; give pynq.Overlay(BITSTREAM)")
        if cell not in overlay.ip_dict:
            raise InputError(unknown_name("cell", cell, overlay.ip_dict))
        self.place = f"the overlay's cell '{cell}'"
        self._cell = reduce(getattr, cell.split("/"), overlay)

    def read(self, offset: int) -> int:
        return int(self._cell.read(offset))

    def write(self, offset: int, word: int) -> None:
        self._cell.write(offset, word)

    def close(self) -> None:
        """The overlay stays its owner's."""
