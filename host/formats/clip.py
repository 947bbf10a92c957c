"""A clip: raw frames of one size and depth, read one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError
from unglare.model.pipeline import MAX_SIDE
from unglare.model.sensor import Sensor
from unglare.model.stream import Geometry

MAX_PIXELS = 1 << 28

Samples = NDArray[np.integer[Any]]
Frame = NDArray[np.uint16]


@dataclass(frozen=True)
class Clip:
    """Raw frames. Nothing is read until `frames` is iterated, and nothing is kept."""

    name: str
    width: int
    height: int
    length: int
    bits: int
    read: Callable[[], Iterator[Samples]] = field(repr=False)  # the frames as they are stored
    swap_cure: str = field(default="", repr=False)  # what mends a wrong byte order

    def __post_init__(self) -> None:
        check_size(self.name, self.width, self.height)

    def count(self, asked: int | None) -> int:
        """How many frames `frames(asked)` gives."""
        if asked is None:
            return self.length
        return asked if self.length == 1 else min(asked, self.length)

    def frames(self, count: int | None = None, *, bits: int | None = None) -> Iterator[Frame]:
        """The first `count` frames, or all, shifted to `bits`. A still is repeated."""
        frames = (self._shifted(samples, index, bits) for index, samples in enumerate(self.read()))
        if self.length == 1 and count is not None:
            yield from repeat(next(frames), count)
        else:
            yield from islice(frames, count)

    def _shifted(self, samples: Samples, index: int, bits: int | None) -> Frame:
        self._check_range(samples, index)
        frame = samples.astype(np.uint16, order="C")
        if shift := (bits or self.bits) - self.bits:
            (np.left_shift if shift > 0 else np.right_shift)(frame, abs(shift), out=frame)
        return frame

    def _check_range(self, samples: Samples, index: int) -> None:
        where = self.name if self.length == 1 else f"frame {index} of {self.name}"
        if samples.dtype.kind == "i" and (lowest := int(samples.min())) < 0:
            raise InputError(f"{where} holds {lowest}; raw samples start at 0, so clip them there")
        highest = int(samples.max())
        if highest < 2**self.bits:
            return
        needed = highest.bit_length()
        if needed > 16:
            cure = "scale the samples to 16 bits or fewer, and give --bits"
        elif self.swap_cure and looks_byte_swapped(samples):
            cure = f"its bytes look swapped, so {self.swap_cure}; else give --bits {needed}"
        else:
            cure = f"give its depth with --bits ({needed} at least)"
        raise InputError(f"{where} holds {highest}, which does not fit {self.bits} bits; {cure}")


def check_size(name: str, width: int, height: int) -> None:
    """Refuse a frame size before any memory is taken for it."""
    if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise InputError(
            f"{name}: a frame of {width}x{height} is too large; the limits are {MAX_SIDE} a side "
            f"and {MAX_PIXELS >> 20} megapixels"
        )
    try:
        Geometry(width, height)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def depth_of(name: str, dtype: np.dtype[Any], sensor: Sensor, default_bits: int) -> int:
    """The depth of samples that are stored as `dtype`."""
    if dtype.itemsize > 1:
        return sensor.bits or default_bits
    if sensor.bits not in (None, 8):
        raise InputError(
            f"{name} is read as one byte a sample, which cannot hold {sensor.bits} bits; "
            "give --bits 8"
        )
    return 8


def looks_byte_swapped(words: Samples) -> bool:
    """Whether the picture is far smoother with the bytes of each word exchanged."""
    rows = words[:: max(1, len(words) // 64)].astype(np.uint16)
    return _roughness(rows.byteswap()) * 4 < _roughness(rows)


def _roughness(rows: Frame) -> float:
    """The mean step between neighbours of one colour, as a share of the largest sample."""
    steps = np.abs(rows[:, 2:].astype(np.int32) - rows[:, :-2])
    return float(steps.mean()) / max(1, int(rows.max()))
