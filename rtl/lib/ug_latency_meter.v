`timescale 1ns / 1ps
`default_nettype none

// Counts the clocks from a frame's `enter` to its `leave`, and stops at all ones. It times one
// frame at a time, so one that enters before all earlier ones have begun to leave is passed over.
module ug_latency_meter #(
    parameter BITS       = 24,
    parameter FRAME_BITS = 7    // for the most frames that can lie between the two
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            enter,
    input  wire            leave,    // once for each `enter`, on a later clock
    output reg  [BITS-1:0] last,     // 0 until a frame has left
    output reg  [BITS-1:0] greatest
);
  reg entered, left;  // both a clock late, to keep the handshakes' paths short
  reg timing;
  reg [FRAME_BITS-1:0] frames;
  reg [BITS-1:0] elapsed;

  always @(posedge clk) begin
    {entered, left} <= {enter, leave};
    if (entered != left) frames <= frames + {{FRAME_BITS - 1{left}}, 1'b1};
    timing <= timing ? !left : entered && frames == 0;

    if (!timing) elapsed <= 1;
    else if (!(&elapsed)) elapsed <= elapsed + 1'b1;
    if (timing && left) last <= elapsed;
    if (last > greatest) greatest <= last;

    if (rst) {entered, left, timing, frames, last, greatest} <= 0;
  end
endmodule

`default_nettype wire
