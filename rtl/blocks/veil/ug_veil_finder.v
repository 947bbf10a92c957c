`timescale 1ns / 1ps
`default_nettype none

// Joins lit cells into blobs. It walks each finished row of cells while the next one arrives.
//
// A run is a stretch of lit cells in one row. It takes over the sums of each run above that it is
// the first to touch. A run that none takes over is a finished blob, so no labels are needed.
module ug_veil_finder #(
    parameter CELL_BITS   = 7,
    parameter AREA_BITS   = 22,
    parameter MOMENT_BITS = AREA_BITS + CELL_BITS  // leave as it is
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   write,
    input  wire [  CELL_BITS-1:0] write_column,
    input  wire [            8:0] write_area,
    input  wire                   ends_row,      // with the last write to a row
    input  wire                   ends_frame,
    output wire                   offer,         // at least 16 clocks after the last
    output reg  [  AREA_BITS-1:0] blob_area,     // from `offer`, for two clocks
    output reg  [MOMENT_BITS-1:0] blob_x,        // the sum of area times column
    output reg  [MOMENT_BITS-1:0] blob_y,
    output wire                   done
);
  localparam [8:0] LIT_AREA = 32;
  localparam SUM_BITS = AREA_BITS + 2 * MOMENT_BITS;
  // A cell takes eight clocks, of which these have work.
  localparam [2:0] FETCH = 1, WEIGH = 2, OPEN = 3, ADD = 4, CLAIM = 5, STORE = 6, ADVANCE = 7;

  reg [CELL_BITS-1:0] rows_written, last_column, row, column, start;
  reg [2:0] phase;
  reg complete;  // the frame is, so one row of dark cells follows its last
  reg walking, below_frame, beyond_row;

  assign done = phase == ADVANCE && beyond_row && below_frame;

  always @(posedge clk) begin
    if (ends_row) {rows_written, last_column} <= {rows_written + 1'b1, write_column};
    if (ends_frame) complete <= 1'b1;
    if (walking) phase <= phase + 1'b1;
    else {walking, below_frame} <= {complete || row != rows_written, row == rows_written};
    if (phase == ADVANCE) begin
      {column, beyond_row} <= {column + 1'b1, column == last_column};
      if (beyond_row) {row, column, walking, beyond_row} <= {row + 1'b1, {CELL_BITS + 2{1'b0}}};
    end
    if (rst || done) {rows_written, row, column, phase, complete, walking, beyond_row} <= 0;
  end

  wire [8:0] stored_area;
  wire [SUM_BITS-1:0] stored_run;
  reg [AREA_BITS-1:0] run_area, more_area;
  reg [MOMENT_BITS-1:0] run_x, run_y, more_x, more_y;
  reg [8:0] area;
  reg [CELL_BITS+8:0] cell_x, cell_y;
  reg lit, lit_above, was_lit, unclaimed;
  reg lit_cells[0:(1<<CELL_BITS)-1];

  ug_ram #(
      .WIDTH(9),
      .DEPTH(2 << CELL_BITS)
  ) areas (
      .clk          (clk),
      .write        (write),
      .write_address({rows_written[0], write_column}),
      .write_data   (write_area),
      .read         (1'b1),
      .read_address ({row[0], column}),
      .read_data    (stored_area)
  );

  // The sums of each run, at its first column.
  ug_ram #(
      .WIDTH(SUM_BITS),
      .DEPTH(1 << CELL_BITS)
  ) runs (
      .clk          (clk),
      .write        (phase == STORE && lit),
      .write_address(start),
      .write_data   ({run_area, run_x, run_y}),
      .read         (phase == 0),
      .read_address (column),
      .read_data    (stored_run)
  );

  wire finds_lit_above = row != 0 && !beyond_row && lit_cells[column];
  wire claims = phase == CLAIM;

  assign offer = phase == WEIGH && unclaimed && !lit_above;

  always @(posedge clk) begin
    if (phase == FETCH) begin
      area      <= beyond_row || below_frame ? 9'd0 : stored_area;
      lit_above <= finds_lit_above;
      if (finds_lit_above && !lit_above)
        {blob_area, blob_x, blob_y, unclaimed} <= {stored_run, 1'b1};
    end
    if (phase == WEIGH) {was_lit, lit} <= {lit, area >= LIT_AREA};
    cell_x    <= area * column;
    cell_y    <= area * row;
    // The run takes the cell's sums, and then those of the run above.
    more_area <= phase == ADD ? blob_area : {{AREA_BITS - 9{1'b0}}, area};
    more_x    <= phase == ADD ? blob_x : {{AREA_BITS - 9{1'b0}}, cell_x};
    more_y    <= phase == ADD ? blob_y : {{AREA_BITS - 9{1'b0}}, cell_y};
    if (phase == ADD || (claims && unclaimed))
      {run_area, run_x, run_y} <= {run_area + more_area, run_x + more_x, run_y + more_y};
    if (phase == OPEN && !was_lit) {run_area, run_x, run_y, start} <= {{SUM_BITS{1'b0}}, column};
    if (offer || (claims && lit)) unclaimed <= 1'b0;
    if (phase == STORE) lit_cells[column] <= lit;
    if (rst) {lit, lit_above, unclaimed} <= 0;
  end
endmodule

`default_nettype wire
