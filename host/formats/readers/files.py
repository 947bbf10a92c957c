"""Reads samples from a file, and words the faults."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import SEEK_END, BufferedReader
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError


@contextmanager
def reading(path: Path) -> Iterator[BufferedReader]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def read_head(path: Path, most_bytes: int, offset: int = 0) -> bytes:
    with reading(path) as file:
        total_bytes = file.seek(0, SEEK_END)
        start = file.seek(min(offset, total_bytes))
        return file.read(min(most_bytes, total_bytes - start))


def read_samples(
    file: BufferedReader, dtype: np.dtype[Any], shape: tuple[int, ...]
) -> NDArray[Any]:
    """Reads, where a memory map would keep every page that it has touched."""
    samples = np.empty(shape, dtype)
    fill(file, samples.reshape(-1).view(np.uint8))
    return samples


def fill(file: BufferedReader, buffer: NDArray[np.uint8]) -> None:
    if file.readinto(buffer.data) != len(buffer):
        raise InputError(f"{file.name} shrank while it was read; wait until it is written")


def read_frames(
    path: Path, dtype: np.dtype[Any], size: tuple[int, int], offsets: range, first: int
) -> Iterator[NDArray[Any]]:
    """Frames without padding, which start at `offsets`."""
    with reading(path) as file:
        for offset in offsets[first:]:
            file.seek(offset)
            yield read_samples(file, dtype, size[::-1])
