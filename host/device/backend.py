"""What a device needs of the way to its core, and what the ways to a board share."""

import time
from collections.abc import Mapping
from typing import Any, Protocol

from numpy.typing import NDArray

from unglare.model.errors import InputError
from unglare.model.stream import Geometry

_POLL_SECONDS = 0.001


class Backend(Protocol):
    """Offsets count bytes from the core's base, and words have 32 bits."""

    place: str  # where the core is, for messages

    def read(self, offset: int) -> int: ...
    def write(self, offset: int, word: int) -> None: ...
    def pause(self) -> None:
        """Let the core run for a moment."""

    def grab(self, stream: str, sizes: Mapping[str, Geometry]) -> NDArray[Any]:
        """The next frame on `stream`. `sizes` are those in force, by stream."""

    def close(self) -> None: ...


class Board:
    """A core that runs by itself, of which only the registers are in reach."""

    place: str

    def pause(self) -> None:
        time.sleep(_POLL_SECONDS)

    def grab(self, stream: str, sizes: Mapping[str, Geometry]) -> NDArray[Any]:
        raise InputError(
            f"cannot grab a frame from {self.place}: it gives only the core's registers, and "
            "pixels leave by a stream; read them from the DMA's buffers, or use Device.simulated"
        )
