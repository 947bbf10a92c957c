`timescale 1ns / 1ps
`default_nettype none

// Whether a quad is bright enough, and both its ratios lie within their limits. Latency 4.
module ug_zones_sieve #(
    parameter BITS   = 10,
    parameter SHARED = 0    // each quad holds for two clocks, so red and blue take turns
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            valid,
    input  wire [BITS-1:0] red,
    input  wire [BITS-1:0] green,
    input  wire [BITS-1:0] blue,
    input  wire            clipped,
    input  wire [     9:0] min_level,
    input  wire [     7:0] min_red,
    input  wire [     7:0] max_red,
    input  wire [     7:0] min_blue,
    input  wire [     7:0] max_blue,
    output wire            accepted
);
  wire [9:0] level;
  wire exposed_4, fits_4;

  ug_rescale #(
      .FROM(BITS),
      .TO  (10)
  ) to_level (
      .given   (green),
      .rescaled(level)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) exposure (
      .clk  (clk),
      .rst  (rst),
      .early(valid && !clipped && level >= min_level),
      .late (exposed_4)
  );

  generate
    if (SHARED) begin : g_in_turn
      wire fits;
      reg red_fits_4;

      ug_zones_ratio #(
          .BITS(BITS)
      ) ratio (
          .clk   (clk),
          .colour(valid ? red : blue),
          .green (green),
          .low   (valid ? min_red : min_blue),
          .high  (valid ? max_red : max_blue),
          .fits  (fits)
      );

      always @(posedge clk) red_fits_4 <= fits;

      assign fits_4 = red_fits_4 && fits;
    end else begin : g_together
      wire red_fits_3, blue_fits_3;
      reg both_fit_4;

      ug_zones_ratio #(
          .BITS(BITS)
      ) red_ratio (
          .clk   (clk),
          .colour(red),
          .green (green),
          .low   (min_red),
          .high  (max_red),
          .fits  (red_fits_3)
      );

      ug_zones_ratio #(
          .BITS(BITS)
      ) blue_ratio (
          .clk   (clk),
          .colour(blue),
          .green (green),
          .low   (min_blue),
          .high  (max_blue),
          .fits  (blue_fits_3)
      );

      always @(posedge clk) both_fit_4 <= red_fits_3 && blue_fits_3;

      assign fits_4 = both_fit_4;
    end
  endgenerate

  assign accepted = exposed_4 && fits_4;
endmodule

`default_nettype wire
