"""The sensors' C, on a model of an I2C chip with registers."""

from ctypes import byref
from math import inf

import pytest

from tests.software.c_types import Delay, I2c, Status, Transfer

pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")

DELAY = "delay"
NACK = 1


class Chip:
    """Two bytes of a write set the pointer, and each byte of data moves it on."""

    def __init__(self, address, constants=(), answers=inf):
        self.address, self.constants, self.answers = address, dict(constants), answers
        self.registers, self.pointer = {}, 0
        self.transfers, self.log = 0, []
        delay = Delay(lambda _: self.log.append(DELAY))
        self.bus = byref(I2c(None, Transfer(self.write), Transfer(self.read), delay))

    def value(self, at, length, order):
        return int.from_bytes([self.registers[at + i] for i in range(length)], order)

    def _acknowledges(self, address):
        self.transfers += 1
        return address == self.address and self.transfers <= self.answers

    def write(self, _, address, data, count):
        if not self._acknowledges(address):
            return NACK
        self.pointer = int.from_bytes(data[:2], "big")
        for byte in data[2:count]:
            self.registers[self.pointer] = byte
            self.log.append((self.pointer, byte))
            self.pointer += 1
        return 0

    def read(self, _, address, data, count):
        if not self._acknowledges(address):
            return NACK
        for index in range(count):
            data[index] = (self.registers | self.constants).get(self.pointer, 0)
            self.pointer += 1
        return 0


def chip_of(sensor, **options):
    facts = {"imx290": (0x1A,), "ov5640": (0x3C, {0x300A: 0x56, 0x300B: 0x40})}
    return Chip(*facts[sensor], **options)


def start(library, sensor, chip):
    return getattr(library, f"unglare_{sensor}_start")(chip.bus)


def test_the_imx290_is_set_up_in_standby_for_1080p30(library):
    chip = chip_of("imx290")
    assert start(library, "imx290", chip) == Status.OK
    assert chip.log[0] == (0x3000, 1)
    assert chip.log[-3:] == [(0x3000, 0), DELAY, (0x3002, 0)]

    def value(at, length=1):
        return chip.value(at, length, "little")

    assert 148_500_000 / value(0x301C, 2) / value(0x3018, 3) == 30
    assert (value(0x3472, 2), value(0x3418, 2)) == (1920, 1080)
    assert (value(0x3005), value(0x3441, 2), value(0x300A, 2)) == (0, 0x0A0A, 60)
    assert (value(0x3407), value(0x3443), value(0x3009), value(0x3405)) == (1, 1, 2, 0x10)
    assert (value(0x3020, 3), value(0x3014), value(0x3001)) == (1, 0, 0)


def test_the_ov5640_is_reset_and_then_set_up_asleep_for_1080p30(library):
    chip = chip_of("ov5640")
    assert start(library, "ov5640", chip) == Status.OK
    assert chip.log[1:4] == [(0x3008, 0x82), DELAY, (0x3008, 0x42)]
    assert chip.log[-1] == (0x3008, 0x02)

    def value(at, length=1):
        return chip.value(at, length, "big")

    assert 84_000_000 / value(0x380C, 2) / value(0x380E, 2) == 30
    for axis, side in ((0, 1920), (2, 1080)):
        window = value(0x3804 + axis, 2) - value(0x3800 + axis, 2) + 1
        assert value(0x3808 + axis, 2) == window - 2 * value(0x3810 + axis, 2) == side
    assert [value(at) for at in (0x3034, 0x300E, 0x4300, 0x501F, 0x3503)] == [0x1A, 0x45, 0, 3, 3]


@pytest.mark.parametrize(("lines", "gain"), [(1, 238), (300, 100), (1123, 0)])
def test_the_imx290_takes_time_and_gain_under_one_hold(library, lines, gain):
    chip = chip_of("imx290")
    assert library.unglare_imx290_expose(chip.bus, lines, gain) == Status.OK
    assert (chip.log[0], chip.log[-1]) == ((0x3001, 1), (0x3001, 0))
    assert (1125 - chip.value(0x3020, 3, "little") - 1, chip.registers[0x3014]) == (lines, gain)


@pytest.mark.parametrize(("lines", "gain"), [(1, 1023), (1116, 16)])
def test_the_ov5640_takes_time_and_gain(library, lines, gain):
    chip = chip_of("ov5640")
    assert library.unglare_ov5640_expose(chip.bus, lines, gain) == Status.OK
    assert (chip.value(0x3500, 3, "big"), chip.value(0x350A, 2, "big")) == (16 * lines, gain)


@pytest.mark.parametrize(
    ("sensor", "beyond"),
    [
        ("imx290", [(0, 0), (1124, 0), (1, 239)]),
        ("ov5640", [(0, 16), (1117, 16), (1, 15), (1, 1024)]),
    ],
)
def test_an_exposure_out_of_range_sends_nothing(library, sensor, beyond):
    chip, expose = chip_of(sensor), getattr(library, f"unglare_{sensor}_expose")
    assert {expose(chip.bus, *pair) for pair in beyond} == {Status.OUT_OF_RANGE}
    assert chip.transfers == 0


@pytest.mark.parametrize("sensor", ["imx290", "ov5640"])
def test_a_sensor_that_is_absent_or_falls_silent_ends_the_start_at_once(library, sensor):
    whole = chip_of(sensor)
    assert start(library, sensor, whole) == Status.OK
    for answers in range(whole.transfers):
        chip = chip_of(sensor, answers=answers)
        assert (start(library, sensor, chip), chip.transfers) == (Status.NO_ANSWER, answers + 1)


@pytest.mark.parametrize(
    ("sensor", "reads", "written"),
    [
        ("imx290", {0x3000: 0xFF}, [(0x3000, 1)]),
        ("ov5640", {0x300A: 0x88}, []),
        ("ov5640", {0x300B: 0x47}, []),
    ],
)
def test_another_chip_is_not_set_up(library, sensor, reads, written):
    chip = chip_of(sensor)
    chip.constants |= reads
    assert (start(library, sensor, chip), chip.log) == (Status.OTHER_SENSOR, written)
