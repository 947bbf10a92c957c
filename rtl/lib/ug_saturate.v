`timescale 1ns / 1ps
`default_nettype none

// Narrows an unsigned value; one that does not fit becomes all ones. No clock.
module ug_saturate #(
    parameter WIDE   = 9,
    parameter NARROW = 8
) (
    input  wire [  WIDE-1:0] wide,
    output wire [NARROW-1:0] narrow
);
  assign narrow = wide[NARROW-1:0] | {NARROW{|wide[WIDE-1:NARROW]}};
endmodule

`default_nettype wire
