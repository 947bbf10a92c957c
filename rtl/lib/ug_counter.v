`timescale 1ns / 1ps
`default_nettype none

// Counts events since reset, and wraps.
module ug_counter #(
    parameter BITS = 16
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            tick,
    output reg  [BITS-1:0] count
);
  always @(posedge clk) begin
    if (rst) count <= 0;
    else if (tick) count <= count + 1'b1;
  end
endmodule

`default_nettype wire
