`timescale 1ns / 1ps
`default_nettype none

// A pixel's gain in Q6.10, from its level and that of its surround. Latency 7.
module ug_tone_gain #(
    parameter [128*16-1:0] INIT = 0
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        curve_write,
    input  wire [ 6:0] curve_index,
    input  wire [15:0] curve_value,
    input  wire        load,
    input  wire [ 5:0] detail,
    input  wire [11:0] level,
    input  wire [11:0] surround,
    output wire [15:0] gain
);
  localparam [15:0] UNITY = 1024;

  reg [11:0] higher_1, base_2;
  reg [12:0] reach_1;
  reg [4:0] part_3, part_4;
  reg white_3;  // the knot above is past the table
  wire [15:0] below_3, above_3;
  reg [15:0] below_4, above_4;

  always @(posedge clk) begin
    higher_1                   <= surround > level ? surround : level;
    reach_1                    <= {1'b0, level} + {3'b0, detail, 4'b0};
    base_2                     <= {1'b0, higher_1} < reach_1 ? higher_1 : reach_1[11:0];
    {white_3, part_3}          <= {&base_2[11:5], base_2[4:0]};
    {part_4, below_4, above_4} <= {part_3, below_3, white_3 ? UNITY : above_3};
  end

  ug_table #(
      .INDEX_BITS(7),
      .BITS      (16),
      .PORTS     (2),
      .INIT      (INIT)
  ) curve (
      .clk        (clk),
      .rst        (rst),
      .write      (curve_write),
      .write_index(curve_index),
      .write_value(curve_value),
      .load       (load),
      .indices    ({base_2[11:5] + 1'b1, base_2[11:5]}),
      .values     ({above_3, below_3})
  );

  ug_blend #(
      .BITS       (16),
      .WEIGHT_BITS(5)
  ) between_knots (
      .clk    (clk),
      .from   (below_4),
      .to     (above_4),
      .weight (part_4),
      .blended(gain)
  );
endmodule

`default_nettype wire
