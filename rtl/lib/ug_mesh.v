`timescale 1ns / 1ps
`default_nettype none

// Bilinear interpolation between the nodes of a mesh, with two multipliers. Latency 9.
//
// A cell has a corner in each of four memories: {odd row, odd column} is the memory's number, and
// {row / 2, column / 2} the address. Weights run from the even node to the odd one, forwards in one
// cell and backwards in the next, so no corner is ever swapped with another.
module ug_mesh #(
    parameter BITS      = 12,
    parameter NODE_BITS = 4    // 2 ^ NODE_BITS nodes each way, and one cell fewer
) (
    input  wire                         clk,
    input  wire [        NODE_BITS+6:0] x,          // in 128ths of a cell
    input  wire [        NODE_BITS+6:0] y,
    output wire [4*(2*NODE_BITS-2)-1:0] addresses,
    input  wire [           4*BITS-1:0] nodes,      // one clock later
    output wire [             BITS-1:0] value
);
  localparam HALF_BITS = NODE_BITS - 1;

  wire [HALF_BITS-1:0] odd_column = x[8+:HALF_BITS];
  wire [HALF_BITS-1:0] odd_row = y[8+:HALF_BITS];
  wire [HALF_BITS-1:0] even_column = x[7] ? odd_column + 1'b1 : odd_column;
  wire [HALF_BITS-1:0] even_row = y[7] ? odd_row + 1'b1 : odd_row;

  assign addresses = {
    odd_row, odd_column, odd_row, even_column, even_row, odd_column, even_row, even_column
  };

  reg [6:0] across_1, across_2, across_3, across_4, across_5;
  reg [6:0] down_1, down_2, down_3;
  reg [4*BITS-1:0] nodes_2;
  wire [2*BITS-1:0] sides_5;

  always @(posedge clk) begin
    {across_1, down_1}                       <= {x[6:0] ^ {7{x[7]}}, y[6:0] ^ {7{y[7]}}};
    {across_2, across_3, across_4, across_5} <= {across_1, across_2, across_3, across_4};
    {down_2, down_3}                         <= {down_1, down_2};
    nodes_2                                  <= nodes;
  end

  genvar side;
  generate
    for (side = 0; side < 2; side = side + 1) begin : g_side
      wire [BITS-1:0] even_2 = nodes_2[side*BITS+:BITS];
      wire [BITS-1:0] odd_2 = nodes_2[(2+side)*BITS+:BITS];
      reg [BITS-1:0] even_3, even_4;
      reg signed [BITS:0] rise_3;
      reg signed [BITS+6:0] part_4;
      reg [BITS+6:0] between_5;
      wire unused_fraction = &between_5;

      always @(posedge clk) begin
        {even_3, even_4} <= {even_2, even_3};
        rise_3           <= {1'b0, odd_2} - {1'b0, even_2};
        part_4           <= rise_3 * $signed({1'b0, down_3});
        between_5        <= $signed({even_4, 7'b0}) + part_4;
      end

      assign sides_5[side*BITS+:BITS] = between_5[7+:BITS];
    end
  endgenerate

  ug_blend #(
      .BITS       (BITS),
      .WEIGHT_BITS(7)
  ) across (
      .clk    (clk),
      .from   (sides_5[0+:BITS]),
      .to     (sides_5[BITS+:BITS]),
      .weight (across_5),
      .blended(value)
  );
endmodule

`default_nettype wire
