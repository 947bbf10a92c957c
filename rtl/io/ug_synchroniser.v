`timescale 1ns / 1ps
`default_nettype none

// Two flip-flops against metastability. At most one bit of `foreign` may change at a time, and it
// must come straight from a register.
module ug_synchroniser #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] foreign,
    output wire [WIDTH-1:0] settled
);
  (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] metastable;
  (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] stable;

  initial {metastable, stable} = 0;

  assign settled = stable;

  always @(posedge clk) {stable, metastable} <= {metastable, foreign};
endmodule

`default_nettype wire
