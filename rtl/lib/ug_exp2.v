`timescale 1ns / 1ps
`default_nettype none

// 2 to the power of level / 64, rounded down. Latency 1. The level must be below 64 * BITS.
module ug_exp2 #(
    parameter BITS = 12
) (
    input  wire                    clk,
    input  wire [$clog2(BITS)+5:0] level,
    output reg  [        BITS-1:0] value
);
  // round(256 * 2 ^ (i / 64)) - 256, from i = 63 down
  // verilog_format: off
  localparam [64*8-1:0] MANTISSAS = {
    8'd250, 8'd245, 8'd240, 8'd234, 8'd229, 8'd224, 8'd219, 8'd214,
    8'd208, 8'd203, 8'd198, 8'd194, 8'd189, 8'd184, 8'd179, 8'd175,
    8'd170, 8'd165, 8'd161, 8'd156, 8'd152, 8'd147, 8'd143, 8'd139,
    8'd135, 8'd130, 8'd126, 8'd122, 8'd118, 8'd114, 8'd110, 8'd106,
    8'd102, 8'd98, 8'd94, 8'd91, 8'd87, 8'd83, 8'd80, 8'd76,
    8'd72, 8'd69, 8'd65, 8'd62, 8'd58, 8'd55, 8'd52, 8'd48,
    8'd45, 8'd42, 8'd39, 8'd36, 8'd32, 8'd29, 8'd26, 8'd23,
    8'd20, 8'd17, 8'd14, 8'd11, 8'd8, 8'd6, 8'd3, 8'd0
  };
  // verilog_format: on

  wire [BITS+7:0] mantissa = {{BITS - 1{1'b0}}, 1'b1, MANTISSAS[level[5:0]*8+:8]};
  wire [BITS+7:0] shifted = mantissa << level[$clog2(BITS)+5:6];
  wire unused_fraction = &shifted;

  always @(posedge clk) value <= shifted[BITS+7:8];
endmodule

`default_nettype wire
