`timescale 1ns / 1ps
`default_nettype none

// One pixel's three colours, from three columns. Latency 1.
// Each sum of two carries a 1, which is all the rounding that any of the means needs.
module ug_demosaic_pixel #(
    parameter BITS = 10
) (
    input  wire                    clk,
    input  wire [3*(2*BITS+1)-1:0] columns,  // each {above + below + 1, middle}, from the left
    input  wire [             1:0] site_1,
    output reg  [      3*BITS-1:0] result    // {R, B, G}
);
  wire [BITS-1:0] left, own, right;
  wire [BITS:0] left_pair, own_pair, right_pair;

  assign {right_pair, right, own_pair, own, left_pair, left} = columns;

  reg [BITS-1:0] own_1;
  reg [BITS:0] vertical_1, horizontal_1;
  reg [BITS+1:0] diagonal_1;

  always @(posedge clk) begin
    own_1        <= own;
    vertical_1   <= own_pair;
    horizontal_1 <= {1'b0, left} + {1'b0, right} + 1'b1;
    diagonal_1   <= {1'b0, left_pair} + {1'b0, right_pair};
  end

  wire [BITS+1:0] plus_1 = {1'b0, horizontal_1} + {1'b0, vertical_1};
  wire unused_fractions = &{diagonal_1[1:0], plus_1[1:0]};

  always @* begin
    case (site_1)
      2'd0: result = {own_1, diagonal_1[BITS+1:2], plus_1[BITS+1:2]};
      2'd1: result = {horizontal_1[BITS:1], vertical_1[BITS:1], own_1};
      2'd2: result = {vertical_1[BITS:1], horizontal_1[BITS:1], own_1};
      2'd3: result = {diagonal_1[BITS+1:2], own_1, plus_1[BITS+1:2]};
    endcase
  end
endmodule

`default_nettype wire
