`timescale 1ns / 1ps
`default_nettype none

// Looks at the frame that passes: its floor map, its mean level, and its largest clipped blobs.
// A number in a name is the clocks since the beat was taken.
module ug_veil_search #(
    parameter [3:0] LAMPS       = 12,
    parameter       COLUMNS     = 120,
    parameter       ROWS        = 68,
    parameter       CELL_BITS   = 7,
    parameter       AREA_BITS   = 22,
    parameter       MOMENT_BITS = AREA_BITS + CELL_BITS  // leave as it is
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   restart,         // between frames
    input  wire [           11:0] min_area,
    input  wire                   ends_span,
    input  wire                   eol,
    input  wire                   eof,
    input  wire [    CELL_BITS:0] span,
    input  wire [            3:0] line,            // within the cell
    input  wire                   blue_line,
    input  wire [            9:0] green_floor_3,
    input  wire [           19:0] cell_floors_3,
    input  wire [            7:0] cell_clipped_3,
    output reg                    done,            // the rest then hold until `restart`
    output wire [            7:0] level,
    output wire [           15:0] floor_sum,
    input  wire [  CELL_BITS-1:0] map_column,
    input  wire [  CELL_BITS-1:0] map_row,
    output wire [           29:0] map_floors,
    output wire [            3:0] blobs,
    input  wire [            3:0] blob,
    output wire [  AREA_BITS-1:0] blob_area,
    output wire [MOMENT_BITS-1:0] blob_x,
    output wire [MOMENT_BITS-1:0] blob_y
);
  wire ends_cell = ends_span && (span[0] || eol);
  wire ends_row = ends_span && eol && (eof || &line);
  wire ends_span_3, ends_frame_3, valid_4, ends_row_4, valid_6, ends_row_6, ends_frame_6;
  wire [CELL_BITS-1:0] column_4, column_6;
  wire [29:0] floors_4;
  wire [8:0] area_6;
  wire [7:0] dusk_3;

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(3)
  ) to_level (
      .clk  (clk),
      .rst  (rst),
      .early({ends_span, ends_span && eof}),
      .late ({ends_span_3, ends_frame_3})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) to_map (
      .clk  (clk),
      .rst  (rst),
      .early(ends_row),
      .late (ends_row_4)
  );

  ug_delay #(
      .WIDTH (CELL_BITS + 2),
      .CLOCKS(2)
  ) to_finder (
      .clk  (clk),
      .rst  (rst),
      .early({column_4, valid_4, ends_row_4}),
      .late ({column_6, valid_6, ends_row_6})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) to_last_row (
      .clk  (clk),
      .rst  (rst),
      .early(ends_frame_3),
      .late (ends_frame_6)
  );

  ug_veil_cells #(
      .CELL_BITS(CELL_BITS)
  ) cells (
      .clk      (clk),
      .rst      (rst),
      .ends_cell(ends_cell),
      .column   (span[CELL_BITS:1]),
      .top_line (line == 0),
      .blue_line(blue_line),
      .floors_3 (cell_floors_3),
      .clipped_3(cell_clipped_3),
      .valid_4  (valid_4),
      .column_4 (column_4),
      .floors_4 (floors_4),
      .area_6   (area_6)
  );

  ug_veil_map #(
      .COLUMNS  (COLUMNS),
      .ROWS     (ROWS),
      .CELL_BITS(CELL_BITS)
  ) map (
      .clk         (clk),
      .rst         (rst),
      .write       (valid_4),
      .write_column(column_4),
      .write_floors(floors_4),
      .ends_row    (ends_row_4),
      .restart     (restart),
      .read_column (map_column),
      .read_row    (map_row),
      .read_floors (map_floors),
      .checksum    (floor_sum)
  );

  wire offer, walked, ranking, averaged;
  wire [AREA_BITS-1:0] offered_area;
  wire [MOMENT_BITS-1:0] offered_x, offered_y;
  reg has_blobs, has_level;

  ug_veil_finder #(
      .CELL_BITS(CELL_BITS),
      .AREA_BITS(AREA_BITS)
  ) finder (
      .clk         (clk),
      .rst         (rst),
      .write       (valid_6),
      .write_column(column_6),
      .write_area  (area_6),
      .ends_row    (ends_row_6),
      .ends_frame  (ends_frame_6),
      .offer       (offer),
      .blob_area   (offered_area),
      .blob_x      (offered_x),
      .blob_y      (offered_y),
      .done        (walked)
  );

  ug_veil_ranking #(
      .LAMPS      (LAMPS),
      .AREA_BITS  (AREA_BITS),
      .MOMENT_BITS(MOMENT_BITS)
  ) largest (
      .clk      (clk),
      .rst      (rst),
      .restart  (restart),
      .min_area (min_area),
      .offer    (offer),
      .blob_area(offered_area),
      .blob_x   (offered_x),
      .blob_y   (offered_y),
      .busy     (ranking),
      .count    (blobs),
      .index    (blob),
      .area     (blob_area),
      .x        (blob_x),
      .y        (blob_y)
  );

  ug_saturate #(
      .WIDE  (10),
      .NARROW(8)
  ) lamp_limit (
      .wide  (green_floor_3),
      .narrow(dusk_3)
  );

  ug_mean #(
      .BITS      (8),
      .COUNT_BITS($clog2(32 * COLUMNS * ROWS + 1))
  ) mean_green (
      .clk   (clk),
      .rst   (rst),
      .add   (ends_span_3),
      .value (dusk_3),
      .finish(ends_frame_3),
      .done  (averaged),
      .mean  (level)
  );

  always @(posedge clk) begin
    if (walked) has_blobs <= 1'b1;
    if (averaged) has_level <= 1'b1;
    done <= has_blobs && has_level && !ranking;
    if (rst || done) {has_blobs, has_level, done} <= 0;
  end
endmodule

`default_nettype wire
