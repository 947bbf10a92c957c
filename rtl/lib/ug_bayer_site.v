`timescale 1ns / 1ps
`default_nettype none

// The colour of a beat's first pixel: 0 R, 1 Gr, 2 Gb, 3 B. The next pixel's is `site ^ 1`.
module ug_bayer_site #(
    parameter PPC = 4
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       valid,
    input  wire       eol,
    input  wire       eof,
    input  wire [1:0] bayer,  // the site of the frame's first pixel
    output wire [1:0] site
);
  reg odd_row;
  reg odd_column;

  assign site = bayer ^ {odd_row, odd_column};

  always @(posedge clk) begin
    if (valid && eol) odd_row <= !odd_row && !eof;
    if (valid) odd_column <= PPC == 1 && !odd_column;
    if (rst) {odd_row, odd_column} <= 2'b00;
  end
endmodule

`default_nettype wire
