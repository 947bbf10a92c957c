"""The ways to a sensor's I2C."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from os import PathLike

from unglare.model.errors import InputError

_I2C_SLAVE = 0x0703  # linux/i2c-dev.h. It is refused if a kernel driver has the chip.


class LinuxI2c:
    """An adapter such as /dev/i2c-0. It is open only during a transfer."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.place = str(path)

    def write(self, address: int, data: bytes) -> None:
        with self._addressing(address) as adapter:
            adapter.write(data)

    def read(self, address: int, count: int) -> bytes:
        with self._addressing(address) as adapter:
            return adapter.read(count)

    @contextmanager
    def _addressing(self, address: int) -> Iterator[FileIO]:
        try:
            adapter = FileIO(self.place, "r+")
        except OSError as error:
            raise InputError(
                f"cannot open {self.place}: {error.strerror}; check its name, that you may write "
                "it, and that the module i2c-dev is loaded"
            ) from None
        with adapter:
            try:
                fcntl.ioctl(adapter, _I2C_SLAVE, address)
            except OSError as error:
                raise InputError(
                    f"cannot address {address:#x} on {self.place}: {error.strerror}; give an I2C "
                    "adapter on which no driver of the kernel has the sensor"
                ) from None
            yield adapter
