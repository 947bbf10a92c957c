"""Where the samples of a headerless dump lie among its bytes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model import mipi

WORDS: dict[str, np.dtype[Any]] = {
    "u8": np.dtype("u1"),
    "u16le": np.dtype("<u2"),
    "u16be": np.dtype(">u2"),
}


@dataclass(frozen=True)
class Packer:
    """One way to lay a row's samples into bytes."""

    packing: str
    bits: int

    def __str__(self) -> str:
        return f"MIPI RAW{self.bits}" if self.packing == "mipi" else self.packing

    def row_bytes(self, width: int) -> int:
        if self.packing == "mipi":
            return mipi.row_bytes(width, self.bits)
        return width * WORDS[self.packing].itemsize

    def widest(self, stride: int) -> int:
        """The most samples that a row of `stride` bytes holds."""
        if self.packing == "mipi":
            return stride // mipi.GROUP_BYTES[self.bits] * mipi.GROUP_SAMPLES[self.bits]
        return stride // WORDS[self.packing].itemsize

    def unpack(self, rows: NDArray[np.uint8], width: int) -> NDArray[np.uint8 | np.uint16]:
        if self.packing == "mipi":
            return mipi.unpack(rows, width, self.bits)
        return rows[:, : self.row_bytes(width)].view(WORDS[self.packing])


@dataclass(frozen=True)
class Layout:
    packer: Packer
    width: int
    height: int
    stride: int
    offset: int
    frame_bytes: int

    @property
    def needed_bytes(self) -> int:
        """Of a frame, up to its last sample. A dump may end there."""
        return (self.height - 1) * self.stride + self.packer.row_bytes(self.width)

    def frames_in(self, total_bytes: int) -> tuple[int, int]:
        """The whole frames in a dump of this length, and the bytes that follow them."""
        present = max(0, total_bytes - self.offset)
        frames = (present + self.frame_bytes - self.needed_bytes) // self.frame_bytes
        return frames, max(0, present - frames * self.frame_bytes)
