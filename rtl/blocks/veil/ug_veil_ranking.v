`timescale 1ns / 1ps
`default_nettype none

// Keeps the largest blobs, unsorted. A blob that finds no place free replaces the first least one.
module ug_veil_ranking #(
    parameter [3:0] LAMPS       = 12,
    parameter       AREA_BITS   = 22,
    parameter       MOMENT_BITS = 29
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   restart,
    input  wire [           11:0] min_area,
    input  wire                   offer,      // not while `busy`; the blob holds for one clock more
    input  wire [  AREA_BITS-1:0] blob_area,
    input  wire [MOMENT_BITS-1:0] blob_x,
    input  wire [MOMENT_BITS-1:0] blob_y,
    output wire                   busy,
    output reg  [            3:0] count,
    input  wire [            3:0] index,      // unless `busy`, its blob comes one clock later
    output reg  [  AREA_BITS-1:0] area,
    output reg  [MOMENT_BITS-1:0] x,
    output reg  [MOMENT_BITS-1:0] y
);
  (* ram_style = "distributed" *) reg [AREA_BITS+2*MOMENT_BITS-1:0] blobs[0:15];
  reg [AREA_BITS-1:0] least_area;
  reg [3:0] least_slot, slot, slot_1;
  reg accepted, scanning, scanning_1;
  wire full = count == LAMPS;

  assign busy = accepted || scanning;

  always @(posedge clk) begin
    accepted <= offer && blob_area >= {{AREA_BITS - 12{1'b0}}, min_area} &&
        (!full || blob_area > least_area);
    if (accepted) blobs[full?least_slot : count] <= {blob_area, blob_x, blob_y};
    if (accepted && !full) count <= count + 1'b1;

    {area, x, y}         <= blobs[scanning?slot : index];
    scanning             <= accepted || (scanning && slot != LAMPS - 1'b1);
    slot                 <= scanning ? slot + 1'b1 : 4'd0;
    {scanning_1, slot_1} <= {scanning, slot};
    if (scanning_1 && (slot_1 == 0 || area < least_area))
      {least_area, least_slot} <= {area, slot_1};
    if (rst || restart) {count, accepted, scanning} <= 0;
  end
endmodule

`default_nettype wire
