`timescale 1ns / 1ps
`default_nettype none

// The factors of a standard and a range, with 18 fraction bits. Latency 1.
// In bypass they make the converter pass RGB.
module ug_colour_space_constants #(
    parameter BITS = 10
) (
    input  wire              clk,
    input  wire              bypass,
    input  wire [       1:0] standard,
    input  wire              full_range,
    output reg  [      17:0] of_red,
    output reg  [      17:0] of_blue,
    output reg  [      56:0] gains,       // Y, Cb and Cr, from the low bits
    output reg  [3*BITS-1:0] zeros        // the same
);
  localparam [63:0] FULL = (64'd1 << BITS) - 1, UNIT = 64'd1 << (BITS - 8), WHOLE = 10000;
  localparam [BITS-1:0] BLACK = 1 << (BITS - 4), GREY = 1 << (BITS - 1);

  function [63:0] fixed(input [63:0] numerator, input [63:0] denominator);
    fixed = ((numerator << 18) + denominator / 2) / denominator;
  endfunction

  wire [92:0] choices[0:7];

  genvar each;
  generate
    for (each = 0; each < 8; each = each + 1) begin : g_choice
      localparam [63:0] RED = each / 2 == 0 ? 2990 : each / 2 == 1 ? 2126 : 2627;
      localparam [63:0] BLUE = each / 2 == 0 ? 1140 : each / 2 == 1 ? 722 : 593;
      localparam [63:0] CHROMA_SPAN = each % 2 == 1 ? FULL : 224 * UNIT;
      localparam [63:0] OF_RED = fixed(RED, WHOLE), OF_BLUE = fixed(BLUE, WHOLE);
      localparam [63:0] TO_Y = fixed(each % 2 == 1 ? FULL : 219 * UNIT, FULL);
      localparam [63:0] TO_CB = fixed(CHROMA_SPAN * WHOLE, 2 * FULL * (WHOLE - BLUE));
      localparam [63:0] TO_CR = fixed(CHROMA_SPAN * WHOLE, 2 * FULL * (WHOLE - RED));

      assign choices[each] = {OF_RED[17:0], OF_BLUE[17:0], TO_CR[18:0], TO_CB[18:0], TO_Y[18:0]};
    end
  endgenerate

  always @(posedge clk) begin
    {of_red, of_blue, gains} <= bypass ? {36'd0, {3{19'h40000}}} : choices[{standard, full_range}];
    zeros                    <= bypass ? 0 : {GREY, GREY, full_range ? {BITS{1'b0}} : BLACK};
  end
endmodule

`default_nettype wire
