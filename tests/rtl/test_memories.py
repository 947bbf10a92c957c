"""The memories: their size, and what they hold after power-up and after a reset."""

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


ROUND_THE_FIFO = """
module bench;
  reg clk = 0, rst = 1, push = 0;
  wire filled;
  wire [7:0] head;
  ug_fifo #(.DEPTH(4)) fifo (clk, rst, push, 8'hab, filled, filled, head);
  initial repeat (8) begin
    #1 clk = 1;
    #1 {clk, rst, push} = {2'b00, !push};
    $write("%h ", head);
  end
endmodule
"""


def test_the_head_of_an_empty_fifo_is_never_x(tmp_path):
    (tmp_path / "bench.v").write_text(ROUND_THE_FIFO)
    icarus = find_tool("iverilog")
    icarus.run("-o", "bench", "bench.v", *sources.needed_by(["ug_fifo"]), cwd=tmp_path)
    assert icarus.companion("vvp").run("bench", cwd=tmp_path).stdout.split() == ["00", "ab"] * 4
