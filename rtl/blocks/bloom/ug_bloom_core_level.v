`timescale 1ns / 1ps
`default_nettype none

// The level above which a pixel is a lamp's core, and its reciprocal. Both are ready 21 clocks
// after `sample`.
module ug_bloom_core_level (
    input  wire        clk,
    input  wire        rst,
    input  wire        sample,  // `p98` holds from the next clock
    input  wire [ 7:0] p98,
    output reg  [ 7:0] core,
    output wire [15:0] inverse
);
  // p98 * 200 >> 8 is p98 * 25 >> 5, and 25 is 8 * 3 + 1.
  wire [9:0] times_3 = {1'b0, p98, 1'b0} + {2'b00, p98};
  wire [9:0] eighths = times_3 + {5'b0, p98[7:3]};
  wire start, unused_done, unused_top_bit;
  wire unused_fraction = &eighths[1:0];

  always @(posedge clk) core <= {eighths[9:3], eighths[2] || p98 < 2};

  ug_delay #(
      .CLOCKS(2)
  ) settle (
      .clk  (clk),
      .rst  (rst),
      .early(sample),
      .late (start)
  );

  // A core of 1 overflows `inverse`, and never uses it: any excess reaches that core.
  ug_divider #(
      .NUMERATOR_BITS  (17),
      .DENOMINATOR_BITS(8)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (start),
      .numerator  (17'h10000),
      .denominator(core),
      .quotient   ({unused_top_bit, inverse}),
      .done       (unused_done)
  );
endmodule

`default_nettype wire
