`timescale 1ns / 1ps
`default_nettype none

// Adds up the lamps' halos, one lamp and one node a clock, ahead of the pixels.
//
// For each row of cells it makes three parts: the nodes on its top line and on its middle line,
// with the lamps where they are expected; then the last floor, less the halos that were seen.
// A number in a name is the clocks since the lamp was asked for.
module ug_veil_field #(
    parameter CELL_BITS  = 7,
    parameter PLACE_BITS = CELL_BITS + 6  // leave as it is
) (
    input wire clk,
    input wire rst,
    input wire start,
    input wire stop,
    input wire ends_band,  // eight more lines have passed, which frees a row of nodes
    input wire [CELL_BITS:0] last_span,
    input wire [3:0] lamps,
    output reg [3:0] lamp,
    input wire [PLACE_BITS-1:0] x_1,
    input wire [PLACE_BITS-1:0] y_1,
    input wire [7:0] speed_x_1,
    input wire [7:0] speed_y_1,
    input wire [3:0] slope_1,
    input wire [35:0] powers_1,
    input wire vanished_1,
    output wire [CELL_BITS-1:0] map_column,
    output wire [CELL_BITS-1:0] map_row,
    input wire [29:0] floors_14,
    output wire [2:0] write,  // one bit for each part
    output wire write_bank,
    output wire [CELL_BITS:0] write_span,
    output wire [29:0] write_levels,
    output wire band_ready  // eight more lines may pass
);
  localparam TOP = 0, MIDDLE = 1, SCENE = 2;
  localparam [9:0] BRIGHTEST = 14 * 64 - 1;

  reg running;
  reg [2:0] part, free_rows;
  reg [CELL_BITS-1:0] row;
  reg [CELL_BITS:0] span;
  wire issue = running && (part[SCENE] || free_rows != 0);
  wire ends_node = issue && lamp == lamps - 1'b1;
  wire ends_part = ends_node && span[CELL_BITS:1] == last_span[CELL_BITS:1] &&
      (part[SCENE] || span[0] == last_span[0]);
  wire fills_row = ends_part && !part[SCENE];
  // A row of cells starts on its own three parts, and its second band needs the next row's first.
  wire readies = ends_part && (part[SCENE] || (part[TOP] && row != 0));

  always @(posedge clk) begin
    if (issue) lamp <= lamp + 1'b1;
    if (ends_node)
      {lamp, span} <= {4'd0, span + {{CELL_BITS - 1{1'b0}}, part[SCENE], !part[SCENE]}};
    if (ends_part) {span, part} <= {{CELL_BITS + 1{1'b0}}, part[MIDDLE], part[TOP], part[SCENE]};
    if (ends_part && part[SCENE]) row <= row + 1'b1;
    if (ends_band != fills_row) free_rows <= free_rows + {{2{fills_row}}, 1'b1};
    if (start)
      {running, free_rows, part, lamp, span, row} <= {
        1'b1, 3'd4, 3'b001, {2 * CELL_BITS + 5{1'b0}}
      };
    if (rst || stop) running <= 1'b0;
  end

  wire [CELL_BITS:0] span_2, span_9;
  wire [CELL_BITS-1:0] row_2;
  wire scene_1, middle_2, first_12, unseen_12;
  wire [2:0] part_14;
  wire ends_node_15;
  wire [35:0] powers_9;
  wire [3:0] slope_8;
  wire [10:0] distance_8;
  reg [2:0] part_15;
  reg [PLACE_BITS-1:0] x_2, y_2, dx_3, dy_3;
  reg [14:0] falloff_9;
  wire unused_fraction = &falloff_9[2:0];

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(15)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({ends_node, readies}),
      .late ({ends_node_15, band_ready})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(1)
  ) to_lamp (
      .clk  (clk),
      .rst  (1'b0),
      .early(part[SCENE]),
      .late (scene_1)
  );

  ug_delay #(
      .WIDTH (2 * CELL_BITS + 2),
      .CLOCKS(2)
  ) to_node (
      .clk  (clk),
      .rst  (1'b0),
      .early({span, row, !part[TOP]}),
      .late ({span_2, row_2, middle_2})
  );

  ug_delay #(
      .WIDTH (2 * CELL_BITS + 1),
      .CLOCKS(7)
  ) to_map (
      .clk  (clk),
      .rst  (1'b0),
      .early({span_2, row_2}),
      .late ({span_9, map_row})
  );

  ug_delay #(
      .WIDTH (CELL_BITS + 2),
      .CLOCKS(6)
  ) to_write (
      .clk  (clk),
      .rst  (1'b0),
      .early({span_9, map_row[0]}),
      .late ({write_span, write_bank})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(12)
  ) to_sum (
      .clk  (clk),
      .rst  (1'b0),
      .early(lamp == 0),
      .late (first_12)
  );

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(14)
  ) parts (
      .clk  (clk),
      .rst  (1'b0),
      .early(part),
      .late (part_14)
  );

  // The reset keeps this in flip-flops: a shift register is too slow to feed a multiplier.
  ug_delay #(
      .WIDTH (4),
      .CLOCKS(7)
  ) slopes (
      .clk  (clk),
      .rst  (rst),
      .early(slope_1),
      .late (slope_8)
  );

  ug_delay #(
      .WIDTH (36),
      .CLOCKS(8)
  ) powers (
      .clk  (clk),
      .rst  (1'b0),
      .early(powers_1),
      .late (powers_9)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(11)
  ) to_skip (
      .clk  (clk),
      .rst  (1'b0),
      .early(scene_1 && vanished_1),
      .late (unseen_12)
  );

  ug_veil_distance #(
      .PLACE_BITS(PLACE_BITS)
  ) to_lamp_centre (
      .clk     (clk),
      .dx      (dx_3),
      .dy      (dy_3),
      .distance(distance_8)
  );

  assign map_column = span_9[CELL_BITS:1];
  assign write      = ends_node_15 ? part_15 : 3'b000;

  always @(posedge clk) begin
    x_2       <= x_1 + (scene_1 ? 0 : {{PLACE_BITS - 8{speed_x_1[7]}}, speed_x_1});
    y_2       <= y_1 + (scene_1 ? 0 : {{PLACE_BITS - 8{speed_y_1[7]}}, speed_y_1});
    // A span's node is at its right end, which is one more than {span, 7}.
    dx_3      <= {2'b00, span_2, 3'd7} - x_2 + 1'b1;
    dy_3      <= {2'b00, row_2, middle_2, 3'd0} - y_2;
    falloff_9 <= slope_8 * distance_8;
    part_15   <= part_14;
  end

  genvar colour;
  generate
    for (colour = 0; colour < 3; colour = colour + 1) begin : g_colour
      reg [12:0] level_10;
      reg [9:0] level_11, veil_14, result_15;
      reg [17:0] sum_13;  // in sixteenths
      wire [13:0] term_12;
      wire [9:0] veil_13;
      wire [10:0] unveiled = {1'b0, floors_14[colour*10+:10]} - {1'b0, veil_14};

      ug_exp2 #(
          .BITS(14)
      ) antilogarithm (
          .clk  (clk),
          .level(level_11),
          .value(term_12)
      );

      ug_saturate #(
          .WIDE  (14),
          .NARROW(10)
      ) white (
          .wide  (sum_13[17:4]),
          .narrow(veil_13)
      );

      always @(posedge clk) begin
        level_10 <= {1'b0, powers_9[colour*12+:12]} - {1'b0, falloff_9[14:3]};
        level_11 <= level_10[11:0] > {2'b00, BRIGHTEST} ? BRIGHTEST : level_10[9:0];
        if (level_10[12]) level_11 <= 0;
        sum_13    <= (first_12 ? 18'd0 : sum_13) + {4'd0, unseen_12 ? 14'd0 : term_12};
        veil_14   <= veil_13;
        result_15 <= !part_14[SCENE] ? veil_14 : unveiled[10] ? 10'd0 : unveiled[9:0];
      end

      assign write_levels[colour*10+:10] = result_15;
    end
  endgenerate
endmodule

`default_nettype wire
