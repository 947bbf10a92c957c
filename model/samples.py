"""Checks a caller's frame, and gives it the form that the engine reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError
from unglare.model.stream import Format

_MAX_SIDE = 1 << 19  # UG_MAX_SIDE


def engine_rows(frame: NDArray[Any], entering: Format) -> NDArray[np.uint16]:
    """The frame as (H, W * C) with contiguous rows: a view of it where it has them already."""
    channels = entering.channels
    if frame.dtype.kind not in "iu":
        raise InputError(
            f"a frame must hold integers, not {frame.dtype}; scale it to 0 to "
            f"{2**entering.bits - 1} and convert it to uint16"
        )
    if frame.ndim < 2 or (frame.shape[2:] or (1,)) != (channels,):
        wanted = "(height, width)" if channels == 1 else f"(height, width, {channels})"
        raise InputError(
            f"this pipeline takes one {entering.kind} frame at a time; give an array of shape "
            f"{wanted}, not {frame.shape}"
        )
    if max(frame.shape) > _MAX_SIDE:
        raise InputError(
            f"a frame of {frame.shape[1]}x{frame.shape[0]} cannot be processed: both sides must be "
            f"at most {_MAX_SIDE}"
        )
    # The engine checks uint16 as it reads. Anything else would wrap before it got there.
    lossy = frame.size and not np.can_cast(frame.dtype, np.uint16)
    if lossy and (frame.min() < 0 or frame.max() >= 2**entering.bits):
        raise out_of_range(frame, entering.bits)
    rows = frame.reshape(frame.shape[0], frame.shape[1] * channels)
    if rows.dtype == np.uint16 and rows.strides[1] == rows.itemsize:
        return rows
    return np.ascontiguousarray(rows, np.uint16)


def out_of_range(frame: NDArray[Any], bits: int) -> InputError:
    """The error for a frame with a sample that does not fit `bits`."""
    negative = frame.min() < 0
    place = np.unravel_index(frame.argmin() if negative else frame.argmax(), frame.shape)
    sample = int(frame[place])
    cure = (
        "clip the frame at 0"
        if negative
        else f"shift the frame down to {bits} bits, or build the pipeline with more"
    )
    return InputError(
        f"the sample at x={place[1]}, y={place[0]} is {sample}, outside the 0 to {2**bits - 1} "
        f"that {bits} bits hold; {cure}"
    )
