"""A core whose registers are mapped from a file, such as /dev/uio0 or /dev/mem."""

import mmap
import os
from os import PathLike

import numpy as np

from unglare.device.backend import Board
from unglare.model.errors import InputError


class Mapped(Board):
    def __init__(self, path: str | PathLike[str], address: int, length: int) -> None:
        self.place = f"{path} at {address:#x}" if address else str(path)
        if address < 0 or address % mmap.PAGESIZE:
            raise InputError(
                f"a core's address is a multiple of {mmap.PAGESIZE:#x}, not {address:#x}"
            )
        try:
            # O_SYNC makes a mapping of /dev/mem uncached.
            descriptor = os.open(path, os.O_RDWR | os.O_SYNC)
        except OSError as error:
            raise InputError(
                f"cannot open {path}: {error.strerror}; check its name, and that you may write it"
            ) from None
        try:
            self._map = mmap.mmap(descriptor, length, offset=address)
        except (OSError, ValueError, OverflowError) as error:
            raise InputError(
                f"cannot map the core's {length:#x} bytes from {self.place} ({error}); "
                "check the address and the size that the device tree gives it"
            ) from None
        finally:
            os.close(descriptor)
        # The core drops narrow writes, which a slice of the map itself may make.
        self._words = np.frombuffer(self._map, np.uint32)

    def read(self, offset: int) -> int:
        return int(self._words[offset // self._words.itemsize])

    def write(self, offset: int, word: int) -> None:
        self._words[offset // self._words.itemsize] = word

    def close(self) -> None:
        del self._words  # a map cannot close under a view of it
        self._map.close()
