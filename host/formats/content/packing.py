"""Tells how a dump is packed, from the rhythm of its bytes.

A byte resembles the one that plays the same part for the next pixel of its colour. The distance to
that byte, the period, differs for each packing.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model import mipi

Bytes = NDArray[np.uint8]

_WORD_PERIOD = 4
_MIPI_DEPTHS = {period: bits for bits, period in mipi.GROUP_BYTES.items()}
_WINDOW = 420  # a multiple of every period, and shorter than most rows
_WINDOWS = 600
# How much rougher the bytes of low bits must be than those of top bits.
_CONTRAST = 3


@dataclass(frozen=True)
class Packing:
    name: str  # as `--packing` takes it, or "rgb" for the bytes of a colour picture
    period: int
    bits: int | None = None  # words do not tell


def find_packing(data: Bytes) -> Packing:
    """The likeliest packing of bytes that start with a word. Noise passes for `u8`."""
    windows = _windows(data, _WINDOW)
    if not windows.size:
        return Packing("u8", 2, 8)
    costs = {
        period: np.log1p(np.abs(steps(windows, period))).mean()
        for period in (2, _WORD_PERIOD, *_MIPI_DEPTHS)
    }
    period = min(costs, key=costs.__getitem__)
    if period in _MIPI_DEPTHS:
        # Row padding moves the low bits' place from window to window, so places are ranked.
        ranked = np.sort(_roughness(windows, period), axis=1).mean(axis=0)
        if ranked[-1] > _CONTRAST * ranked[0]:
            return Packing("mipi", period, _MIPI_DEPTHS[period])
        if period == 3:
            return Packing("rgb", period, 8)
    even, odd = _roughness(windows, _WORD_PERIOD).reshape(-1, 2).mean(axis=0)
    if max(even, odd) > _CONTRAST * min(even, odd):
        # Eight bits at the top of little-endian words leave the rougher byte in second place.
        topped_up = not windows[:, ::2].any() and windows.max() > 127
        return Packing("u16le" if even > odd or topped_up else "u16be", _WORD_PERIOD)
    return Packing("u8", 2, 8)


def steps(rows: Bytes, period: int) -> NDArray[np.float32]:
    """Each byte less the one a period before it. A low byte that wraps makes a small step."""
    return (rows[:, period:] - rows[:, :-period]).view(np.int8).astype(np.float32)


def looks_pisp_compressed(data: Bytes) -> bool:
    """PiSP codes four pixels of a colour in 32 bits, with the colours taking turns.

    Bits 0 and 1 choose a step size, which seldom changes. Bits 11 to 17 hold 64 plus the difference
    between two neighbours, so they scatter closely on both sides of 64.
    """
    words = _windows(data, 512).view("<u4")
    if not words.size:
        return False
    steady = np.mean(words[:, 2:] & 3 == words[:, :-2] & 3)
    difference = (words >> 11 & 127).astype(np.int16) - 64
    near = difference[np.abs(difference) <= 8]
    on_each_side = min(np.sum(near < 0), np.sum(near > 0)) / difference.size
    return bool(steady > 0.7 and near.size > difference.size / 2 and on_each_side > 0.03)


def _windows(data: Bytes, length: int) -> Bytes:
    """Short stretches from all over `data`."""
    whole = data[: len(data) // length * length].reshape(-1, length)
    if len(whole) <= _WINDOWS:
        return whole
    # An even spacing could hit the same columns of every row.
    return whole[np.random.default_rng(0).integers(0, len(whole), _WINDOWS)]


def _roughness(windows: Bytes, period: int) -> NDArray[np.floating[Any]]:
    """The mean step at each place of the period, for each window."""
    sizes = np.abs(steps(windows, period)).reshape(len(windows), -1, period)
    roughness: NDArray[np.floating[Any]] = sizes.mean(axis=1)
    return roughness
