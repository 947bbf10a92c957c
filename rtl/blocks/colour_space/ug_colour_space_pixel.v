`timescale 1ns / 1ps
`default_nettype none

// G, B and R to Y, Cb and Cr. Latency 7. Luma has four guard bits until the last step.
module ug_colour_space_pixel #(
    parameter BITS = 10
) (
    input  wire              clk,
    input  wire              bypass,
    input  wire [      17:0] of_red,
    input  wire [      17:0] of_blue,
    input  wire [      56:0] gains,
    input  wire [3*BITS-1:0] zeros,
    input  wire [3*BITS-1:0] pixel,
    output wire [3*BITS-1:0] converted
);
  localparam LUMA = BITS + 5;  // with a sign
  localparam SUM = BITS + 24;

  reg [3*BITS-1:0] pixel_1, pixel_2, pixel_3, pixel_4;
  reg signed [BITS:0] red_2, blue_2, blue_3;
  reg signed [18:0] red_weight, blue_weight;
  reg signed [LUMA+13:0] green_2, part_3, luma_4;
  wire [LUMA-1:0] luma = luma_4[14+:LUMA];
  wire unused = &{luma_4, pixel_4[0+:BITS]};

  always @(posedge clk) begin
    {pixel_4, pixel_3, pixel_2, pixel_1} <= {pixel_3, pixel_2, pixel_1, pixel};
    {red_weight, blue_weight} <= {1'b0, of_red, 1'b0, of_blue};
    red_2 <= {1'b0, pixel_1[2*BITS+:BITS]} - {1'b0, pixel_1[0+:BITS]};
    blue_2 <= {1'b0, pixel_1[BITS+:BITS]} - {1'b0, pixel_1[0+:BITS]};
    green_2 <= {1'b0, pixel_1[0+:BITS], 18'd0};
    blue_3 <= blue_2;
    part_3 <= red_2 * red_weight + green_2;
    luma_4 <= blue_3 * blue_weight + part_3;
  end

  genvar each;
  generate
    for (each = 0; each < 3; each = each + 1) begin : g_component
      wire [LUMA-1:0] own = {1'b0, pixel_4[each*BITS+:BITS], 4'd0};
      reg signed [LUMA-1:0] value_5;
      reg signed [19:0] gain;
      reg signed [SUM-1:0] zero, sum_6;
      reg [BITS-1:0] code_7;
      wire unused_fraction = &sum_6;

      // Only full-range chroma can leave the range, and only at the top.
      always @(posedge clk) begin
        gain    <= {1'b0, gains[each*19+:19]};
        zero    <= {2'b00, zeros[each*BITS+:BITS], 1'b1, 21'd0};
        value_5 <= each == 0 ? luma : own - (bypass ? {LUMA{1'b0}} : luma);
        sum_6   <= value_5 * gain + zero;
        code_7  <= sum_6[22+:BITS] | {BITS{sum_6[22+BITS]}};
      end

      assign converted[each*BITS+:BITS] = code_7;
    end
  endgenerate
endmodule

`default_nettype wire
