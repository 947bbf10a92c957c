`timescale 1ns / 1ps
`default_nettype none

// Unsigned division, one bit a clock. `done` pulses NUMERATOR_BITS + 1 clocks after `start`, and
// the quotient then holds. The denominator must hold meanwhile; zero gives all ones.
module ug_divider #(
    parameter NUMERATOR_BITS   = 16,
    parameter DENOMINATOR_BITS = 8
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        start,
    input  wire [  NUMERATOR_BITS-1:0] numerator,
    input  wire [DENOMINATOR_BITS-1:0] denominator,
    output reg  [  NUMERATOR_BITS-1:0] quotient,
    output reg                         done
);
  localparam LEFT_BITS = $clog2(NUMERATOR_BITS + 1);

  reg [LEFT_BITS-1:0] left;
  reg [DENOMINATOR_BITS-1:0] remainder;

  // The numerator shifts out of `quotient` as the quotient shifts in.
  wire [DENOMINATOR_BITS:0] shifted = {remainder, quotient[NUMERATOR_BITS-1]};
  wire [DENOMINATOR_BITS+1:0] trial = {1'b0, shifted} - {2'b00, denominator};
  wire fits = !trial[DENOMINATOR_BITS+1];
  wire unused = trial[DENOMINATOR_BITS];

  always @(posedge clk) begin
    if (start) begin
      quotient  <= numerator;
      remainder <= 0;
      left      <= NUMERATOR_BITS[LEFT_BITS-1:0];
    end else if (left != 0) begin
      quotient  <= {quotient[NUMERATOR_BITS-2:0], fits};
      remainder <= fits ? trial[DENOMINATOR_BITS-1:0] : shifted[DENOMINATOR_BITS-1:0];
      left      <= left - 1'b1;
    end
    done <= left == 1 && !start;
    if (rst) begin
      left <= 0;
      done <= 1'b0;
    end
  end
endmodule

`default_nettype wire
