`timescale 1ns / 1ps
`default_nettype none

// Gathers one channel's points into a beat, and turns sums over areas into means.
module ug_resize_means #(
    parameter BITS       = 10,
    parameter PPC        = 4,
    parameter RATIO_BITS = 7,
    parameter SUM        = BITS + 4 + RATIO_BITS  // leave as it is
) (
    input  wire                clk,
    input  wire                summing,
    input  wire [         3:0] shift,
    input  wire [        16:0] gain,
    input  wire [ PPC*SUM-1:0] points_11,
    input  wire [     PPC-1:0] fires_11,
    input  wire [     PPC-1:0] filled,
    input  wire                from_zero,  // no earlier point comes off the beat's first
    output wire [PPC*BITS-1:0] samples_16
);
  wire completes = fires_11[PPC-1];
  wire [(PPC+1)*SUM-1:0] bounds_12;
  reg [SUM-1:0] earlier_12;

  assign bounds_12[0+:SUM] = earlier_12;

  always @(posedge clk)
    if (completes)
      earlier_12 <= from_zero ? {SUM{1'b0}} : bounds_12[PPC*SUM+:SUM];

  genvar lane;
  generate
    for (lane = 0; lane < PPC; lane = lane + 1) begin : g_lane
      wire [SUM-1:0] point = points_11[lane*SUM+:SUM];
      wire [SUM-1:0] start = summing || lane == 0 ? bounds_12[lane*SUM+:SUM] : {SUM{1'b0}};
      reg [SUM-1:0] kept, point_12, sum_13;
      wire [SUM-1:0] shifted = sum_13 >> shift;
      reg [BITS+4:0] value_14;
      reg [16:0] gain_14;
      reg [BITS+20:0] product_15;
      reg [BITS-1:0] sample_16;
      wire unused = &{shifted, product_15};

      always @(posedge clk) begin
        if (fires_11[lane]) kept <= point;
        if (completes) point_12 <= filled[lane] ? kept : point;
        sum_13              <= point_12 - start;
        {value_14, gain_14} <= {shifted[BITS+4:0], gain};
        product_15          <= value_14 * gain_14 + (1 << 18);
        sample_16           <= product_15[19+:BITS] | {BITS{product_15[19+BITS]}};
      end

      assign bounds_12[(lane+1)*SUM+:SUM] = point_12;
      assign samples_16[lane*BITS+:BITS]  = sample_16;
    end
  endgenerate
endmodule

`default_nettype wire
