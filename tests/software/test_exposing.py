"""Time and gain from Python, against the C driver, on the same models of the sensor and its bus."""

import errno
import sys
from types import SimpleNamespace

import pytest

import unglare
from tests.rtl_cases import classic
from tests.software.test_sensors import chip_of, start
from tests.software.test_start_up import Wires
from unglare import Device, InputError, UnglareError
from unglare.device import i2c
from unglare.rtl.design import load_design


class Adapter:
    """Linux's i2c-dev: an ioctl sets the address, and each read or write is one transfer."""

    def __init__(self, chip):
        self.chip, self.address = chip, None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.address = None

    def ioctl(self, request, address):
        assert request == 0x0703
        self.address = address

    def write(self, data):
        if self.chip.write(None, self.address, data, len(data)):
            raise OSError(errno.ENXIO, "No such device or address")

    def read(self, count):
        data = bytearray(count)
        assert not self.chip.read(None, self.address, data, count)
        return bytes(data)


class Pins:
    def __init__(self, wires):
        self.wires = wires

    def __getitem__(self, word):
        return self.wires.read(4 * word)

    def __setitem__(self, word, value):
        self.wires.write(4 * word, value)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exposing") / "camera"
    unglare.build(folder, board="zybo-z7-20", dry_run=True)
    return folder


def on_pins(build, monkeypatch, chip, camera, stuck=0):
    wires = Wires(chip)
    wires.update({0: 4, 4: 3})  # as the start-up program leaves them
    wires.stuck = stuck
    cells = {0x4120_0000: SimpleNamespace(array=Pins(wires))}
    monkeypatch.setitem(sys.modules, "pynq", SimpleNamespace(MMIO=lambda at, _: cells[at]))
    words = {it.address: it.reset for it in load_design(build / "rtl").registers}
    overlay = SimpleNamespace(ip_dict={"isp": {}}, isp=SimpleNamespace(read=words.get))
    return Device.pynq(overlay, build, camera=camera)


@pytest.fixture(params=["adapter", "pins"])
def opened(request, monkeypatch, register_file, build):
    def on_adapter(chip, camera):
        monkeypatch.setattr(i2c, "FileIO", lambda *_: Adapter(chip))
        monkeypatch.setattr(i2c, "fcntl", SimpleNamespace(ioctl=Adapter.ioctl))
        return Device.uio(register_file, classic(), camera=camera, i2c="i2c-0")

    if request.param == "adapter":
        return on_adapter
    return lambda chip, camera: on_pins(build, monkeypatch, chip, camera)


@pytest.mark.parametrize(
    ("sensor", "longest", "lines", "code", "gain"),
    [("imx290", 0.03327, 338, 46, 4.898), ("ov5640", 0.03321, 337, 78, 4.875)],
)
def test_it_sends_what_the_c_driver_does(library, opened, sensor, longest, lines, code, gain):
    chip, twin = chip_of(sensor), chip_of(sensor)
    start(library, sensor, chip)
    chip.log.clear()
    control = opened(chip, sensor).sensor
    assert (control.exposure, chip.log) == (pytest.approx((longest, 1), rel=1e-3), [])
    assert control.expose(0.01002, 4.9) == pytest.approx((0.01002, gain), rel=1e-3)
    getattr(library, f"unglare_{sensor}_expose")(twin.bus, lines, code)
    assert chip.log == twin.log
    assert opened(chip, sensor).sensor.exposure == control.exposure


@pytest.mark.parametrize("sensor", ["imx290", "ov5640"])
def test_a_sensor_that_is_absent_or_not_started_is_refused_untouched(opened, sensor):
    with pytest.raises(UnglareError, match=f"no {sensor.upper()} answers at"):
        opened(chip_of(sensor, answers=0), sensor)
    chip = chip_of(sensor)
    with pytest.raises(InputError, match="start-up program"):
        opened(chip, sensor)
    assert chip.log == []


@pytest.mark.parametrize(("stuck", "cause"), [(1, "timed out"), (2, "busy")])
def test_a_stuck_wire_is_an_error(build, monkeypatch, stuck, cause):
    with pytest.raises(UnglareError, match=cause):
        on_pins(build, monkeypatch, chip_of("ov5640"), "ov5640", stuck)


@pytest.mark.parametrize(
    ("camera", "adapter", "cause"),
    [
        ("ov5640", "gone", "cannot open .*gone"),
        ("ov5640", "registers", "give an I2C adapter"),
        ("ov564", "gone", "did you mean 'ov5640'"),
        (None, "gone", "name the sensor"),
        ("ov5640", None, "not known how"),
    ],
)
def test_a_wrong_way_to_the_sensor_says_why(register_file, camera, adapter, cause):
    before, path = register_file.read_bytes(), adapter and register_file.with_name(adapter)
    with pytest.raises(InputError, match=cause):
        Device.uio(register_file, classic(), camera=camera, i2c=path)
    assert register_file.read_bytes() == before
