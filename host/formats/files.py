"""Reads samples from a file, and words the faults."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import Any

import numpy as np

from unglare.formats.clip import Samples
from unglare.model.errors import InputError


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def read_samples(file: BufferedReader, dtype: np.dtype[Any], shape: tuple[int, ...]) -> Samples:
    """Reads, where a memory map would keep every page that it has touched."""
    samples = np.empty(shape, dtype)
    if file.readinto(samples.reshape(-1).view(np.uint8).data) != samples.nbytes:
        raise InputError(f"{file.name} shrank while it was read; wait until it is written")
    return samples


def read_frames(
    path: Path, dtype: np.dtype[Any], shape: tuple[int, int, int], offset: int = 0
) -> Iterator[Samples]:
    """Frames that lie one after another; `shape` is (frames, height, width)."""
    with reading(path) as file:
        file.seek(offset)
        for _ in range(shape[0]):
            yield read_samples(file, dtype, shape[1:])
