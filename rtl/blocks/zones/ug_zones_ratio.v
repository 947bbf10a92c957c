`timescale 1ns / 1ps
`default_nettype none

// Whether a colour over green lies within limits in Q2.6. Latency 3.
module ug_zones_ratio #(
    parameter BITS = 10
) (
    input  wire            clk,
    input  wire [BITS-1:0] colour,
    input  wire [BITS-1:0] green,
    input  wire [     7:0] low,
    input  wire [     7:0] high,    // 255 is no limit
    output reg             fits
);
  reg [BITS-1:0] colour_1, colour_2, green_1;
  reg [7:0] low_1, high_1;
  reg [BITS+7:0] least_2, most_2;
  reg unlimited_2;
  wire unused_fractions = &{least_2, most_2};

  // The colour is whole, so the lower bound rounds up and the upper one down.
  always @(posedge clk) begin
    {colour_1, green_1, low_1, high_1} <= {colour, green, low, high};
    {colour_2, unlimited_2} <= {colour_1, &high_1};
    least_2 <= green_1 * low_1 + 63;
    most_2 <= green_1 * high_1;
    fits <= {2'b00, colour_2} >= least_2[BITS+7:6] &&
        ({2'b00, colour_2} <= most_2[BITS+7:6] || unlimited_2);
  end
endmodule

`default_nettype wire
