"""Writers, chosen by the output's suffix. Each writes whole or not at all."""

from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.lib import format as npy_format

from unglare.formats.pictures import Picture, encode
from unglare.model.errors import InputError
from unglare.model.outputs import whole_file


def write_pictures(path: Path, pictures: Iterable[Picture], bits: int) -> None:
    """Write at least one picture. A path that cannot be written is refused before the first."""
    writer = _WRITERS.get(path.suffix.lower())
    if writer is None:
        raise InputError(f"cannot write {path}: its name must end in {' or '.join(_WRITERS)}")
    with whole_file(path) as staged:
        writer(staged, pictures, bits)


def keeps_every_frame(path: Path) -> bool:
    return _WRITERS.get(path.suffix.lower()) is not _write_last


def _write_last(path: Path, pictures: Iterable[Picture], bits: int) -> None:
    for picture in pictures:
        last = picture
    path.write_bytes(encode(last, path.suffix, bits))


def _write_npy(path: Path, pictures: Iterable[Picture], bits: int) -> None:
    rest = iter(pictures)
    first = next(rest)
    header = {"descr": first.dtype.str, "fortran_order": False}
    with path.open("wb") as file:
        # NumPy pads a header so that its first axis can grow in place.
        npy_format.write_array_header_1_0(file, {**header, "shape": (0, *first.shape)})
        length = 0
        for picture in chain([first], rest):
            file.write(np.ascontiguousarray(picture).data)
            length += 1
        file.seek(0)
        npy_format.write_array_header_1_0(file, {**header, "shape": (length, *first.shape)})


_WRITERS: dict[str, Callable[[Path, Iterable[Picture], int], None]] = {
    ".png": _write_last,
    ".npy": _write_npy,
}
