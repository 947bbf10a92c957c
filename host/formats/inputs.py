"""Chooses the reader for a raw input."""

from os import PathLike
from pathlib import Path

import numpy as np

from unglare.formats import npy
from unglare.formats.clip import Clip, Samples
from unglare.formats.dump import open_dump
from unglare.formats.files import reading
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor

Source = str | PathLike[str] | Samples

# Read as a dump, one of these could pass for a picture.
_OTHER_SUFFIXES = (".png", ".pgm", ".ppm", ".tif", ".tiff", ".dng", ".jpg", ".jpeg", ".bmp", ".npz")
_PNG_MAGIC = b"\x89PNG\r\n\x1a\n"


def open_raw(source: Source, **sensor: object) -> Clip:
    """Open a `.npy` file, a headerless dump or an array. Keywords are those of `[sensor]`."""
    return open_clip(source, Sensor.read(sensor, "open_raw"), default_bits=16)


def open_clip(source: Source, sensor: Sensor, default_bits: int) -> Clip:
    """`sensor` says what the source does not; samples wider than a byte have `default_bits`."""
    if isinstance(source, np.ndarray):
        return npy.open_array(source, sensor, default_bits)
    path = Path(source)
    start = _first_bytes(path)
    if start.startswith(npy.MAGIC) or path.suffix.lower() == ".npy":
        return npy.open_npy(path, sensor, default_bits)
    if start.startswith(_PNG_MAGIC) or path.suffix.lower() in _OTHER_SUFFIXES:
        raise InputError(
            f"{path} is in a format that this release does not read; "
            "save the mosaic as .npy or as a headerless dump"
        )
    return open_dump(path, sensor, default_bits)


def _first_bytes(path: Path) -> bytes:
    try:
        special = path.exists() and not path.is_file()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if special:
        what = "a folder" if path.is_dir() else "a pipe or a device"
        raise InputError(f"{path} is {what}; name a .npy file or a headerless dump")
    with reading(path) as file:
        start = file.read(len(_PNG_MAGIC))
    if not start:
        raise InputError(f"{path} is empty; capture or copy it again")
    return start
