`timescale 1ns / 1ps
`default_nettype none

// Gathers each cell's lines. After every line it gives the cell as it stands: its floor in red,
// green and blue, and its clipped area. A number in a name is the clocks since the beat was taken.
module ug_veil_cells #(
    parameter CELL_BITS = 7
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 ends_cell,
    input  wire [CELL_BITS-1:0] column,
    input  wire                 top_line,
    input  wire                 blue_line,
    input  wire [         19:0] floors_3,
    input  wire [          7:0] clipped_3,
    output wire                 valid_4,
    output wire [CELL_BITS-1:0] column_4,
    output wire [         29:0] floors_4,
    output reg  [          8:0] area_6
);
  localparam [53:0] BLANK = {24'd0, {30{1'b1}}};

  wire [CELL_BITS-1:0] column_1;
  wire top_line_2, blue_line_3;
  wire [53:0] stored_2;
  wire [23:0] clipped_4;
  reg [53:0] kept_3;

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early(ends_cell),
      .late (valid_4)
  );

  ug_delay #(
      .WIDTH (CELL_BITS),
      .CLOCKS(1)
  ) to_read (
      .clk  (clk),
      .rst  (1'b0),
      .early(column),
      .late (column_1)
  );

  ug_delay #(
      .WIDTH (CELL_BITS),
      .CLOCKS(3)
  ) to_write (
      .clk  (clk),
      .rst  (1'b0),
      .early(column_1),
      .late (column_4)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(2)
  ) to_start (
      .clk  (clk),
      .rst  (1'b0),
      .early(top_line),
      .late (top_line_2)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) to_merge (
      .clk  (clk),
      .rst  (1'b0),
      .early(blue_line),
      .late (blue_line_3)
  );

  ug_ram #(
      .WIDTH(54),
      .DEPTH(1 << CELL_BITS)
  ) row (
      .clk          (clk),
      .write        (valid_4),
      .write_address(column_4),
      .write_data   ({clipped_4, floors_4}),
      .read         (1'b1),
      .read_address (column_1),
      .read_data    (stored_2)
  );

  always @(posedge clk) kept_3 <= top_line_2 ? BLANK : stored_2;

  genvar colour;
  generate
    for (colour = 0; colour < 3; colour = colour + 1) begin : g_colour
      localparam HALF = colour == 1 ? 0 : 1;

      wire on_line = colour == 1 || blue_line_3 == (colour == 2);
      wire [9:0] offered = floors_3[HALF*10+:10], kept = kept_3[colour*10+:10];
      reg [9:0] floor;
      reg [7:0] clipped;

      always @(posedge clk) begin
        floor   <= on_line && offered < kept ? offered : kept;
        clipped <= kept_3[30+colour*8+:8] + {4'd0, on_line ? clipped_3[HALF*4+:4] : 4'd0};
      end

      assign floors_4[colour*10+:10] = floor;
      assign clipped_4[colour*8+:8]  = clipped;
    end
  endgenerate

  // Each green stands for two pixels, and each red or blue for four.
  wire [6:0] reds = clipped_4[6:0], blues = clipped_4[22:16];
  reg [8:0] by_green_5, by_other_5;

  always @(posedge clk) begin
    by_green_5 <= {clipped_4[15:8], 1'b0};
    by_other_5 <= {reds > blues ? reds : blues, 2'b00};
    area_6     <= by_green_5 > by_other_5 ? by_green_5 : by_other_5;
  end
endmodule

`default_nettype wire
