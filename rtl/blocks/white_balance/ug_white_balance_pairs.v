`timescale 1ns / 1ps
`default_nettype none

// The first two of every eight pixels, if the brighter is within the limits. Latency 2.
module ug_white_balance_pairs #(
    parameter BITS = 10,
    parameter PPC  = 4
) (
    input  wire                clk,
    input  wire                rst,
    input  wire                take,
    input  wire [PPC*BITS-1:0] s_data,
    input  wire                s_eol,
    input  wire                s_eof,
    input  wire [         1:0] site,     // of the beat's first pixel
    input  wire [    BITS-1:0] floor,
    input  wire [    BITS-1:0] ceiling,
    output reg                 valid,
    output reg  [  2*BITS-1:0] pair,     // R and Gr, or Gb and B, from the low bits
    output reg                 blue,     // it is the latter
    output reg                 counted,  // which of the two a histogram should take
    output wire                ended
);
  reg [2:0] column;  // of the beat's first pixel, modulo 8
  reg [1:0] line;
  reg [BITS-1:0] earlier, low_1, high_1;
  reg blue_1, counted_1;
  wire sampled_1;

  wire [BITS-1:0] own = s_data[0+:BITS];
  wire [BITS-1:0] other = PPC == 1 ? earlier : s_data[(PPC>1?BITS : 0)+:BITS];
  wire sampled = take && column == {2'b00, PPC == 1};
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
  ) end_mark (
      .clk  (clk),
      .rst  (rst),
      .early(take && s_eof),
      .late (ended)
  );

  always @(posedge clk) begin
    if (take) {earlier, column} <= {own, column + PPC[2:0]};
    if (take && s_eol) line <= line + 1'b1;
    if (rst || (take && s_eol)) column <= 0;
    if (rst || (take && s_eof)) line <= 0;

    {high_1, low_1} <= site[0] ? {own, other} : {other, own};
    {blue_1, counted_1} <= {site[1], line[1]};

    {pair, blue, counted} <= {high_1, low_1, blue_1, counted_1};
    valid <= low_1 <= ceiling && high_1 <= ceiling && (low_1 >= floor || high_1 >= floor);
    if (rst || !sampled_1) valid <= 1'b0;
  end
endmodule

`default_nettype wire
