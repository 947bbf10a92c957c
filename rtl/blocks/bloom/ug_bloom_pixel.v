`timescale 1ns / 1ps
`default_nettype none

// One pixel's gain, and its product with the pixel. Latency 7; a name's number is its stage.
module ug_bloom_pixel #(
    parameter BITS = 10
) (
    input  wire            clk,
    input  wire            enable,
    input  wire            compare_green,
    input  wire [     7:0] core,
    input  wire [    15:0] inverse,
    input  wire [     7:0] gain,
    input  wire [BITS-1:0] raw,
    input  wire [     7:0] green,
    input  wire [     7:0] mean,
    input  wire [BITS-1:0] black_1,
    output wire [BITS-1:0] result
);
  reg [BITS-1:0] raw_1, level_2, level_3, level_4, level_5;
  reg [7:0] excess_1;
  reg darker_1, spared_2, full_2;
  reg [15:0] share_2;  // excess / core, Q0.16; read only when that is below 1
  reg [6:0] local_3;
  reg [13:0] product_4, gain_5;
  reg [BITS+7:0] product_6, scaled_7;

  wire [BITS:0] above_black = {1'b0, raw_1} - {1'b0, black_1};
  wire unused_fractions = &{share_2[10:0], gain_5[5:0], scaled_7[5:0]};

  always @(posedge clk) begin
    raw_1                <= raw;
    {darker_1, excess_1} <= {1'b0, mean} - {1'b0, compare_green ? green : raw[BITS-1-:8]};

    share_2              <= excess_1 * inverse;
    full_2               <= excess_1 >= core;
    spared_2             <= !enable || darker_1 || raw_1[BITS-1-:8] > core;
    level_2              <= above_black[BITS] ? {BITS{1'b0}} : above_black[BITS-1:0];

    local_3              <= spared_2 ? 7'd64 : full_2 ? 7'd32 : 7'd64 - {2'b00, share_2[15:11]};
    level_3              <= level_2;

    // Each multiply has a clock to itself, and its rounding another, as a DSP slice is built.
    product_4            <= gain * local_3;
    gain_5               <= product_4 + 14'd32;
    {level_5, level_4}   <= {level_4, level_3};

    product_6            <= level_5 * gain_5[13:6];
    scaled_7             <= product_6 + 32;
  end

  ug_saturate #(
      .WIDE  (BITS + 2),
      .NARROW(BITS)
  ) saturate (
      .wide  (scaled_7[BITS+7:6]),
      .narrow(result)
  );
endmodule

`default_nettype wire
