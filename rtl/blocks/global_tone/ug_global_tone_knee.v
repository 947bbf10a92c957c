`timescale 1ns / 1ps
`default_nettype none

// Follows the geometric mean of every eighth pixel. Suffixes count the clocks since `take`.
module ug_global_tone_knee #(
    parameter PPC        = 4,
    parameter MAX_PIXELS = 1920 * 1080
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        take,
    input  wire        eol,
    input  wire        eof,
    input  wire [15:0] brightest_3,  // of the beat's first pixel
    input  wire        repaired,
    input  wire [ 8:0] above_mean,
    input  wire [ 8:0] lowest,
    input  wire [ 2:0] inertia,
    output wire        metered,
    output wire        done,         // the knee has moved; never for a repaired frame
    output wire [15:0] knee
);
  localparam [16:0] PEDESTAL = 16;  // keeps noise near black from weighing on the logarithm

  reg [2:0] column;
  reg [16:0] raised_4;
  reg [11:0] level;
  reg [8:0] wish;
  reg found;
  wire [10:0] logarithm_6, mean;
  wire [8:0] stops;
  wire sampled_6, ended_6, step;

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(6)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({take && column == 0, take && eof}),
      .late ({sampled_6, ended_6})
  );

  ug_log2 #(
      .BITS(17)
  ) logarithm (
      .clk  (clk),
      .value(raised_4),
      .level(logarithm_6)
  );

  ug_mean #(
      .BITS      (11),
      .COUNT_BITS($clog2(MAX_PIXELS / 4 + 1))
  ) mean_level (
      .clk   (clk),
      .rst   (rst),
      .add   (sampled_6),
      .value (logarithm_6),
      .finish(ended_6),
      .done  (metered),
      .mean  (mean)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) until_wished (
      .clk  (clk),
      .rst  (rst),
      .early(metered && !repaired),
      .late (step)
  );

  ug_follow #(
      .BITS (9),
      .START(256)
  ) follow (
      .clk    (clk),
      .rst    (rst),
      .inertia(inertia),
      .wish   (wish),
      .step   (step),
      .jump   (!found),
      .value  (stops)
  );

  ug_exp2 #(
      .BITS(16)
  ) power (
      .clk  (clk),
      .level({1'b1, stops}),
      .value(knee)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(2)
  ) until_done (
      .clk  (clk),
      .rst  (rst),
      .early(step),
      .late (done)
  );

  always @(posedge clk) begin
    if (take) column <= column + PPC[2:0];
    if (rst || (take && eol)) column <= 0;
    raised_4 <= {1'b0, brightest_3} + PEDESTAL;
    level    <= {1'b0, mean} + {3'd0, above_mean};
    wish     <= level < {3'b001, lowest} ? lowest : level[8:0] | {9{|level[11:10]}};
    if (step) found <= 1'b1;
    if (rst) found <= 1'b0;
  end
endmodule

`default_nettype wire
