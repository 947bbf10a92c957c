`timescale 1ns / 1ps
`default_nettype none

// The counts and sums of the zones. After `finish` it gives them out in turn and empties them, as
// it does, silently, after a reset.
module ug_zones_sums #(
    parameter BITS       = 10,
    parameter QUADS      = 2,
    parameter COUNT_BITS = 14,
    parameter STAT_BITS  = 24
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [       QUADS-1:0] add,
    input  wire [     QUADS*6-1:0] zones,    // row, column
    input  wire [3*QUADS*BITS-1:0] colours,  // all the reds, all the greens, all the blues
    input  wire                    finish,   // with the last quad, or later
    input  wire                    sound,    // with `finish`: give them out
    output wire                    write,
    output reg  [             5:0] index,
    output wire [  COUNT_BITS-1:0] count,
    output wire [ 3*STAT_BITS-1:0] sums,
    output wire                    done,     // a clock after the last `write`, or later
    output reg                     written   // with `done`
);
  localparam SUM_BITS = BITS + COUNT_BITS;

  reg draining;
  reg [5:0] sweep;
  wire [QUADS*6-1:0] indices = draining ? {QUADS{sweep}} : zones;
  wire is_zone = sweep[5:3] != 7 && sweep[2:0] != 7;

  always @(posedge clk) begin
    if (draining) sweep <= sweep + 1'b1;
    if (&sweep) draining <= 1'b0;
    if (write) index <= index + 1'b1;
    if (finish) {draining, written, index} <= {1'b1, sound, 6'd0};
    if (rst) {draining, written, sweep, index} <= {2'b10, 12'd0};
  end

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(3)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({draining && written && is_zone, &sweep}),
      .late ({write, done})
  );

  ug_bins #(
      .BITS    (1),
      .SUM_BITS(COUNT_BITS),
      .LANES   (QUADS)
  ) counts (
      .clk    (clk),
      .add    (add),
      .drain  (draining),
      .indices(indices),
      .values ({QUADS{1'b1}}),
      .sum    (count)
  );

  genvar colour;
  generate
    for (colour = 0; colour < 3; colour = colour + 1) begin : g_colour
      wire [SUM_BITS-1:0] sum;

      ug_bins #(
          .BITS    (BITS),
          .SUM_BITS(SUM_BITS),
          .LANES   (QUADS)
      ) totals (
          .clk    (clk),
          .add    (add),
          .drain  (draining),
          .indices(indices),
          .values (colours[colour*QUADS*BITS+:QUADS*BITS]),
          .sum    (sum)
      );

      ug_saturate #(
          .WIDE  (SUM_BITS + 1),
          .NARROW(STAT_BITS)
      ) to_a_word (
          .wide  ({1'b0, sum}),
          .narrow(sums[colour*STAT_BITS+:STAT_BITS])
      );
    end
  endgenerate
endmodule

`default_nettype wire
