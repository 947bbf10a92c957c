"""The ways to a sensor's I2C."""

import errno
import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from os import PathLike

from unglare.device.frames import Words
from unglare.model.errors import InputError

_I2C_SLAVE = 0x0703  # linux/i2c-dev.h. It is refused if a kernel driver has the chip.

_LEVELS, _RELEASED = 0, 1  # words of the GPIO. A released pin is lifted by its resistor.
_SCL, _SDA = 1, 2
_HALF_BIT_SECONDS = 5e-6
_MOST_STRETCHES = 200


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


class GpioI2c:
    """Two pins of a camera build's GPIO, as in rtl/driver/gpio_i2c.c."""

    place = "the camera's GPIO"

    def __init__(self, words: Words) -> None:
        self._words = words

    def write(self, address: int, data: bytes) -> None:
        with self._transfer(address << 1):
            for byte in data:
                self._send(byte)

    def read(self, address: int, count: int) -> bytes:
        with self._transfer(address << 1 | 1):
            # The last byte is not acknowledged.
            return bytes(self._exchange(0x1FE | (it == count - 1)) >> 1 for it in range(count))

    @contextmanager
    def _transfer(self, address_and_direction: int) -> Iterator[None]:
        try:
            if not self._clock(_SDA):
                raise _failure(errno.EBUSY)
            self._release(_SCL, 0)
            self._send(address_and_direction)
            yield
        finally:
            self._release(int(self._words[_RELEASED]) & _SDA, 0, _SCL, _SCL | _SDA)

    def _send(self, byte: int) -> None:
        if self._exchange(byte << 1 | 1) != byte << 1:
            raise _failure(errno.ENXIO)

    def _exchange(self, bits: int) -> int:
        """Sends nine bits, of which a one lets the sensor speak. Returns what the wire held."""
        heard = 0
        for place in reversed(range(9)):
            sda = _SDA * (bits >> place & 1)
            self._release(sda)
            heard = heard << 1 | self._clock(sda)
            self._release(sda)
        return heard

    def _clock(self, sda: int) -> bool:
        """Releases the clock, which the sensor may hold low for a while, and reads the data."""
        for _ in range(_MOST_STRETCHES):
            self._release(_SCL | sda)
            if (levels := int(self._words[_LEVELS])) & _SCL:
                return bool(levels & _SDA)
        raise _failure(errno.ETIMEDOUT)

    def _release(self, *steps: int) -> None:
        for pins in steps:
            self._words[_RELEASED] = pins
            until = time.perf_counter() + _HALF_BIT_SECONDS
            while time.perf_counter() < until:  # a sleep would take ten times as long
                pass


def _failure(number: int) -> OSError:
    return OSError(number, os.strerror(number))
