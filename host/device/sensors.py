"""Time and gain of a real sensor that is already running, over I2C. As rtl/driver/ does in C."""

from collections.abc import Callable, Iterable
from typing import Protocol

from unglare.device.shutter import IMX290, OV5640, Codes, SensorControl, Shutter
from unglare.model.errors import InputError, UnglareError, unknown_name


class I2c(Protocol):
    """Each call is one transfer, from start to stop. It raises OSError unless acknowledged."""

    place: str

    def write(self, address: int, data: bytes) -> None: ...
    def read(self, address: int, count: int) -> bytes: ...


class _Chip:
    """Registers of one byte, at addresses of two."""

    def __init__(self, bus: I2c, name: str, address: int) -> None:
        self._bus, self._name, self._address = bus, name, address

    def write(self, at: int, values: Iterable[int]) -> None:
        try:
            for place, value in enumerate(values, at):
                self._bus.write(self._address, place.to_bytes(2) + bytes([value]))
        except OSError as error:
            raise self._silence(error) from None

    def read(self, at: int, count: int) -> bytes:
        try:
            self._bus.write(self._address, at.to_bytes(2))
            return self._bus.read(self._address, count)
        except OSError as error:
            raise self._silence(error) from None

    def control(
        self, limits: Shutter, found: Codes, send: Callable[[Codes], None]
    ) -> SensorControl:
        if not (1 <= found.lines <= limits.most_lines and 0 <= found.gain_step < len(limits.gains)):
            raise self.not_started()
        return SensorControl(limits, found, send)

    def not_started(self) -> InputError:
        return InputError(
            f"the chip on {self._bus.place} is no {self._name} in the mode that unglare's driver "
            "starts; run the build's start-up program"
        )

    def _silence(self, error: OSError) -> UnglareError:
        return UnglareError(
            f"no {self._name} answers at {self._address:#x} on {self._bus.place} "
            f"({error.strerror}); check the ribbon, and run the build's start-up program"
        )


def _imx290(bus: I2c) -> SensorControl:
    hold, gain, frame_lines, shutter_line = 0x3001, 0x3014, 0x3018, 0x3020
    chip, last_line = _Chip(bus, "IMX290", 0x1A), IMX290.frame_lines - 1

    def send(codes: Codes) -> None:
        chip.write(hold, [1])  # so that time and gain reach the same frame
        chip.write(shutter_line, (last_line - codes.lines).to_bytes(3, "little"))
        chip.write(gain, [codes.gain_step])
        chip.write(hold, [0])

    if int.from_bytes(chip.read(frame_lines, 3), "little") != IMX290.frame_lines:
        raise chip.not_started()
    lines = last_line - int.from_bytes(chip.read(shutter_line, 3), "little")
    return chip.control(IMX290, Codes(lines, chip.read(gain, 1)[0]), send)


def _ov5640(bus: I2c) -> SensorControl:
    identity, time, gain, frame_lines, sixteenths = 0x300A, 0x3500, 0x350A, 0x380E, 16
    chip = _Chip(bus, "OV5640", 0x3C)

    def send(codes: Codes) -> None:
        chip.write(time, (codes.lines * sixteenths).to_bytes(3))
        chip.write(gain, (codes.gain_step + sixteenths).to_bytes(2))

    def value(at: int, count: int) -> int:
        return int.from_bytes(chip.read(at, count))

    if (value(identity, 2), value(frame_lines, 2)) != (0x5640, OV5640.frame_lines):
        raise chip.not_started()
    found = Codes(value(time, 3) // sixteenths, value(gain, 2) - sixteenths)
    return chip.control(OV5640, found, send)


_SENSORS = {"imx290": _imx290, "imx291": _imx290, "ov5640": _ov5640}


def open_sensor(name: str, bus: I2c) -> SensorControl:
    """It writes to no register until it is told to expose."""
    if (opener := _SENSORS.get(str(name).lower())) is None:
        raise InputError(unknown_name("camera", str(name), _SENSORS))
    return opener(bus)
