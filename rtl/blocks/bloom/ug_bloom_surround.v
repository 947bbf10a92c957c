`timescale 1ns / 1ps
`default_nettype none

// Gives each pixel with the green of its pair and the mean of the greens on 11x11 round it.
module ug_bloom_surround #(
    parameter BITS      = 10,
    parameter PAIRS     = 2,
    parameter MAX_BEATS = 480
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    take,
    input  wire [2*PAIRS*BITS-1:0] s_data,
    input  wire                    s_eol,
    input  wire                    s_eof,
    input  wire [             1:0] s_bayer,
    input  wire                    room,
    output wire                    issue,
    output wire                    m_valid,
    output wire [   2*PAIRS*8-1:0] m_means,
    output wire [2*PAIRS*BITS-1:0] m_raws,
    output wire [     PAIRS*8-1:0] m_greens,
    output wire                    m_eol,
    output wire                    m_eof,
    input  wire [             1:0] m_bayer,
    output wire [             1:0] m_site
);
  localparam REACH = 5;
  localparam BEAT = 2 * PAIRS * BITS;
  localparam GREENS = PAIRS * 8;
  localparam REST = 2 * BITS - 8;  // of a pair, without the top 8 bits of its green
  localparam SUM_BITS = 12;

  wire [1:0] s_site;

  ug_bayer_site entering_site (
      .clk  (clk),
      .rst  (rst),
      .valid(take),
      .eol  (s_eol),
      .eof  (s_eof),
      .bayer(s_bayer),
      .site (s_site)
  );

  ug_bayer_site leaving_site (
      .clk  (clk),
      .rst  (rst),
      .valid(m_valid),
      .eol  (m_eol),
      .eof  (m_eof),
      .bayer(m_bayer),
      .site (m_site)
  );

  // Beats are stored with their 8-bit greens in the low bits, which is all that the rows above
  // the centre need to keep.
  wire [BEAT-1:0] entering, leaving;

  genvar pair;
  generate
    for (pair = 0; pair < PAIRS; pair = pair + 1) begin : g_sort
      wire [BITS-1:0] even = s_data[2*pair*BITS+:BITS];
      wire [BITS-1:0] odd = s_data[(2*pair+1)*BITS+:BITS];
      wire [BITS-1:0] green, other;

      assign {entering[pair*8+:8], entering[GREENS+pair*REST+:REST]} = ^s_site ?
          {even, odd} : {odd, even};
      assign {green, other} = {leaving[pair*8+:8], leaving[GREENS+pair*REST+:REST]};
      assign m_raws[2*pair*BITS+:2*BITS] = ^m_site ? {other, green} : {green, other};
    end
  endgenerate

  assign m_greens = leaving[GREENS-1:0];

  wire [$clog2(MAX_BEATS)-1:0] x;
  wire column_valid, column_eol, column_eof;
  wire [REACH*GREENS-1:0] above;
  wire [BEAT-1:0] centre;
  wire [REACH*BEAT-1:0] below;
  wire [2*REACH:0] rows_inside;
  wire unused_inner_rows = &{above, below};

  ug_line_buffer #(
      .WIDTH      (BEAT),
      .ABOVE_WIDTH(GREENS),
      .REACH      (REACH),
      .MAX_BEATS  (MAX_BEATS)
  ) lines (
      .clk     (clk),
      .rst     (rst),
      .take    (take),
      .s_data  (entering),
      .s_eol   (s_eol),
      .s_eof   (s_eof),
      .room    (room),
      .issue   (issue),
      .x       (x),
      .m_valid (column_valid),
      .m_above (above),
      .m_centre(centre),
      .m_below (below),
      .m_inside(rows_inside),
      .m_eol   (column_eol),
      .m_eof   (column_eof)
  );

  // The centre row waits here for its means: LUT RAM is far smaller than a delay line.
  wire unused_filled;

  ug_fifo #(
      .WIDTH(BEAT),
      .DEPTH(16)
  ) centres (
      .clk   (clk),
      .rst   (rst),
      .push  (column_valid && rows_inside[REACH]),
      .tail  (centre),
      .pop   (m_valid),
      .filled(unused_filled),
      .head  (leaving)
  );

  wire sums_valid, sums_eol, sums_eof;
  wire [PAIRS*SUM_BITS-1:0] sums;

  ug_column_sum #(
      .BITS     (8),
      .LANES    (PAIRS),
      .REACH    (REACH),
      .MAX_BEATS(MAX_BEATS)
  ) column_sum (
      .clk     (clk),
      .rst     (rst),
      .x       (x),
      .s_valid (column_valid),
      .s_top   (above[0+:GREENS]),
      .s_bottom(below[(REACH-1)*BEAT+:GREENS]),
      .s_inside(rows_inside),
      .s_eol   (column_eol),
      .s_eof   (column_eof),
      .m_valid (sums_valid),
      .m_sums  (sums),
      .m_eol   (sums_eol),
      .m_eof   (sums_eof)
  );

  wire window_valid, window_eol, window_eof;
  wire [(PAIRS+6)*SUM_BITS-1:0] window_sums;

  ug_window #(
      .WIDTH(SUM_BITS),
      .LANES(PAIRS),
      .REACH(3)
  ) window (
      .clk    (clk),
      .rst    (rst),
      .s_valid(sums_valid),
      .s_items(sums),
      .s_eol  (sums_eol),
      .s_eof  (sums_eof),
      .m_valid(window_valid),
      .m_items(window_sums),
      .m_eol  (window_eol),
      .m_eof  (window_eof)
  );

  generate
    for (pair = 0; pair < PAIRS; pair = pair + 1) begin : g_pair
      ug_bloom_mean mean (
          .clk    (clk),
          .columns(window_sums[pair*SUM_BITS+:7*SUM_BITS]),
          .means  (m_means[pair*16+:16])
      );
    end
  endgenerate

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({window_valid, window_eol, window_eof}),
      .late ({m_valid, m_eol, m_eof})
  );
endmodule

`default_nettype wire
