`timescale 1ns / 1ps
`default_nettype none

// Eight times the value that lies `eighths` of the way from one node to another. Latency 2.
module ug_veil_blend (
    input  wire        clk,
    input  wire [ 9:0] from,
    input  wire [ 9:0] to,
    input  wire [ 3:0] eighths,  // 0 to 8
    output reg  [12:0] blended
);
  reg signed [10:0] rise_1;
  reg signed [4:0] eighths_1;
  reg signed [12:0] from_1;

  always @(posedge clk) begin
    {rise_1, eighths_1, from_1} <= {{1'b0, to} - {1'b0, from}, 1'b0, eighths, from, 3'b000};
    blended                     <= rise_1 * eighths_1 + from_1;
  end
endmodule

`default_nettype wire
