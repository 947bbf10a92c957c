`timescale 1ns / 1ps
`default_nettype none

// Carries a valid bit and its marks beside free-running arithmetic.
module ug_delay #(
    parameter WIDTH  = 1,
    parameter CLOCKS = 1
) (
    input  wire             clk,
    input  wire             rst,
    input  wire [WIDTH-1:0] early,
    output wire [WIDTH-1:0] late
);
  reg [CLOCKS*WIDTH-1:0] stages;
  wire [(CLOCKS+1)*WIDTH-1:0] chain = {stages, early};

  assign late = chain[CLOCKS*WIDTH+:WIDTH];

  always @(posedge clk) stages <= rst ? {CLOCKS * WIDTH{1'b0}} : chain[CLOCKS*WIDTH-1:0];
endmodule

`default_nettype wire
