`timescale 1ns / 1ps
`default_nettype none

// The logarithm of (|dx| + MARGIN)^2 + (|dy| + MARGIN)^2. Latency 5.
module ug_veil_distance #(
    parameter PLACE_BITS = 13,
    parameter MARGIN     = 0
) (
    input  wire                         clk,
    input  wire signed [PLACE_BITS-1:0] dx,
    input  wire signed [PLACE_BITS-1:0] dy,
    output wire        [          10:0] distance
);
  localparam SQUARE_BITS = 2 * PLACE_BITS - 1;
  localparam signed [PLACE_BITS-1:0] OUTWARDS = MARGIN;

  reg signed [PLACE_BITS-1:0] dx_1, dy_1;
  reg signed [SQUARE_BITS-1:0] dx_squared_2, dy_squared_2;
  reg [SQUARE_BITS-1:0] sum_3;

  always @(posedge clk) begin
    dx_1         <= dx + (dx < 0 ? -OUTWARDS : OUTWARDS);
    dy_1         <= dy + (dy < 0 ? -OUTWARDS : OUTWARDS);
    dx_squared_2 <= dx_1 * dx_1;
    dy_squared_2 <= dy_1 * dy_1;
    sum_3        <= dx_squared_2 + dy_squared_2;
  end

  ug_log2 #(
      .BITS(SQUARE_BITS)
  ) logarithm (
      .clk  (clk),
      .value(sum_3),
      .level(distance)
  );
endmodule

`default_nettype wire
