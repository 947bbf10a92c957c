"""NumPy arrays as raw input, in memory or in a `.npy` file."""

import math
from collections.abc import Iterator
from functools import partial
from io import BufferedReader
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from unglare.formats.clip import Clip, Samples, depth_of
from unglare.formats.files import read_frames, read_samples, reading
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor

MAGIC = b"\x93NUMPY"

_BATCH_BYTES = 48 << 20


def open_array(array: Samples, sensor: Sensor, default_bits: int) -> Clip:
    name = "the array"
    length, height, width = shape = _clip_shape(name, array.shape, array.dtype)
    bits = depth_of(name, array.dtype, sensor, default_bits)
    return Clip(name, width, height, length, bits, lambda: iter(array.reshape(shape)))


def open_npy(path: Path, sensor: Sensor, default_bits: int) -> Clip:
    with reading(path) as file:
        stored_shape, fortran_order, dtype = _read_header(path, file)
        offset = file.tell()
    length, height, width = shape = _clip_shape(str(path), stored_shape, dtype)
    promised, present = math.prod(shape) * dtype.itemsize, path.stat().st_size - offset
    if present != promised:
        cure = "it is cut off, so copy it again" if present < promised else "save one array a file"
        raise InputError(
            f"{path} holds {present:,} bytes of samples, and its header says {promised:,}; {cure}"
        )
    read = partial(_read_interleaved if fortran_order else read_frames, path, dtype, shape, offset)
    bits = depth_of(str(path), dtype, sensor, default_bits)
    return Clip(str(path), width, height, length, bits, read)


def _read_header(path: Path, file: BufferedReader) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    try:
        if npy_format.read_magic(file) == (1, 0):
            return npy_format.read_array_header_1_0(file)
        return npy_format.read_array_header_2_0(file)
    except (ValueError, TypeError, SyntaxError, TokenError):
        raise InputError(
            f"{path} has no sound .npy header; write it with numpy.save, or, if it is a "
            "headerless dump, name it .raw"
        ) from None


def _clip_shape(name: str, shape: tuple[int, ...], dtype: np.dtype[Any]) -> tuple[int, int, int]:
    if dtype.kind not in "iu":
        raise InputError(
            f"{name} holds {dtype} values, and raw samples are integers; "
            "scale them to the sensor's range and convert them to uint16"
        )
    if len(shape) in (3, 4) and shape[-1] == 3:
        raise InputError(
            f"{name} has the shape {shape} of a colour picture; give the raw mosaic, "
            "as (H, W) or (N, H, W)"
        )
    if len(shape) not in (2, 3) or min(shape) < 1:
        raise InputError(f"{name} has the shape {shape}; give raw frames as (H, W) or (N, H, W)")
    return (shape[0] if len(shape) == 3 else 1), shape[-2], shape[-1]


def _read_interleaved(
    path: Path, dtype: np.dtype[Any], shape: tuple[int, int, int], offset: int
) -> Iterator[Samples]:
    """Fortran order spreads each frame over the whole file, so each pass gathers a batch."""
    length, height, width = shape
    batch_length = max(1, _BATCH_BYTES // (height * width * dtype.itemsize))
    batch = np.empty((min(batch_length, length), width, height), dtype)
    with reading(path) as file:
        for first in range(0, length, batch_length):
            count = min(batch_length, length - first)
            file.seek(offset)
            for x in range(width):
                column = read_samples(file, dtype, (height, length))
                batch[:count, x] = column[:, first : first + count].T
            yield from (frame.T.copy() for frame in batch[:count])
