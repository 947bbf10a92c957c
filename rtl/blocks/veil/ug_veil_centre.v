`timescale 1ns / 1ps
`default_nettype none

// The centre of a blob, in pixels. The blob holds from `start` until `done`.
module ug_veil_centre #(
    parameter AREA_BITS   = 22,
    parameter MOMENT_BITS = 29,
    parameter PLACE_BITS  = 13
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   start,
    input  wire [  AREA_BITS-1:0] area,
    input  wire [MOMENT_BITS-1:0] sum_x,
    input  wire [MOMENT_BITS-1:0] sum_y,
    output reg                    done,
    output reg  [ PLACE_BITS-1:0] x,
    output reg  [ PLACE_BITS-1:0] y
);
  localparam [PLACE_BITS-1:0] HALF_CELL = 8;

  wire [MOMENT_BITS+3:0] quotient;
  wire [PLACE_BITS-1:0] pixels = quotient[PLACE_BITS-1:0] + HALF_CELL;
  wire unused_zeros = &quotient;
  wire divided;
  reg has_x;

  ug_divider #(
      .NUMERATOR_BITS  (MOMENT_BITS + 4),
      .DENOMINATOR_BITS(AREA_BITS)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (start || (divided && !has_x)),
      .numerator  ({divided ? sum_y : sum_x, 4'd0}),
      .denominator(area),
      .quotient   (quotient),
      .done       (divided)
  );

  always @(posedge clk) begin
    if (divided) {has_x, x, y} <= {!has_x, y, pixels};
    done <= divided && has_x;
    if (rst) {has_x, done} <= 0;
  end
endmodule

`default_nettype wire
