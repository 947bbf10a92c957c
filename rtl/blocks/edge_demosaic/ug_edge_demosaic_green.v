`timescale 1ns / 1ps
`default_nettype none

// One pixel's green, taken along the smoother of its row and its column. Latency 6.
module ug_edge_demosaic_green #(
    parameter BITS = 10
) (
    input  wire               clk,
    input  wire [25*BITS-1:0] square,
    input  wire               is_green,
    output wire [   2*BITS:0] result     // {sample - green, green}
);
  localparam [BITS+3:0] HALF = 4;

  wire [5*BITS-1:0] row = {
    square[22*BITS+:BITS],
    square[17*BITS+:BITS],
    square[12*BITS+:BITS],
    square[7*BITS+:BITS],
    square[2*BITS+:BITS]
  };
  wire [BITS+2:0] across_4, upright_4;
  wire [BITS+1:0] rough_across_3, rough_upright_3;

  ug_edge_demosaic_line #(
      .BITS(BITS)
  ) across (
      .clk        (clk),
      .pixels     (row),
      .roughness_3(rough_across_3),
      .estimate_4 (across_4)
  );

  ug_edge_demosaic_line #(
      .BITS(BITS)
  ) upright (
      .clk        (clk),
      .pixels     (square[10*BITS+:5*BITS]),
      .roughness_3(rough_upright_3),
      .estimate_4 (upright_4)
  );

  reg [BITS-1:0] own_1, own_2, own_3, own_4, own_5, own_6, green_6;
  reg [5:1] is_green_at;
  reg only_across_4, only_upright_4;
  reg [BITS+3:0] eighths_5;

  wire [BITS+2:0] one_4 = only_upright_4 ? upright_4 : across_4;
  wire [BITS+2:0] other_4 = only_across_4 ? across_4 : upright_4;
  wire [BITS-1:0] held_5 = eighths_5[3+:BITS] | {BITS{eighths_5[BITS+3]}};
  wire unused = &{square, eighths_5[2:0]};

  always @(posedge clk) begin
    {own_1, own_2, own_3} <= {square[12*BITS+:BITS], own_1, own_2};
    {own_4, own_5, own_6} <= {own_3, own_4, own_5};
    is_green_at           <= {is_green_at[4:1], is_green};

    only_across_4         <= {rough_across_3, 1'b0} < {1'b0, rough_upright_3};
    only_upright_4        <= {rough_upright_3, 1'b0} < {1'b0, rough_across_3};

    eighths_5             <= {1'b0, one_4} + {1'b0, other_4} + HALF;

    green_6               <= is_green_at[5] ? own_5 : held_5;
  end

  assign result = {{1'b0, own_6} - {1'b0, green_6}, green_6};
endmodule

`default_nettype wire
