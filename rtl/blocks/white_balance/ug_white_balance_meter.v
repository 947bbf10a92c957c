`timescale 1ns / 1ps
`default_nettype none

// After each frame, the sum of two logarithms for each site, in the order R, Gr, B, Gb.
// They are its mean twice, its percentile twice, or one of each, by `method`. Only differences
// between them mean anything, and 0 means that the site saw nothing.
module ug_white_balance_meter #(
    parameter BITS       = 10,
    parameter COUNT_BITS = 18,
    parameter LEVEL_BITS = $clog2(BITS + COUNT_BITS) + 7  // leave as it is
) (
    input wire clk,
    input wire rst,
    input wire [1:0] method,
    input wire [7:0] percentile,
    input wire valid,
    input wire [2*BITS-1:0] pair,
    input wire blue,
    input wire of_green,
    input wire [$clog2(BITS)+5:0] logarithm,
    input wire ended,
    output wire counting,  // low from soon after `ended` until it can take another frame
    output wire level_valid,
    output wire [1:0] level_site,
    output reg [LEVEL_BITS-1:0] level
);
  localparam SUM_BITS = BITS + COUNT_BITS;
  localparam LOG_BITS = $clog2(BITS) + 6;
  localparam [31:0] DARKEST = (BITS - 8) * 64;  // the histogram has the top eight octaves

  localparam RANK_BITS = COUNT_BITS + 8;
  localparam GRAY_WORLD = 0, PERCENTILE = 1;

  wire [4*SUM_BITS-1:0] sums;
  wire [4*RANK_BITS-1:0] ranks;  // of the sample that is sought, in 256ths
  wire count_valid, count_last;

  genvar site;
  generate
    for (site = 0; site < 4; site = site + 1) begin : g_site
      wire in_line = valid && blue == site[1];
      reg [SUM_BITS-1:0] sum;
      reg [RANK_BITS-1:0] rank;

      always @(posedge clk) begin
        if (in_line) sum <= sum + {{COUNT_BITS{1'b0}}, pair[site%2*BITS+:BITS]};
        if (in_line && of_green == site[0]) rank <= rank + {{COUNT_BITS{1'b0}}, percentile};
        if (rst || count_last) {sum, rank} <= 0;
      end

      assign sums[site*SUM_BITS+:SUM_BITS]    = sum;
      assign ranks[site*RANK_BITS+:RANK_BITS] = rank;
    end
  endgenerate

  wire [LOG_BITS:0] above_darkest = {1'b0, logarithm} - DARKEST[LOG_BITS:0];
  wire unused_half_bin = &above_darkest;
  wire [7:0] bin = above_darkest[LOG_BITS] ? 8'd0 : above_darkest[8:1];
  wire [COUNT_BITS-1:0] count;

  ug_histogram #(
      .BIN_BITS  (10),
      .COUNT_BITS(COUNT_BITS)
  ) histogram (
      .clk     (clk),
      .rst     (rst),
      .s_valid (valid),
      .s_bins  ({blue, of_green, bin}),
      .finish  (ended),
      .counting(counting),
      .m_valid (count_valid),
      .m_count (count),
      .m_last  (count_last)
  );

  // As the counts come, the percentile's bin is the number of bins that fall short of the rank.
  reg [9:0] place;
  reg [SUM_BITS-1:0] sum_1;
  reg [COUNT_BITS-1:0] below_1;
  reg first_1, first_2, short_2;
  reg [7:0] bin_3;
  reg [RANK_BITS-1:0] rank_1;
  wire [LEVEL_BITS-2:0] mean_3;

  ug_log2 #(
      .BITS(SUM_BITS)
  ) sum_logarithm (
      .clk  (clk),
      .value(sum_1),
      .level(mean_3)
  );

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(4)
  ) level_marks (
      .clk  (clk),
      .rst  (rst),
      .early({&place[7:0], place[9:8]}),
      .late ({level_valid, level_site})
  );

  wire [LEVEL_BITS-1:0] by_mean = {1'b0, mean_3}, by_rank = {{LEVEL_BITS - 9{1'b0}}, bin_3, 1'b0};

  always @(posedge clk)
    level <= (method == PERCENTILE ? by_rank : by_mean) +
        (method == GRAY_WORLD ? by_mean : by_rank);

  always @(posedge clk) begin
    place              <= count_valid && !rst ? place + 1'b1 : 10'd0;
    sum_1              <= sums[place[9:8]*SUM_BITS+:SUM_BITS];
    below_1            <= (place[7:0] == 0 ? {COUNT_BITS{1'b0}} : below_1) + count;
    {first_2, first_1} <= {first_1, place[7:0] == 0};
    short_2            <= {below_1, 8'd0} < rank_1;
    rank_1             <= ranks[place[9:8]*RANK_BITS+:RANK_BITS];
    bin_3              <= (first_2 ? 8'd0 : bin_3) + {7'd0, short_2};
  end
endmodule

`default_nettype wire
