"""NumPy arrays as raw input, in memory or in a `.npy` file."""

import math
import warnings
from collections.abc import Iterator
from functools import partial
from io import BufferedReader
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from unglare.formats.clip import Samples
from unglare.formats.facts import Facts
from unglare.formats.readers.byte_rows import open_bytes
from unglare.formats.readers.files import read_frames, read_samples, reading
from unglare.formats.readers.stored import Read, Stored, colour_picture, own_facts
from unglare.model.errors import InputError

Shape = tuple[int, int, int]  # frames, height, width

_BATCH_BYTES = 48 << 20


def open_array(array: Samples, facts: Facts) -> Stored:
    shape = _clip_shape("the array", array.shape, array.dtype)
    frames = array.reshape(shape)
    return _stored("the array", shape, array.dtype, lambda n: map(np.copy, frames[n:]), facts)


def open_npy(path: Path, facts: Facts) -> Stored:
    with reading(path) as file:
        stored_shape, fortran_order, dtype = _read_header(path, file)
        offset = file.tell()
    _, height, width = shape = _clip_shape(str(path), stored_shape, dtype)
    promised, present = math.prod(shape) * dtype.itemsize, path.stat().st_size - offset
    if present != promised:
        cure = "it is cut off, so copy it again" if present < promised else "save one array a file"
        raise InputError(
            f"{path} holds {present:,} bytes of samples, and its header says {promised:,}; {cure}"
        )
    if fortran_order:
        read = partial(_read_interleaved, path, dtype, shape, offset)
        return _stored(str(path), shape, dtype, read, facts)
    offsets = range(offset, offset + promised, promised // shape[0])
    read = partial(read_frames, path, dtype, (width, height), offsets)
    return _stored(str(path), shape, dtype, read, facts)


def _stored(name: str, shape: Shape, dtype: np.dtype[Any], read: Read, facts: Facts) -> Stored:
    length, height, width = shape
    own = own_facts((width, height), 8 if dtype.itemsize == 1 else None)
    exact_bits = 8 if dtype == np.uint8 else None
    stored = Stored(name, f"NumPy array of {dtype}", (width, height), length, read, own, exact_bits)
    return open_bytes(stored, facts) if dtype == np.uint8 else stored


def _read_header(path: Path, file: BufferedReader) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    try:
        with warnings.catch_warnings(action="ignore"):  # the header is parsed as Python
            if npy_format.read_magic(file) == (1, 0):
                return npy_format.read_array_header_1_0(file)
            return npy_format.read_array_header_2_0(file)
    except (ValueError, TypeError, SyntaxError, TokenError):
        raise InputError(f"{path} has no sound .npy header; write it with numpy.save") from None


def _clip_shape(name: str, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Shape:
    if dtype.kind not in "iu":
        raise InputError(
            f"{name} holds {dtype} values, and raw samples are integers; "
            "scale them to the sensor's range and convert them to uint16"
        )
    if len(shape) in (3, 4) and shape[-1] in (3, 4):
        raise colour_picture(name, f"of shape {shape}")
    planes = shape[:-1] if len(shape) > 2 and shape[-1] == 1 else shape  # as `run` writes a mosaic
    if len(planes) not in (2, 3) or min(planes) < 1:
        raise InputError(f"{name} has the shape {shape}; give raw frames as (H, W) or (N, H, W)")
    return (planes[0] if len(planes) == 3 else 1), planes[-2], planes[-1]


def _read_interleaved(
    path: Path, dtype: np.dtype[Any], shape: Shape, offset: int, start: int
) -> Iterator[Samples]:
    """Fortran order spreads each frame over the whole file, so each pass gathers a batch."""
    length, height, width = shape
    batch_length = max(1, _BATCH_BYTES // (height * width * dtype.itemsize))
    batch = np.empty((min(batch_length, length), width, height), dtype)
    with reading(path) as file:
        for first in range(start, length, batch_length):
            count = min(batch_length, length - first)
            file.seek(offset)
            for x in range(width):
                column = read_samples(file, dtype, (height, length))
                batch[:count, x] = column[:, first : first + count].T
            yield from (frame.T.copy() for frame in batch[:count])
