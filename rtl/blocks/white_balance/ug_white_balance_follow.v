`timescale 1ns / 1ps
`default_nettype none

// Moves a logarithm part of the way to a wish, which must have held for two clocks.
module ug_white_balance_follow #(
    parameter [7:0] START = 64
) (
    input  wire       clk,
    input  wire       rst,
    input  wire [2:0] inertia,
    input  wire [7:0] wish,
    input  wire       step,
    input  wire       jump,     // go all the way
    output reg  [7:0] stops
);
  localparam [7:0] DEAD_BAND = 2;  // noise must not make the colours flutter

  wire rising = wish > stops;
  reg [7:0] distance, stride;
  wire [7:0] share = distance >> inertia;

  always @(posedge clk) begin
    distance <= rising ? wish - stops : stops - wish;
    stride   <= distance > DEAD_BAND ? share | {7'd0, share == 0} : 8'd0;
    if (step) stops <= jump ? wish : rising ? stops + stride : stops - stride;
    if (rst) stops <= START;
  end
endmodule

`default_nettype wire
