`timescale 1ns / 1ps
`default_nettype none

// Samples at another depth: low bits are dropped, or zeros are added. No clock.
module ug_rescale #(
    parameter FROM    = 12,
    parameter TO      = 10,
    parameter SAMPLES = 1
) (
    input  wire [SAMPLES*FROM-1:0] given,
    output wire [  SAMPLES*TO-1:0] rescaled
);
  genvar each;
  generate
    for (each = 0; each < SAMPLES; each = each + 1) begin : g_sample
      wire [FROM-1:0] unused_fraction;

      assign {rescaled[each*TO+:TO], unused_fraction} = {given[each*FROM+:FROM], {TO{1'b0}}};
    end
  endgenerate
endmodule

`default_nettype wire
