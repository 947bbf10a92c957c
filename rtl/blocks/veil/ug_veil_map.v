`timescale 1ns / 1ps
`default_nettype none

// The floor of every cell. The frame that passes overwrites the last one's, line by line.
module ug_veil_map #(
    parameter COLUMNS   = 120,
    parameter ROWS      = 68,
    parameter CELL_BITS = 7
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 write,
    input  wire [CELL_BITS-1:0] write_column,
    input  wire [         29:0] write_floors,
    input  wire                 ends_row,      // with the last write to a row of cells
    input  wire                 restart,       // between frames
    input  wire [CELL_BITS-1:0] read_column,
    input  wire [CELL_BITS-1:0] read_row,
    output reg  [         29:0] read_floors,   // five clocks later
    output reg  [         15:0] checksum
);
  localparam DEPTH = COLUMNS * ROWS < 2 ? 2 : COLUMNS * ROWS;
  localparam ADDRESS_BITS = $clog2(DEPTH);
  localparam WIDE = 2 * CELL_BITS;
  localparam [WIDE-1:0] STRIDE = COLUMNS[WIDE-1:0];

  reg [WIDE-1:0] row_start, write_address, row_start_2, read_address;
  reg [CELL_BITS-1:0] column_1, row_1, column_2;
  reg [29:0] floors_1;
  reg [15:0] line_sum;
  reg write_1, first_1, ends_row_1, ends_row_2;
  wire [29:0] stored;
  wire unused_beyond = &{write_address, read_address};

  ug_ram #(
      .WIDTH(30),
      .DEPTH(DEPTH)
  ) cells (
      .clk          (clk),
      .write        (write_1),
      .write_address(write_address[ADDRESS_BITS-1:0]),
      .write_data   (floors_1),
      .read         (1'b1),
      .read_address (read_address[ADDRESS_BITS-1:0]),
      .read_data    (stored)
  );

  always @(posedge clk) begin
    {write_1, ends_row_1, ends_row_2} <= {write, ends_row, ends_row_1};
    {floors_1, first_1}               <= {write_floors, write_column == 0};
    write_address                     <= row_start + {{CELL_BITS{1'b0}}, write_column};
    {column_1, row_1, column_2}       <= {read_column, read_row, column_1};
    row_start_2                       <= row_1 * STRIDE;
    read_address                      <= row_start_2 + {{CELL_BITS{1'b0}}, column_2};
    read_floors                       <= stored;
    if (ends_row) row_start <= row_start + STRIDE;
    if (write_1)
      line_sum <= (first_1 ? 16'd0 : line_sum) + (floors_1[15:0] ^ {2'b00, floors_1[29:16]});
    if (ends_row_2) checksum <= checksum + line_sum;
    if (rst || restart) {row_start, checksum, ends_row_1, ends_row_2} <= 0;
  end
endmodule

`default_nettype wire
