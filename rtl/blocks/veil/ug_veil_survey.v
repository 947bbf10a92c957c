`timescale 1ns / 1ps
`default_nettype none

// Visits the 17x17 cells round a lamp, one a clock, and gives those that lie in the frame.
// The inputs hold from `start` until `done`.
module ug_veil_survey #(
    parameter CELL_BITS  = 7,
    parameter PLACE_BITS = CELL_BITS + 6  // leave as it is
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  start,
    input  wire [PLACE_BITS-1:0] x,
    input  wire [PLACE_BITS-1:0] y,
    input  wire [           2:0] stride,       // 1, 2 or 4 cells
    input  wire [ CELL_BITS-1:0] last_column,
    input  wire [ CELL_BITS-1:0] last_row,
    output wire [ CELL_BITS-1:0] map_column,   // the floors are due five clocks later, with `valid`
    output wire [ CELL_BITS-1:0] map_row,
    output wire                  valid,
    output wire [          10:0] distance,     // to the cell's far corner
    output wire                  on_rim,
    output wire                  done          // with the last cell
);
  localparam SIDE_BITS = CELL_BITS + 2;  // a cell off the frame has a sign or a carry

  wire [SIDE_BITS-1:0] step = {{SIDE_BITS - 3{1'b0}}, stride};
  reg [SIDE_BITS-1:0] column, row;
  reg [4:0] across, down;
  reg running, inside_1, on_rim_1, done_1;
  reg [PLACE_BITS-1:0] dx_1, dy_1;
  wire ends_row = across[4], ends = running && ends_row && down[4];

  always @(posedge clk) begin
    {column, across} <= {column + step, across + 1'b1};
    if (start || ends_row) {column, across} <= {x[PLACE_BITS-1:4] - (step << 3), 5'd0};
    if (ends_row) {row, down} <= {row + step, down + 1'b1};
    if (start) {row, down} <= {y[PLACE_BITS-1:4] - (step << 3), 5'd0};
    running  <= (start || (running && !ends)) && !rst;

    inside_1 <= running && !rst && column <= {2'b00, last_column} && row <= {2'b00, last_row};
    on_rim_1 <= across[3:0] == 0 || down[3:0] == 0;
    done_1   <= ends && !rst;
    dx_1     <= {column, 4'd8} - x;
    dy_1     <= {row, 4'd8} - y;
  end

  ug_veil_distance #(
      .PLACE_BITS(PLACE_BITS),
      .MARGIN    (7)
  ) to_far_corner (
      .clk     (clk),
      .dx      (dx_1),
      .dy      (dy_1),
      .distance(distance)
  );

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(5)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({inside_1, on_rim_1, done_1}),
      .late ({valid, on_rim, done})
  );

  ug_delay #(
      .WIDTH (2 * CELL_BITS),
      .CLOCKS(1)
  ) to_map (
      .clk  (clk),
      .rst  (1'b0),
      .early({column[CELL_BITS-1:0], row[CELL_BITS-1:0]}),
      .late ({map_column, map_row})
  );
endmodule

`default_nettype wire
