"""Line memories are no larger than they must be, and a reset drops a table that is only staged."""

import re

import pytest

from tests.rtl_cases import Rig, lone_block
from unglare.rtl import sources
from unglare.rtl.tools import find_tool


@pytest.mark.parametrize(
    ("module", "bits_in_a_column"),
    [
        ("ug_demosaic", 2 * 10),
        # Five whole rows. For each pair of columns, five greens, a running sum and a spare green.
        ("ug_bloom", 5 * 10 + (5 * 8 + 12 + 8) // 2),
    ],
)
def test_the_memory_of_each_column_after_elaboration(module, bits_in_a_column):
    def memory_bits(width):
        script = f"hierarchy -top {module} -chparam MAX_WIDTH {width}; stat"
        done = find_tool("yosys").run(
            "-fverilog -defer", "-p", script, *sources.needed_by([module])
        )
        return int(re.findall(r"(\d+) memory bits", done.stdout)[-1])

    assert memory_bits(1024) - memory_bits(24) == 1000 * bits_in_a_column


@pytest.mark.parametrize("table", ["red", "green", "blue"])
def test_a_reset_drops_a_table_that_was_not_committed(table):
    rig = Rig(lone_block("wb_gamma", 4))
    for _ in range(256):
        rig.bench.write(f"wb_gamma.{table}_data", 0)
    rig.bench.reset()
    rig.verify([rig.case(rig.frame())])
