"""Takes a frame from the buffers that a camera's VDMA writes."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError, UnglareError
from unglare.model.stream import Format, Geometry
from unglare.vivado.manifest import BUFFERS, PIXEL_BYTES, FrameStore

Words = NDArray[np.uint32]

# The VDMA's registers, as places among its words (PG020).
_PARK, _CONTROL, _STATUS = 0x28 // 4, 0x30 // 4, 0x34 // 4
_CIRCULAR, _GENLOCK, _HALTED = 2, 8, 1
_PARKED_SHIFT, _WRITING_SHIFT, _BUFFER_MASK = 8, 24, 0x1F
_PATIENCE_SECONDS = 1.0


def check_size(store: FrameStore, size: Geometry) -> None:
    if (size.width, size.height) != (store.written.width, store.written.height):
        raise InputError(
            f"the output is now {size.width}x{size.height}, and the frame buffers were built for "
            f"{store.written.width}x{store.written.height}; restore the size, or build again"
        )


def next_frame(
    store: FrameStore, leaving: Format, vdma: Words, memory: Words, pause: Callable[[], None]
) -> NDArray[np.uint8]:
    """A copy can take many frames' time, so the writer is parked on another buffer meanwhile."""
    if vdma[_STATUS] & _HALTED:
        raise UnglareError("the VDMA's writer is halted; run the build's start-up program")

    def writing() -> int:
        return int(vdma[_PARK]) >> _WRITING_SHIFT & _BUFFER_MASK

    def wait_until(is_wanted: Callable[[int], bool]) -> int:
        deadline, late = time.monotonic() + _PATIENCE_SECONDS, False
        while not is_wanted(buffer := writing()):
            if late:
                raise UnglareError(
                    f"no frame reached the buffers in {_PATIENCE_SECONDS:g} s; see whether "
                    "counters() moves, and run the build's start-up program"
                )
            late = time.monotonic() >= deadline
            pause()
        return buffer

    # The frame that is being written may be older than the caller's last commit.
    begun = writing()
    wanted = wait_until(lambda buffer: buffer != begun)
    parked = wait_until(lambda buffer: buffer != wanted)
    if wanted >= BUFFERS:
        raise UnglareError(f"the VDMA wrote buffer {wanted} of {BUFFERS}; check the bitstream")
    control = int(vdma[_CONTROL])
    vdma[_PARK] = int(vdma[_PARK]) & ~(_BUFFER_MASK << _PARKED_SHIFT) | parked << _PARKED_SHIFT
    # Under genlock it avoids the buffer that the reader is on, which may be this one.
    vdma[_CONTROL] = control & ~(_CIRCULAR | _GENLOCK)
    try:
        wait_until(lambda buffer: buffer == parked)  # in case it had moved on
        words = store.buffer_bytes // memory.itemsize
        # In whole words: uncached memory on ARM takes no unaligned access.
        copy = memory[wanted * words : (wanted + 1) * words].copy()
    finally:
        vdma[_CONTROL] = control
    return _picture(store, leaving, copy.view(np.uint8))


def _picture(store: FrameStore, leaving: Format, buffer: NDArray[np.uint8]) -> NDArray[np.uint8]:
    window = store.written
    top, left = divmod(window.offset // PIXEL_BYTES, store.stride // PIXEL_BYTES)
    pixels = buffer.reshape(-1, store.stride // PIXEL_BYTES, PIXEL_BYTES)
    pixels = pixels[top : top + window.height, left : left + window.width]
    channels = np.argsort(leaving.wire_order) if leaving.channels > 1 else 0
    return np.ascontiguousarray(pixels[..., channels])
