"""Tells how samples lie in 16-bit words: byte order, depth and position."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from unglare.formats.clip import Samples
from unglare.model.sensor import WORD_BITS

_ROWS = 64
# Test patterns of fewer levels pass any of these tests by accident.
_FEWEST_LEVELS = 5


@dataclass(frozen=True)
class Position:
    """Samples of `bits`, whose lowest bit is bit `shift` of their word."""

    bits: int
    shift: int

    @property
    def facts(self) -> dict[str, object]:
        on_top = self.bits + self.shift == WORD_BITS
        return {"bits": self.bits, **({"align": "msb"} if on_top else {"shift": self.shift})}


def nearly_fits(highest: int, bits: int) -> bool:
    """Scaling or a defect correction may leave samples a little above full scale."""
    return highest < (9 << bits) // 8


def least_depth(highest: int) -> int:
    """The lowest depth, of those that sensors have, which explains this sample."""
    return next(bits for bits in range(8, WORD_BITS + 1, 2) if nearly_fits(highest, bits))


def looks_byte_swapped(words: Samples) -> bool:
    """Whether the high bytes are far rougher than the low ones, which no picture's are."""
    rows = _some_rows(words)
    high, low = (_roughness(part) for part in (rows >> 8, rows & 255))
    return 0 < low < high / 4 and high > 8 and _has_levels(rows)


def fills_one_byte(words: Samples) -> bool:
    """Whether the other byte of every word is zero, so that either byte order makes a picture."""
    rows = _some_rows(words)
    return not ((rows & 255).any() and (rows >> 8).any()) and _has_levels(rows)


def raised_position(words: Samples, bits: int | None = None) -> Position | None:
    """Where samples lie if the bits below them are zeros or, as on Jetson, copies of their top."""
    rows = _some_rows(words)
    if not _has_levels(rows):
        return None
    highest, any_set = int(words.max()), int(np.bitwise_or.reduce(rows, axis=None))
    for shift in range(8, 0, -1):
        below = 2**shift - 1
        for depth in [bits] if bits else range(14, 7, -2):
            if depth + shift > WORD_BITS or highest >> depth + shift:
                continue
            if not any_set & below or np.array_equal(rows & below, rows >> depth):
                return Position(depth, shift)
    return None


def _some_rows(words: Samples) -> NDArray[np.uint16]:
    return words[:: max(1, len(words) // _ROWS) | 1].astype(np.uint16)


def _has_levels(rows: NDArray[np.uint16]) -> bool:
    return int(np.count_nonzero(np.bincount(rows.ravel()))) >= _FEWEST_LEVELS


def _roughness(rows: Samples) -> float:
    """The mean step between neighbours of one colour."""
    return float(np.abs(rows[:, 2:].astype(np.int32) - rows[:, :-2]).mean())
