"""exposure's Verilog where the block suite does not take it."""

from tests.rtl_cases import Rig, lone_block
from unglare.model.stream import BAYER_ORDERS
from unglare.rtl import sources
from unglare.rtl.tools import find_tool


def test_the_meter_finds_the_greens_at_two_pixels_a_clock():
    rig = Rig(lone_block("exposure", 2), stall=0.2)
    rig.verify(rig.case(rig.frame(18, 17) >> 2, bayer) for bayer in BAYER_ORDERS)


# With no guard ahead of it, the block takes a beat on the first clock after a reset.
AT_ONCE = """
module bench;
  reg clk = 0, rst = 1;
  wire valid;
  wire [9:0] sample;
  ug_exposure #(.PPC(1)) block (
      .clk(clk), .rst(rst), .s_valid(!rst), .s_data(10'd700), .s_sof(1'b1), .s_eol(1'b0),
      .s_eof(1'b0), .s_tag(4'd0), .m_valid(valid), .m_ready(1'b1), .m_data(sample),
      .load_idle(1'b0), .bypass(1'b0), .enable(1'b1));
  initial repeat (8) begin
    #1 clk = 1;
    #1 {clk, rst} = 0;
    if (valid) $write("%0d ", sample);
  end
endmodule
"""


def test_the_gain_is_one_straight_after_a_reset_of_one_clock(tmp_path):
    (tmp_path / "bench.v").write_text(AT_ONCE)
    icarus = find_tool("iverilog")
    icarus.run("-o", "bench", "bench.v", *sources.needed_by(["ug_exposure"]), cwd=tmp_path)
    assert icarus.companion("vvp").run("bench", cwd=tmp_path).stdout.split() == ["700"] * 3
