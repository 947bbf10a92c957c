`timescale 1ns / 1ps
`default_nettype none

// Where the beat on offer lies, and how large the last frame was.
module ug_veil_raster #(
    parameter PPC       = 4,
    parameter CELL_BITS = 7
) (
    input wire clk,
    input wire rst,
    input wire take,
    input wire eol,
    input wire eof,
    output reg [CELL_BITS+3:0] x,
    output reg [CELL_BITS+3:0] y,
    output reg [CELL_BITS:0] last_span,
    output reg [CELL_BITS:0] last_band,
    output reg pausing  // a line under 64 pixels would catch up with its own results
);
  localparam [CELL_BITS+3:0] STEP = PPC[CELL_BITS+3:0];

  wire [CELL_BITS+3:0] next_x = x + STEP;
  reg narrow;
  reg [3:0] paused;

  always @(posedge clk) begin
    if (take) x <= next_x;
    if (take && x[5:0] == -STEP[5:0]) narrow <= 1'b0;
    paused <= pausing ? paused + 1'b1 : 4'd0;
    if (&paused) pausing <= 1'b0;
    if (take && eol) begin
      {x, y}  <= {{CELL_BITS + 4{1'b0}}, y + 1'b1};
      pausing <= narrow && x[5:0] != -STEP[5:0];
      narrow  <= 1'b1;
    end
    if (take && eof)
      {y, last_span, last_band} <= {{CELL_BITS + 4{1'b0}}, x[CELL_BITS+3:3], y[CELL_BITS+3:3]};
    if (rst) {x, y, paused, pausing} <= 0;
    if (rst) narrow <= 1'b1;
  end
endmodule

`default_nettype wire
