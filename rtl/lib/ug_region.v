`timescale 1ns / 1ps
`default_nettype none

// Which pixels of a beat lie in a rectangle, which may reach beyond the frame. Latency 1.
// `right` and `bottom` are the first column and line outside it.
module ug_region #(
    parameter PPC       = 4,
    parameter SIDE_BITS = 16
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 valid,
    input  wire                 eol,
    input  wire                 eof,
    input  wire [SIDE_BITS-1:0] left,
    input  wire [SIDE_BITS-1:0] top,
    input  wire [SIDE_BITS-1:0] right,
    input  wire [SIDE_BITS-1:0] bottom,
    output reg  [      PPC-1:0] covered  // all low without `valid`
);
  reg [SIDE_BITS-1:0] x, y;
  wire in_lines = valid && y >= top && y < bottom;

  always @(posedge clk) begin
    if (valid) x <= x + PPC[SIDE_BITS-1:0];
    if (valid && eol) y <= y + 1'b1;
    if (rst || (valid && eol)) x <= 0;
    if (rst || (valid && eof)) y <= 0;
  end

  genvar lane;
  generate
    for (lane = 0; lane < PPC; lane = lane + 1) begin : g_lane
      wire [SIDE_BITS-1:0] column = x & ~(PPC[SIDE_BITS-1:0] - 1'b1) | lane[SIDE_BITS-1:0];

      always @(posedge clk) covered[lane] <= in_lines && column >= left && column < right && !rst;
    end
  endgenerate
endmodule

`default_nettype wire
