`timescale 1ns / 1ps
`default_nettype none

// Measures a frame: percentiles of green, and the pixels over and under two levels.
// The results hold from `done` until `restart`.
module ug_aec_meter #(
    parameter BITS       = 10,
    parameter PPC        = 4,
    parameter COUNT_BITS = 22
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  restart,
    output wire                  ready,
    input  wire                  take,
    input  wire [  PPC*BITS-1:0] s_data,
    input  wire                  s_eol,
    input  wire                  s_eof,
    input  wire [           1:0] bayer,
    input  wire [      BITS-1:0] over_level,
    input  wire [      BITS-1:0] under_level,
    output wire                  done,
    output reg  [           7:0] p02,
    output reg  [           7:0] p50,
    output reg  [           7:0] p98,
    output reg  [COUNT_BITS-1:0] over,
    output reg  [COUNT_BITS-1:0] under,
    output reg                   glaring       // more than 1 pixel in 128 is over
);
  localparam GREENS = (PPC + 1) / 2;  // in a beat that has any
  localparam GREEN_BITS = COUNT_BITS - 1;
  localparam BEATS_IN_50 = 50 / GREENS;

  wire [1:0] site;
  wire [GREENS*8-1:0] greens;
  wire has_greens = take && (PPC > 1 || ^site);

  ug_bayer_site #(
      .PPC(PPC)
  ) first_site (
      .clk  (clk),
      .rst  (rst),
      .valid(take),
      .eol  (s_eol),
      .eof  (s_eof),
      .bayer(bayer),
      .site (site)
  );

  reg [PPC-1:0] over_1, under_1;
  reg valid_1, has_greens_1;

  genvar lane;
  generate
    for (lane = 0; lane < PPC; lane = lane + 1) begin : g_lane
      wire [BITS-1:0] raw = s_data[lane*BITS+:BITS];

      always @(posedge clk)
        {over_1[lane], under_1[lane]} <= {
          raw >= over_level, raw <= under_level
        };

      if (lane % 2 == 0) begin : g_green
        localparam NEXT = PPC == 1 ? 0 : lane + 1;
        assign greens[lane/2*8+:8] = ^site ? raw[BITS-1-:8] : s_data[(NEXT+1)*BITS-1-:8];
      end
    end
  endgenerate

  function [COUNT_BITS-1:0] ones(input [PPC-1:0] flags);
    integer each;
    begin
      ones = 0;
      for (each = 0; each < PPC; each = each + 1) ones[2:0] = ones[2:0] + {2'b00, flags[each]};
    end
  endfunction

  // Each percentile's rank, NN / 100 of the greens rounded up, is counted as they pass.
  reg [GREEN_BITS-1:0] total, rank_98;
  reg [GREEN_BITS-6:0] rank_02;
  reg [5:0] beat_in_50;
  wire ends_50 = beat_in_50 == BEATS_IN_50[5:0] - 1'b1;

  always @(posedge clk) begin
    {valid_1, has_greens_1} <= {take, has_greens};
    if (valid_1) begin
      over  <= over + ones(over_1);
      under <= under + ones(under_1);
    end
    if (has_greens_1) begin
      total      <= total + GREENS[GREEN_BITS-1:0];
      rank_98    <= rank_98 + {{GREEN_BITS - 2{1'b0}}, GREENS[1:0] - {1'b0, ends_50}};
      beat_in_50 <= ends_50 ? 6'd0 : beat_in_50 + 1'b1;
      if (beat_in_50 == 0) rank_02 <= rank_02 + 1'b1;
    end
    if (!ready) glaring <= over > {7'b0, total[GREEN_BITS-1:6]};
    if (restart) {over, under, total, rank_98, rank_02, beat_in_50} <= 0;
  end

  wire bin_valid, last_bin;
  wire [GREEN_BITS-1:0] bin_count;

  ug_histogram #(
      .LANES     (GREENS),
      .COUNT_BITS(GREEN_BITS)
  ) histogram (
      .clk     (clk),
      .rst     (rst),
      .s_valid (has_greens),
      .s_bins  (greens),
      .finish  (take && s_eof),
      .counting(ready),
      .m_valid (bin_valid),
      .m_count (bin_count),
      .m_last  (last_bin)
  );

  // A percentile is the number of bins whose running count falls short of its rank.
  reg [GREEN_BITS-1:0] running;
  reg short_of_02, short_of_50, short_of_98;
  wire compared;

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(2)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({bin_valid, last_bin}),
      .late ({compared, done})
  );

  always @(posedge clk) begin
    if (!ready) begin
      if (bin_valid) running <= running + bin_count;
      short_of_02 <= running < {5'b0, rank_02};
      short_of_50 <= {running, 1'b0} < {1'b0, total};
      short_of_98 <= running < rank_98;
      if (compared && short_of_02) p02 <= p02 + 1'b1;
      if (compared && short_of_50) p50 <= p50 + 1'b1;
      if (compared && short_of_98) p98 <= p98 + 1'b1;
    end
    if (restart) {running, p02, p50, p98} <= 0;
  end
endmodule

`default_nettype wire
