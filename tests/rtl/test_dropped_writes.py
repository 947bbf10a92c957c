"""Every register of `classic`, and not one of each kind, refuses what it cannot honour."""

import pytest

from tests.rtl.test_registers import dropped
from tests.rtl_cases import Rig, classic
from unglare.rtl.registers import Access

WRITABLE = [
    register
    for register in classic().registers
    if register.access not in (Access.CONSTANT, Access.STATUS)
]


@pytest.fixture
def bench():
    return Rig(classic()).bench


def test_no_register_takes_a_part_of_a_word(bench):
    def readings():
        return [bench.read(register.address) for register in WRITABLE]

    before = readings()
    for register, word in zip(WRITABLE, before, strict=True):
        other = register.limits.low if register.limits else word ^ 1
        bench.write(register.address, other, 0b0111)
        assert dropped(bench), register.wire
        assert readings() == before, register.wire


def test_a_part_of_a_word_clears_no_interrupt(bench):
    bench.commit()
    bench.wait_for("system.commit", 0)
    raised = bench.read("system.irq_status")
    bench.write("system.irq_status", raised, 0b0001)
    assert (dropped(bench), bench.read("system.irq_status")) == (True, raised)


@pytest.mark.parametrize("table", ["red", "green", "blue"])
def test_a_commit_in_the_middle_of_a_table_is_flagged(bench, table):
    bench.write(f"wb_gamma.{table}_data", 0)
    assert not dropped(bench)
    bench.commit()
    assert dropped(bench)
