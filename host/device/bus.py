"""The way to a core's registers and pixels, and what the ways to a board share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Protocol

from unglare.device.backend import Pictures
from unglare.device.frames import Words, check_size, next_frame
from unglare.device.i2c import GpioI2c
from unglare.model.errors import InputError
from unglare.model.stream import Geometry
from unglare.rtl.design import Design
from unglare.vivado.addresses import GPIO, VDMA, Region
from unglare.vivado.manifest import FrameStore

_POLL_SECONDS = 0.001


class Bus(Protocol):
    """Offsets count bytes from the core's base, and words have 32 bits."""

    place: str  # where the core is, for messages

    def read(self, offset: int) -> int: ...
    def write(self, offset: int, word: int) -> None: ...
    def pause(self) -> None:
        """Let the core run for a moment."""

    def grab(self, streams: Collection[str], sizes: Mapping[str, Geometry]) -> Pictures:
        """The next frame. `sizes` are those in force, by stream."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class Built:
    """What a board was loaded with."""

    design: Design
    frames: FrameStore | None = None  # of a camera


class Board(ABC):
    """A core that runs by itself. Its pixels are in reach if a camera's VDMA stores them."""

    def __init__(self, place: str, built: Built) -> None:
        self.place, self._built = place, built

    @abstractmethod
    def reach(self, name: str, region: Region) -> Words:
        """A part of the system beside the core. It stays mapped while the array lives."""

    def own_i2c(self) -> GpioI2c:
        if not self._built.frames:
            raise InputError(
                f"it is not known how {self.place} reaches its sensor; give the folder of a "
                "camera's build as the core, or an adapter as in i2c='/dev/i2c-0'"
            )
        return GpioI2c(self.reach("gpio", GPIO))

    def pause(self) -> None:
        time.sleep(_POLL_SECONDS)

    def grab(self, streams: Collection[str], sizes: Mapping[str, Geometry]) -> Pictures:
        store, pipeline = self._built.frames, self._built.design.pipeline
        if not store:
            raise InputError(
                f"cannot grab a frame from {self.place}: it is not known where a DMA stores them; "
                "give the folder of a camera's build as the core, or use Device.simulated"
            )
        stream = pipeline.output
        for other in sorted({*streams} - {stream}):
            raise InputError(
                f"a board stores only the output, and not '{other}'; use Device.simulated"
            )
        check_size(store, sizes[stream])
        vdma = self.reach("vdma", VDMA)
        memory = self.reach("frames", Region(store.address, store.size))
        return {stream: next_frame(store, pipeline.formats[stream], vdma, memory, self.pause)}
