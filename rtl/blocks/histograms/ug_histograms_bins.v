`timescale 1ns / 1ps
`default_nettype none

// The bins of a pixel's G, B, R and luma. Latency 5.
module ug_histograms_bins #(
    parameter BITS = 10
) (
    input  wire              clk,
    input  wire              scale,  // 0 linear, 1 octaves
    input  wire [3*BITS-1:0] pixel,
    output wire [      23:0] places
);
  localparam WIDE = BITS + 7;

  // 27 R + 92 G + 9 B is 9 (3 R + B - 4 G) + 128 G, which needs no multiplier.
  wire [BITS+2:0] green = {3'd0, pixel[0+:BITS]};
  wire [BITS+2:0] blue = {3'd0, pixel[BITS+:BITS]};
  wire [BITS+2:0] red = {3'd0, pixel[2*BITS+:BITS]};
  reg [3*BITS-1:0] pixel_1, pixel_2, pixel_3;
  reg [BITS+2:0] of_red_1, of_others_1, tint_2;
  wire [WIDE-1:0] tint = {{4{tint_2[BITS+2]}}, tint_2};
  reg [WIDE-1:0] luma_3;
  wire [39:0] levels_3;
  wire unused_fraction = &luma_3;

  always @(posedge clk) begin
    {pixel_3, pixel_2, pixel_1} <= {pixel_2, pixel_1, pixel};
    of_red_1                    <= red + (red << 1);
    of_others_1                 <= blue - (green << 2);
    tint_2                      <= of_red_1 + of_others_1;
    luma_3                      <= tint + (tint << 3) + {pixel_2[0+:BITS], 7'd64};
  end

  ug_rescale #(
      .FROM   (BITS),
      .TO     (10),
      .SAMPLES(4)
  ) to_ten_bits (
      .given   ({luma_3[7+:BITS], pixel_3}),
      .rescaled(levels_3)
  );

  genvar kind;
  generate
    for (kind = 0; kind < 4; kind = kind + 1) begin : g_kind
      wire [5:0] step_5, unused_rest;
      reg [5:0] top_4, top_5;

      ug_octave #(
          .BITS     (10),
          .STEP_BITS(3)
      ) octave (
          .clk     (clk),
          .value   (levels_3[kind*10+:10]),
          .step    (step_5),
          .fraction(unused_rest)
      );

      always @(posedge clk) {top_5, top_4} <= {top_4, levels_3[kind*10+4+:6]};

      assign places[kind*6+:6] = scale ? step_5 : top_5;
    end
  endgenerate
endmodule

`default_nettype wire
