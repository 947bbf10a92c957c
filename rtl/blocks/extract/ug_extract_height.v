`timescale 1ns / 1ps
`default_nettype none

// The height of each exposure. A frame that cannot hold two passes whole, so that no setting can
// break a later block. No clock.
module ug_extract_height (
    input  wire        bypass,
    input  wire [ 7:0] offset,
    input  wire        blanks,
    input  wire [15:0] frame_height,
    output wire        single,
    output wire [15:0] height
);
  wire [15:0] turns = frame_height >> 1;
  wire [15:0] blank = blanks ? {8'd0, offset} : 16'd0;
  wire [9:0] least = {2'd0, blank[7:0]} + {2'd0, offset < 16 ? 8'd15 : offset};

  assign single = bypass || frame_height[0] || turns <= {6'd0, least};
  assign height = single ? frame_height : turns - blank;
endmodule

`default_nettype wire
