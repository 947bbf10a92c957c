`timescale 1ns / 1ps
`default_nettype none

// The mean level of each tile, from every eighth pixel along diagonals.
//
// After a sound frame it gives out 8 rows of 8 means; those with no sample, such as the last row
// and column, are all ones. After a repaired frame or a reset it only empties its sums.
module ug_tone_survey #(
    parameter PPC        = 4,
    parameter COUNT_BITS = 13
) (
    input  wire              clk,
    input  wire              rst,
    input  wire              valid,
    input  wire              eol,
    input  wire              eof,
    input  wire              sound,         // with `eof`
    input  wire [PPC*12-1:0] levels,
    input  wire [ PPC*3-1:0] tile_columns,
    input  wire [       2:0] tile_row,
    output wire              mean_valid,
    output wire [      11:0] mean,
    output reg               busy           // from the clock after `eof`
);
  localparam [2:0] LANE_MASK = PPC[2:0] - 1'b1;

  reg [2:0] x, y;
  wire [2:0] lane = y & LANE_MASK;
  reg picked_1, eof_1;
  reg [11:0] level_1;
  reg [5:0] tile_1;

  always @(posedge clk) begin
    if (valid) x <= eol ? 3'd0 : x + PPC[2:0];
    if (valid && eol) y <= eof ? 3'd0 : y + 1'b1;
    {picked_1, eof_1} <= {valid && x == (y & ~LANE_MASK), valid && eof};
    {level_1, tile_1} <= {levels[lane*12+:12], tile_row, tile_columns[lane*3+:3]};
    if (rst) {x, y, picked_1, eof_1} <= 0;
  end

  reg wanted, drain;
  reg [5:0] sweep;
  wire [5:0] index = drain ? sweep : tile_1;
  wire next = wanted ? mean_valid && sweep != 0 : drain && !(&sweep);
  wire summed;
  wire [COUNT_BITS+11:0] sum;
  wire [COUNT_BITS-1:0] count, unused_zeros;
  reg [COUNT_BITS-1:0] held_count;

  always @(posedge clk) begin
    drain <= eof_1 || next;
    if (drain) sweep <= sweep + 1'b1;
    if (summed) held_count <= count;
    if (wanted ? mean_valid : drain) busy <= next;
    if (valid && eof) {busy, wanted} <= {1'b1, sound};
    if (rst) {busy, drain, wanted, sweep} <= {3'b110, 6'd0};
  end

  ug_bins #(
      .BITS    (1),
      .SUM_BITS(COUNT_BITS)
  ) counts (
      .clk    (clk),
      .add    (picked_1),
      .drain  (drain),
      .indices(index),
      .values (1'b1),
      .sum    (count)
  );

  ug_bins #(
      .BITS    (12),
      .SUM_BITS(COUNT_BITS + 12)
  ) totals (
      .clk    (clk),
      .add    (picked_1),
      .drain  (drain),
      .indices(index),
      .values (level_1),
      .sum    (sum)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) draining (
      .clk  (clk),
      .rst  (rst),
      .early(drain && wanted),
      .late (summed)
  );

  ug_divider #(
      .NUMERATOR_BITS  (COUNT_BITS + 12),
      .DENOMINATOR_BITS(COUNT_BITS)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (summed),
      .numerator  (sum),
      .denominator(held_count),
      .quotient   ({unused_zeros, mean}),
      .done       (mean_valid)
  );
endmodule

`default_nettype wire
