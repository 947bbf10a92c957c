"""A picture file, a NumPy array, or bare samples."""

from collections import deque
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.lib import format as npy_format

from unglare.formats.pictures import Picture, encode
from unglare.formats.writers.stream import Stream, with_first


def write_last(path: Path, pictures: Iterable[Picture], stream: Stream) -> None:
    [last] = deque(pictures, maxlen=1)
    path.write_bytes(encode(last, path.suffix, stream.format.bits))


def write_npy(path: Path, pictures: Iterable[Picture], stream: Stream) -> None:
    first, pictures = with_first(pictures)
    header = {"descr": first.dtype.str, "fortran_order": False}
    with path.open("wb") as file:
        # NumPy pads a header so that its first axis can grow in place.
        npy_format.write_array_header_1_0(file, {**header, "shape": (0, *first.shape)})
        length = 0
        for picture in pictures:
            file.write(np.ascontiguousarray(picture).data)
            length += 1
        file.seek(0)
        npy_format.write_array_header_1_0(file, {**header, "shape": (length, *first.shape)})


def write_bytes(path: Path, pictures: Iterable[Picture], stream: Stream) -> None:
    with path.open("wb") as file:
        for picture in pictures:
            file.write(np.ascontiguousarray(picture, picture.dtype.newbyteorder("<")).data)
