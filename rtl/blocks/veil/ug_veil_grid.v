`timescale 1ns / 1ps
`default_nettype none

// Holds four rows of nodes and two of the unveiled scene, and reads them out for each beat.
// Each result holds green in its low half, and the line's other colour in its high half.
module ug_veil_grid #(
    parameter CELL_BITS = 7
) (
    input  wire               clk,
    input  wire [        2:0] write,         // a cell's top nodes, its middle nodes, its scene
    input  wire               write_bank,
    input  wire [CELL_BITS:0] write_span,
    input  wire [       29:0] write_levels,
    input  wire [CELL_BITS:0] span,
    input  wire [        4:0] y,
    input  wire               covered,       // the last frame had lamps, and reached this far
    input  wire               blue_line,
    output wire [       19:0] scene_2,
    output wire [       19:0] veil_4         // at the span's right end
);
  wire [29:0] top_1, middle_1, scene_1;

  ug_ram #(
      .WIDTH(30),
      .DEPTH(4 << CELL_BITS)
  ) top_nodes (
      .clk          (clk),
      .write        (write[0]),
      .write_address({write_bank, write_span}),
      .write_data   (write_levels),
      .read         (1'b1),
      .read_address ({y[4] ^ y[3], span}),
      .read_data    (top_1)
  );

  ug_ram #(
      .WIDTH(30),
      .DEPTH(4 << CELL_BITS)
  ) middle_nodes (
      .clk          (clk),
      .write        (write[1]),
      .write_address({write_bank, write_span}),
      .write_data   (write_levels),
      .read         (1'b1),
      .read_address ({y[4], span}),
      .read_data    (middle_1)
  );

  ug_ram #(
      .WIDTH(30),
      .DEPTH(2 << CELL_BITS)
  ) scene (
      .clk          (clk),
      .write        (write[2]),
      .write_address({write_bank, write_span[CELL_BITS:1]}),
      .write_data   (write_levels),
      .read         (1'b1),
      .read_address ({y[4], span[CELL_BITS:1]}),
      .read_data    (scene_1)
  );

  reg covered_1, blue_line_1;
  reg [3:0] y_1, from_top_2;

  always @(posedge clk) begin
    {covered_1, blue_line_1, y_1} <= {covered, blue_line, y[3:0]};
    from_top_2                    <= y_1[3] ? -y_1 : y_1;
  end

  function [9:0] own(input [29:0] levels, input green, input blue);
    own = green ? levels[19:10] : blue ? levels[29:20] : levels[9:0];
  endfunction

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      reg [9:0] top_2, middle_2, unveiled_2;
      wire [2:0] unused_fraction;

      always @(posedge clk) begin
        top_2      <= own(top_1, half == 0, blue_line_1);
        middle_2   <= own(middle_1, half == 0, blue_line_1);
        unveiled_2 <= own(scene_1, half == 0, blue_line_1);
        if (!covered_1) {top_2, middle_2, unveiled_2} <= 0;
      end

      ug_veil_blend down (
          .clk    (clk),
          .from   (top_2),
          .to     (middle_2),
          .eighths(from_top_2),
          .blended({veil_4[half*10+:10], unused_fraction})
      );

      assign scene_2[half*10+:10] = unveiled_2;
    end
  endgenerate
endmodule

`default_nettype wire
