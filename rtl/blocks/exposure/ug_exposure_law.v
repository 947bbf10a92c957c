`timescale 1ns / 1ps
`default_nettype none

// Moves the gain's logarithm a quarter of the way to where the frame's level wants it.
// The inputs must hold from `start` until `done`, when `gain` is the new one.
module ug_exposure_law (
    input  wire        clk,
    input  wire        rst,
    input  wire        start,
    input  wire [ 9:0] level,
    input  wire        enable,
    input  wire [ 7:0] max_gain,
    input  wire [ 5:0] slew,
    input  wire [ 8:0] target,
    output wire        done,
    output wire [11:0] gain
);
  localparam [8:0] DEAD_BAND = 3;

  reg [7:0] stops;  // in 64ths
  reg [10:0] shortfall_1;
  reg [7:0] wish_2;
  reg [8:0] error_3;
  reg [8:0] rounded_4;
  reg [5:0] stride_5;
  wire moves;
  wire falls = error_3[8];

  // Noise in the mean must not make the gain flutter, but 1x is reached exactly.
  wire settled = rounded_4 <= DEAD_BAND + 9'd3 && wish_2 != 0;
  wire [9:0] gain_level = {2'b10, stops};
  wire [11:0] power;
  reg was_reset;

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(5)
  ) sums (
      .clk  (clk),
      .rst  (rst),
      .early(start),
      .late (moves)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(2)
  ) look_up (
      .clk  (clk),
      .rst  (rst),
      .early(moves),
      .late (done)
  );

  ug_exp2 #(
      .BITS(12)
  ) antilogarithm (
      .clk  (clk),
      .level(gain_level),
      .value(power)
  );

  // The look-up lags a reset by a clock.
  assign gain = was_reset ? 12'd256 : power;

  always @(posedge clk) begin
    shortfall_1 <= {2'b00, target} - {1'b0, level};
    wish_2      <= shortfall_1[9:0] > {2'b00, max_gain} ? max_gain : shortfall_1[7:0];
    if (shortfall_1[10]) wish_2 <= 0;
    error_3   <= {1'b0, wish_2} - {1'b0, stops};
    rounded_4 <= falls ? 9'd3 - error_3 : 9'd3 + error_3;
    stride_5  <= rounded_4[8:2] > {1'b0, slew} ? slew : rounded_4[7:2];
    if (moves && enable && !settled)
      stops <= falls ? stops - {2'b00, stride_5} : stops + {2'b00, stride_5};
    if (rst) stops <= 0;
    was_reset <= rst;
  end
endmodule

`default_nettype wire
