`timescale 1ns / 1ps
`default_nettype none

// Pulses at the end of a frame's first line: the moment to sample a link.
// By then the block at its other end has finished the last frame and loaded its settings.
module ug_link_strobe (
    input  wire clk,
    input  wire rst,
    input  wire take,
    input  wire sof,
    input  wire eol,
    output reg  sample
);
  reg first_line;

  always @(posedge clk) begin
    if (take && (sof || eol)) first_line <= sof;
    sample <= take && eol && first_line && !rst;
  end
endmodule

`default_nettype wire
