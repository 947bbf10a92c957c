`timescale 1ns / 1ps
`default_nettype none

// Finds the first nearest of the last frame's lamps, and marks all that are near.
module ug_veil_match #(
    parameter PLACE_BITS = 13
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  restart,    // forget the marks
    input  wire                  start,
    input  wire [PLACE_BITS-1:0] x,
    input  wire [PLACE_BITS-1:0] y,
    input  wire [           3:0] lamps,
    output wire [           3:0] lamp,       // after `done`, the nearest
    input  wire [PLACE_BITS-1:0] old_x,      // of `lamp`, one clock later
    input  wire [PLACE_BITS-1:0] old_y,
    output reg                   done,
    output reg                   matched,
    output reg  [           7:0] speed_x,
    output reg  [           7:0] speed_y,
    output reg  [          15:0] seen_again
);
  localparam [7:0] FARTHEST = 64, JITTER = 2;  // moves in a frame, as |dx| + |dy|

  reg running, close;
  reg [2:0] phase;
  reg [3:0] tried, nearest;
  reg [PLACE_BITS-1:0] dx, dy;
  reg [7:0] far_x, far_y, moved, least;

  assign lamp = running ? tried : nearest;

  function fits_a_byte(input [PLACE_BITS-8:0] top_bits);
    fits_a_byte = &top_bits || ~|top_bits;
  endfunction

  always @(posedge clk) begin
    {dx, dy} <= {x - old_x, y - old_y};
    {far_x, far_y} <= {dx[7] ? -dx[7:0] : dx[7:0], dy[7] ? -dy[7:0] : dy[7:0]};
    moved <= far_x + far_y;
    close <= fits_a_byte(dx[PLACE_BITS-1:7]) && fits_a_byte(dy[PLACE_BITS-1:7]) && !far_x[7];

    done <= running && tried == lamps;
    if (running) phase <= phase + 1'b1;
    if (running && tried == lamps) running <= 1'b0;
    if (running && phase[2]) begin
      {phase, tried} <= {3'd0, tried + 1'b1};
      if (close && moved <= FARTHEST) seen_again[tried] <= 1'b1;
      if (close && moved < least) begin
        {matched, nearest, least} <= {1'b1, tried, moved};
        {speed_x, speed_y}        <= moved > JITTER ? {dx[7:0], dy[7:0]} : 16'd0;
      end
    end
    if (start) begin
      {running, least}                                   <= {1'b1, FARTHEST + 1'b1};
      {phase, tried, matched, nearest, speed_x, speed_y} <= 0;
    end
    if (restart) seen_again <= 0;
    if (rst) {running, done} <= 0;
  end
endmodule

`default_nettype wire
