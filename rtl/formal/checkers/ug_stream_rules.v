`default_nettype none

// The handshake of a stream: nothing is on offer just after a reset, and an offer stands,
// unchanged, until it is taken. The rules are assumed of a cell's input, and asserted of its
// output.
module ug_stream_rules #(
    parameter WIDTH = 1,
    parameter INPUT = 0
) (
    input wire clk,
    input wire rst,
    input wire valid,
    input wire ready,
    input wire [WIDTH-1:0] beat
);
  reg was_reset, stalled;
  reg [WIDTH-1:0] offer;

  always @(posedge clk) {was_reset, stalled, offer} <= {rst, valid && !ready, beat};

  wire kept = was_reset ? !valid : !stalled || (valid && beat == offer);

  always @* begin
    if (!rst && INPUT) assume (kept);
    if (!rst && !INPUT) assert (kept);
  end
endmodule

`default_nettype wire
