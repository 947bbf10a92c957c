`timescale 1ns / 1ps
`default_nettype none

// All that one frame tells the next: the lamps, worked out between frames, and their halos' sum,
// worked out just ahead of the pixels. The two take turns at the floor map and the list of lamps.
module ug_veil_halos #(
    parameter [3:0] LAMPS       = 12,
    parameter       CELL_BITS   = 7,
    parameter       AREA_BITS   = 22,
    parameter       MOMENT_BITS = AREA_BITS + CELL_BITS  // leave as it is
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [            2:0] hold,
    input  wire                   between_frames,
    input  wire [    CELL_BITS:0] last_span,
    input  wire [  CELL_BITS-1:0] last_row,
    // From the search
    input  wire                   start,
    input  wire [            3:0] blobs,
    output wire [            3:0] blob,
    input  wire [  AREA_BITS-1:0] blob_area,
    input  wire [MOMENT_BITS-1:0] blob_x,
    input  wire [MOMENT_BITS-1:0] blob_y,
    output wire [  CELL_BITS-1:0] map_column,
    output wire [  CELL_BITS-1:0] map_row,
    input  wire [           29:0] map_floors,
    output wire                   done,
    output wire [            3:0] new_lamps,       // with `done`
    output wire [           15:0] lamp_sum,
    // To the grid
    input  wire                   ends_band,
    output reg                    lit,             // there are lamps
    output reg                    behind,          // the nodes of the band on offer are not ready
    output wire [            2:0] write,
    output wire                   write_bank,
    output wire [    CELL_BITS:0] write_span,
    output wire [           29:0] write_levels
);
  localparam PLACE_BITS = CELL_BITS + 6;  // signed, since a lamp that is held may leave the frame

  wire append, fit, fitted, band_ready;
  wire [3:0] lamps, old, lamp, slope, new_slope, favoured_slope, fitted_slope;
  wire [PLACE_BITS-1:0] x, y, new_x, new_y, centre_x, centre_y;
  wire [15:0] speeds, new_speeds;
  wire [35:0] powers, new_powers, fitted_powers;
  wire [2:0] missed, new_missed;
  wire [CELL_BITS-1:0] fit_column, fit_row, field_column, field_row;

  assign {map_column, map_row} = between_frames ? {fit_column, fit_row} : {field_column, field_row};

  ug_veil_lamps #(
      .PLACE_BITS(PLACE_BITS)
  ) list (
      .clk         (clk),
      .rst         (rst),
      .append      (append),
      .new_x       (new_x),
      .new_y       (new_y),
      .new_speeds  (new_speeds),
      .new_slope   (new_slope),
      .new_powers  (new_powers),
      .new_missed  (new_missed),
      .new_count   (new_lamps),
      .new_checksum(lamp_sum),
      .swap        (done),
      .count       (lamps),
      .index       (between_frames ? old : lamp),
      .x           (x),
      .y           (y),
      .speeds      (speeds),
      .slope       (slope),
      .powers      (powers),
      .missed      (missed)
  );

  ug_veil_tracker #(
      .LAMPS      (LAMPS),
      .AREA_BITS  (AREA_BITS),
      .MOMENT_BITS(MOMENT_BITS),
      .PLACE_BITS (PLACE_BITS)
  ) tracker (
      .clk           (clk),
      .rst           (rst),
      .start         (start),
      .done          (done),
      .hold          (hold),
      .blobs         (blobs),
      .blob          (blob),
      .blob_area     (blob_area),
      .blob_x        (blob_x),
      .blob_y        (blob_y),
      .old_count     (lamps),
      .old           (old),
      .old_x         (x),
      .old_y         (y),
      .old_speeds    (speeds),
      .old_slope     (slope),
      .old_powers    (powers),
      .old_missed    (missed),
      .fit           (fit),
      .centre_x      (centre_x),
      .centre_y      (centre_y),
      .favoured_slope(favoured_slope),
      .fitted        (fitted),
      .fitted_slope  (fitted_slope),
      .fitted_powers (fitted_powers),
      .new_count     (new_lamps),
      .append        (append),
      .x             (new_x),
      .y             (new_y),
      .speeds        (new_speeds),
      .slope         (new_slope),
      .powers        (new_powers),
      .missed        (new_missed)
  );

  ug_veil_fit #(
      .CELL_BITS(CELL_BITS),
      .AREA_BITS(AREA_BITS)
  ) fitter (
      .clk           (clk),
      .rst           (rst),
      .start         (fit),
      .area          (blob_area),
      .x             (centre_x),
      .y             (centre_y),
      .favoured_slope(favoured_slope),
      .last_column   (last_span[CELL_BITS:1]),
      .last_row      (last_row),
      .map_column    (fit_column),
      .map_row       (fit_row),
      .floors        (map_floors),
      .done          (fitted),
      .slope         (fitted_slope),
      .powers        (fitted_powers)
  );

  ug_veil_field #(
      .CELL_BITS(CELL_BITS)
  ) field (
      .clk         (clk),
      .rst         (rst),
      .start       (done && new_lamps != 0),
      .stop        (between_frames && !done),
      .ends_band   (ends_band),
      .last_span   (last_span),
      .lamps       (lamps),
      .lamp        (lamp),
      .x_1         (x),
      .y_1         (y),
      .speed_x_1   (speeds[7:0]),
      .speed_y_1   (speeds[15:8]),
      .slope_1     (slope),
      .powers_1    (powers),
      .vanished_1  (missed != 0),
      .map_column  (field_column),
      .map_row     (field_row),
      .floors_14   (map_floors),
      .write       (write),
      .write_bank  (write_bank),
      .write_span  (write_span),
      .write_levels(write_levels),
      .band_ready  (band_ready)
  );

  reg [2:0] bands_ready;

  always @(posedge clk) begin
    if (band_ready != ends_band) begin
      bands_ready <= bands_ready + {{2{ends_band}}, 1'b1};
      behind      <= lit && ends_band && bands_ready == 1;
    end
    if (done) {lit, behind, bands_ready} <= {new_lamps != 0, new_lamps != 0, 3'd0};
    if (rst) {lit, behind} <= 0;
  end
endmodule

`default_nettype wire
