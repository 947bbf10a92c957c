`timescale 1ns / 1ps
`default_nettype none

// The last frame's lamps, and the list that replaces them.
module ug_veil_lamps #(
    parameter PLACE_BITS = 13
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  append,
    input  wire [PLACE_BITS-1:0] new_x,
    input  wire [PLACE_BITS-1:0] new_y,
    input  wire [          15:0] new_speeds,    // y, then x, each signed
    input  wire [           3:0] new_slope,
    input  wire [          35:0] new_powers,
    input  wire [           2:0] new_missed,
    output reg  [           3:0] new_count,
    output reg  [          15:0] new_checksum,
    input  wire                  swap,
    output reg  [           3:0] count,
    input  wire [           3:0] index,         // its lamp comes one clock later
    output reg  [PLACE_BITS-1:0] x,
    output reg  [PLACE_BITS-1:0] y,
    output reg  [          15:0] speeds,
    output reg  [           3:0] slope,
    output reg  [          35:0] powers,
    output reg  [           2:0] missed
);
  (* ram_style = "distributed" *) reg [2*PLACE_BITS+58:0] lists[0:31];
  reg bank;

  wire [15:0] folded = {4'd0, new_x[11:0]} ^ {new_y[11:0], 4'd0} ^ new_speeds ^
      {new_slope, new_missed, 9'd0} ^ {4'd0, new_powers[11:0]} ^ {2'd0, new_powers[23:12], 2'd0} ^
      {new_powers[35:24], 4'd0};

  always @(posedge clk) begin
    {x, y, speeds, slope, powers, missed} <= lists[{bank, index}];
    if (append) begin
      lists[{!bank, new_count}] <= {new_x, new_y, new_speeds, new_slope, new_powers, new_missed};
      {new_count, new_checksum} <= {new_count + 1'b1, new_checksum + folded};
    end
    if (swap) {bank, count, new_count, new_checksum} <= {!bank, new_count, 20'd0};
    if (rst) {bank, count, new_count, new_checksum} <= 0;
  end
endmodule

`default_nettype wire
