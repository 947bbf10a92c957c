"""Headerless dumps: frames of bytes or 16-bit words, one after another."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from unglare.formats.clip import Clip, Samples, check_size, depth_of, looks_byte_swapped
from unglare.formats.files import read_frames
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor
from unglare.notes import counted, note

_WORDS: dict[str, np.dtype[Any]] = {
    "u8": np.dtype("u1"),
    "u16le": np.dtype("<u2"),
    "u16be": np.dtype(">u2"),
}
_SWAP_CURES = {"u16le": "give --packing u16be", "u16be": "give --packing u16le"}


def open_dump(path: Path, sensor: Sensor, default_bits: int) -> Clip:
    if sensor.size is None:
        raise InputError(f"{path} has no header that gives its size; give --size WIDTHxHEIGHT")
    width, height = sensor.size
    check_size("--size", width, height)
    packing = sensor.packing or ("u8" if (sensor.bits or default_bits) <= 8 else "u16le")
    word = _WORDS[packing]
    bits = depth_of(str(path), word, sensor, default_bits)

    file_bytes, frame_bytes = path.stat().st_size, width * height * word.itemsize
    length, left_over = divmod(file_bytes, frame_bytes)
    if left_over:
        raise InputError(
            f"{path} has {file_bytes:,} bytes, which is no whole number of {width}x{height} "
            f"{packing} frames ({frame_bytes:,} bytes each); {_size_cure(file_bytes, sensor.size)}"
        )
    read = partial(read_frames, path, word, (length, height, width))
    clip = Clip(str(path), width, height, length, bits, read, _SWAP_CURES.get(packing, ""))
    if sensor.packing is None:
        _doubt_packing(clip, packing)
    return clip


def _size_cure(file_bytes: int, size: tuple[int, int]) -> str:
    pixels = size[0] * size[1]
    if file_bytes % pixels == 0:
        return "it would fit one byte a sample, so give --packing u8, or check --size"
    for bits in (10, 12, 14):
        if file_bytes * 8 == pixels * bits:
            return f"it would fit packed RAW{bits}, so unpack it to 16-bit words, or check --size"
    return "check --size and --packing, and that the file is complete"


def _doubt_packing(clip: Clip, packing: str) -> None:
    """Speak up where the default packing gives samples in range, but no picture."""
    first = next(clip.read())
    if packing == "u8" and clip.length % 2 == 0 and _looks_like_words(first):
        note(
            f"{clip.name} is read as {counted(clip.length, 'frame')} of bytes, but looks like "
            "16-bit words; if so, give --packing u16le or u16be"
        )
    if packing == "u16le" and looks_byte_swapped(first):
        note(f"the bytes of {clip.name} look swapped; if so, {clip.swap_cure}")


def _looks_like_words(samples: Samples) -> bool:
    """Even and odd columns of a mosaic both hold green; the high bytes of words stay small."""
    low, high = sorted(int(samples[:, column::2].max()) for column in (0, 1))
    return low * 4 < high
