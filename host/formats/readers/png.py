"""Grey PNG mosaics."""

import struct
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from unglare.formats.clip import Samples
from unglare.formats.facts import Facts
from unglare.formats.pictures import decode
from unglare.formats.readers.files import read_head, reading
from unglare.formats.readers.stored import Stored, colour_picture, damaged, own_facts
from unglare.model.errors import InputError

_HEADER = struct.Struct(">12x4sIIBB")  # the first chunk's name, width, height, depth, colour type
_COLOUR_TYPES = {2: "RGB", 3: "with a palette", 4: "grey with alpha", 6: "RGBA"}


def is_in_colour(path: Path) -> bool:
    chunk, *_, colour_type = _header(path)
    return chunk == b"IHDR" and colour_type in _COLOUR_TYPES


def open_png(path: Path, facts: Facts) -> Stored:
    chunk, width, height, depth, colour_type = _header(path)
    if chunk != b"IHDR" or not depth:
        raise damaged(str(path), "PNG")
    if colour_type in _COLOUR_TYPES:
        raise colour_picture(str(path), f"PNG, {_COLOUR_TYPES[colour_type]}")
    if depth not in (8, 16):
        raise InputError(f"{path} has {depth} bits a pixel; save the mosaic with 8 or 16")
    size, exact_bits = (width, height), 8 if depth == 8 else None
    read, own = partial(_read, path, size), own_facts(size, exact_bits)
    return Stored(str(path), f"{depth}-bit PNG", size, 1, read, own, exact_bits, is_picture=True)


def _header(path: Path) -> tuple[bytes, int, int, int, int]:
    return _HEADER.unpack(read_head(path, _HEADER.size).ljust(_HEADER.size, b"\0"))


def _read(path: Path, size: tuple[int, int], first: int) -> Iterator[Samples]:
    if first:
        return
    with reading(path) as file:
        samples = decode(np.frombuffer(file.read(), np.uint8))
    if samples is None or samples.shape != size[::-1]:
        raise damaged(str(path), "PNG")
    yield samples
