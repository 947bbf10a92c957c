`timescale 1ns / 1ps
`default_nettype none

// One pixel of each exposure to one of 16 bits. Suffixes count clocks.
module ug_merge_pixel #(
    parameter BITS = 10
) (
    input  wire            clk,
    input  wire            bypass,
    input  wire            short_only,
    input  wire [BITS-1:0] of_long,
    input  wire [BITS-1:0] of_short,
    input  wire [BITS-1:0] black_1,
    input  wire [    16:0] inverse_1,
    output wire [     7:0] level_7,     // for the tables
    output wire [     6:0] step_7,
    input  wire [     8:0] weight_8,
    input  wire [     8:0] trust_8,
    output wire [    15:0] merged_12
);
  localparam [8:0] ONE = 256;

  reg [BITS-1:0] long_1;
  reg [3*BITS-1:0] shorts;
  reg [6*8-1:0] levels;
  reg signed [BITS:0] light_2;
  reg signed [17:0] inverse_2;
  reg signed [BITS+16:0] pedestal_2, scaled_3;
  wire [15:0] dimmed_3 = scaled_3[BITS+:16];
  wire [15:0] short_3;
  reg [16:0] gap_4;
  reg [15:0] dimmed_4, distance_5;
  wire [11:0] unused_fraction;

  ug_rescale #(
      .FROM(BITS),
      .TO  (16)
  ) widen (
      .given   (shorts[2*BITS+:BITS]),
      .rescaled(short_3)
  );

  ug_octave #(
      .BITS     (16),
      .STEP_BITS(3)
  ) octave (
      .clk     (clk),
      .value   (distance_5),
      .step    (step_7),
      .fraction(unused_fraction)
  );

  reg [6*33-1:0] waiting;  // the gap and the long exposure, while the tables are read
  wire darker_9 = waiting[5*33-1];
  reg [8:0] weight_9, trust_9, share_10;
  reg signed [16:0] gap_11;
  reg signed [9:0] share_11;
  reg signed [24:0] base_11, sum_12;
  wire unused = &{scaled_3, sum_12};

  assign level_7   = levels[5*8+:8];
  assign merged_12 = sum_12[23:8];

  always @(posedge clk) begin
    {long_1, shorts}  <= {of_long, shorts[0+:2*BITS], of_short};
    levels            <= {levels[0+:5*8], long_1[BITS-1-:8]};

    light_2           <= {1'b0, long_1} - {1'b0, black_1};
    inverse_2         <= {1'b0, inverse_1};
    pedestal_2        <= {1'b0, black_1, 16'd1 << (BITS - 1)};
    scaled_3          <= light_2 * inverse_2 + pedestal_2;

    {gap_4, dimmed_4} <= {{1'b0, short_3} - {1'b0, dimmed_3}, dimmed_3};
    distance_5        <= gap_4[16] ? -gap_4[15:0] : gap_4[15:0];
    waiting           <= {waiting[0+:5*33], gap_4, dimmed_4};

    weight_9          <= weight_8[8] ? ONE : weight_8;
    trust_9           <= trust_8;

    // Where the long exposure is clipped, it only says that the light is at least so much.
    share_10          <= weight_9 < trust_9 || (weight_9[8] && !darker_9) ? weight_9 : trust_9;
    if (short_only) share_10 <= ONE;
    if (bypass) share_10 <= 0;

    {gap_11, share_11} <= {waiting[6*33-1-:17], 1'b0, share_10};
    base_11            <= {1'b0, waiting[5*33+:16], 8'd128};
    sum_12             <= gap_11 * share_11 + base_11;
  end
endmodule

`default_nettype wire
