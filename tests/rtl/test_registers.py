"""The generated register file, through its AXI4-Lite port."""

import pytest

from tests.rtl_cases import Rig, classic
from unglare.rtl.registers import INTERRUPTS, Access

IRQ = {name: 1 << bit for bit, name in enumerate(INTERRUPTS)}


@pytest.fixture
def rig():
    return Rig(classic(), stall=0.3)


@pytest.fixture
def bench(rig):
    return rig.bench


def dropped(bench):
    """Whether a write was dropped since the last call."""
    was = bench.read("system.irq_status") & IRQ["write_dropped"]
    bench.write("system.irq_status", IRQ["write_dropped"])
    return bool(was)


def hold_a_commit(rig):
    rig.configure()
    rig.bench.simulation.stall(0, 0.99)
    rig.bench.send(rig.frame())
    rig.bench.run(50)
    rig.bench.commit()


def test_addresses_that_programs_rely_on(bench):
    assert bench.read(0x0000) == 0x55474C52
    assert bench.read(0x000C) == 2160 << 16 | 1920
    assert (bench.read(0x0010), bench.read(0x0014)) == (0x00040A, 0x020408)
    assert (bench.read(0x0018), bench.read(0x0020)) == (0b11110, 0b00010)
    assert (bench.read(0x0050), bench.read(0x0118)) == (2**24, 0)
    assert (bench.read(0x0080), bench.read(0x0084)) == (1920, 1080)
    assert (bench.read(0x1004), bench.read(0x4018), bench.read(0x4108)) == (1, 240, 64)


def test_power_up_values_are_those_of_the_map(rig, bench):
    listed = {r.address: r.reset for r in rig.design.registers if r.reset is not None}
    assert {address: bench.read(address) for address in listed} == listed


def test_each_staged_register_keeps_its_own_bits(rig, bench):
    registers = [r for r in rig.design.registers if r.access is Access.STAGED and not r.limits]
    for _ in range(4):
        words = [int(word) for word in rig.rng.integers(0, 2**32, len(registers))]
        for register, word in zip(registers, words, strict=True):
            bench.write(register.address, word)
        for register, word in zip(registers, words, strict=True):
            assert bench.read(register.address) == word % 2**register.bits
    assert not dropped(bench)


def test_the_timeout_keeps_all_its_bits(bench):
    for word in (0xA5A5A5A5, 0x5A5A5A5A):
        bench.write("system.timeout", word)
        assert (bench.read("system.timeout"), dropped(bench)) == (word, False)


def test_staged_settings_do_nothing_until_a_commit(rig, bench):
    rig.configure()
    bench.write("bloom.black_r", 200)
    bench.write("system.width", 64)
    for _ in range(256):
        bench.write("wb_gamma.red_data", 0)
    bench.send(frame := rig.frame())
    assert not rig.faults(rig.case(frame), bench.next_frame())


@pytest.mark.parametrize("entries", [1, 255, 257])
def test_a_table_that_is_not_whole_is_flagged_and_not_put_in_force(rig, bench, entries):
    for _ in range(entries):
        bench.write("wb_gamma.green_data", 0)
    assert (dropped(bench), bench.read("wb_gamma.green_index")) == (False, entries % 256)
    rig.verify([rig.case(rig.frame())])
    assert dropped(bench)


def test_a_table_outlives_a_reset(rig, bench):
    rig.model.words["wb_gamma"]["blue"] = tuple(range(255, -1, -1))
    rig.configure()
    bench.reset()
    assert list(bench.changes(rig.design.geometry, rig.model.words)) == []
    rig.verify([rig.case(rig.frame())])


@pytest.mark.parametrize(
    ("register", "value", "strobes"),
    [
        *(("system.width", width, 15) for width in (0, 12, 34, 1924, 2048 + 64, 1 << 31 | 64)),
        *(("system.height", height, 15) for height in (0, 15, 2161, 4096 + 64)),
        ("bloom.black_r", 5, 0b0001),
        ("system.irq_enable", 1, 0b0111),
        ("system.timeout", 1, 0b0011),
        ("wb_gamma.red_index", 255, 15),
        ("system.magic", 0, 15),
        ("aec.stat_gain", 1, 15),
        (0x1020, 1, 15),  # bloom.gain, which a link drives
        (0xFFFC, 1, 15),
    ],
)
def test_a_write_that_cannot_be_honoured_is_dropped_and_flagged(bench, register, value, strobes):
    before = bench.read(register)
    bench.write(register, value, strobes)
    assert (dropped(bench), bench.read(register)) == (True, before)
    assert not dropped(bench)


def test_writes_are_dropped_while_a_commit_is_pending(rig, bench):
    hold_a_commit(rig)
    assert bench.read("system.commit") == 1
    for register in ("bloom.black_r", "wb_gamma.red_data", "wb_gamma.red_index", "system.commit"):
        bench.write(register, 7)
        assert dropped(bench)
    assert bench.read("bloom.black_r") == bench.read("wb_gamma.red_index") == 0
    bench.wait_for("system.commit", 0)
    assert bench.read("system.frames_out") == 1


@pytest.mark.parametrize("name", ["frame_done", "commit_done", "statistics"])
def test_interrupts_are_masked_and_cleared(rig, bench, name):
    rig.verify([rig.case(rig.frame())])
    levels = []
    for register, value in (
        ("irq_enable", 0),
        ("irq_enable", IRQ[name]),
        ("irq_status", IRQ[name]),
    ):
        bench.write(f"system.{register}", value)
        bench.run(2)
        levels.append(bench.simulation.level("irq"))
    assert levels == [0, 1, 0]
    assert bench.read("system.irq_status") == 0b111 & ~IRQ[name]
