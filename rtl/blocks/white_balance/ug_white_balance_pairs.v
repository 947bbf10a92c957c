`timescale 1ns / 1ps
`default_nettype none

// The first two of every eight pixels, if they are fit to be metered. Latency 5.
module ug_white_balance_pairs #(
    parameter BITS     = 10,
    parameter PPC      = 4,
    parameter LOG_BITS = $clog2(BITS) + 6  // leave as it is
) (
    input  wire                clk,
    input  wire                rst,
    input  wire                take,
    input  wire [PPC*BITS-1:0] s_data,
    input  wire                s_eol,
    input  wire                s_eof,
    input  wire [         1:0] site,        // of the beat's first pixel
    input  wire [    BITS-1:0] floor,
    input  wire [    BITS-1:0] ceiling,
    input  wire                choosy,      // pass over most pairs that the gains do not make gray
    input  wire [         7:0] red_stops,   // logarithms of the gains, where green has 64
    input  wire [         7:0] blue_stops,
    output reg                 valid,
    output wire [  2*BITS-1:0] pair,        // its red or blue in the low bits, then its green
    output wire                blue,
    output wire                of_green,    // a histogram should take the green
    output reg  [LOG_BITS-1:0] logarithm,   // of the one that it should take
    output wire                ended
);
  reg [6:0] column;  // of the beat's first pixel
  reg [4:0] line;
  reg [BITS-1:0] earlier, colour_1, green_1;
  reg fit_2;
  wire sampled_1, fit_4, any_4, blue_3, of_green_3;
  wire [LOG_BITS-1:0] colour_3, green_3;

  wire [BITS-1:0] own = s_data[0+:BITS];
  wire [BITS-1:0] other = PPC == 1 ? earlier : s_data[(PPC>1?BITS : 0)+:BITS];
  wire sampled = take && column[2:0] == {2'b00, PPC == 1};
  wire any = !choosy || column[6:3] == line[4:1];
  wire unused_lanes = &s_data;

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(1)
  ) sample_mark (
      .clk  (clk),
      .rst  (rst),
      .early(sampled),
      .late (sampled_1)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(2)
  ) fit_mark (
      .clk  (clk),
      .rst  (rst),
      .early(fit_2),
      .late (fit_4)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) any_mark (
      .clk  (clk),
      .rst  (rst),
      .early(any),
      .late (any_4)
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(3)
  ) early_sites (
      .clk  (clk),
      .rst  (rst),
      .early({site[1], line[1]}),
      .late ({blue_3, of_green_3})
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(2)
  ) late_sites (
      .clk  (clk),
      .rst  (rst),
      .early({blue_3, of_green_3}),
      .late ({blue, of_green})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(5)
  ) end_mark (
      .clk  (clk),
      .rst  (rst),
      .early(take && s_eof),
      .late (ended)
  );

  ug_log2 #(
      .BITS(BITS)
  ) colour_logarithm (
      .clk  (clk),
      .value(colour_1),
      .level(colour_3)
  );

  ug_log2 #(
      .BITS(BITS)
  ) green_logarithm (
      .clk  (clk),
      .value(green_1),
      .level(green_3)
  );

  // What the gain leaves of the pair's tint, plus 16, so that a quarter of a stop each way is 0 to 31.
  wire [LOG_BITS:0] stops = {{LOG_BITS - 7{1'b0}}, blue_3 ? blue_stops : red_stops};
  reg [LOG_BITS:0] tint_4;
  reg [LOG_BITS-1:0] logarithm_4;
  reg [8*BITS-1:0] pairs;
  wire unused_within = &tint_4;

  assign pair = pairs[6*BITS+:2*BITS];

  always @(posedge clk) begin
    if (take) {earlier, column} <= {own, column + PPC[6:0]};
    if (take && s_eol) line <= line + 1'b1;
    if (rst || (take && s_eol)) column <= 0;
    if (rst || (take && s_eof)) line <= 0;

    {green_1, colour_1} <= ^site ? {own, other} : {other, own};
    pairs <= {pairs[0+:6*BITS], green_1, colour_1};

    fit_2 <= colour_1 <= ceiling && green_1 <= ceiling && (colour_1 >= floor || green_1 >= floor);
    if (rst || !sampled_1) fit_2 <= 1'b0;

    tint_4                   <= {1'b0, colour_3} - {1'b0, green_3} + stops - 48;
    {logarithm, logarithm_4} <= {logarithm_4, of_green_3 ? green_3 : colour_3};

    valid                    <= !rst && fit_4 && (any_4 || tint_4[LOG_BITS:5] == 0);
  end
endmodule

`default_nettype wire
