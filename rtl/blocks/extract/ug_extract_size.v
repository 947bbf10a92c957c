`timescale 1ns / 1ps
`default_nettype none

// The size that staged settings will give, for the blocks downstream. Latency 1.
module ug_extract_size (
    input  wire        clk,
    input  wire        rst,
    input  wire        bypass,
    input  wire [ 7:0] offset,
    input  wire        blanks,
    input  wire [15:0] frame_width,
    input  wire [15:0] frame_height,
    output wire [15:0] width,
    output reg  [15:0] height
);
  wire [15:0] next_height;
  wire single;
  wire unused = &{rst, single};

  ug_extract_height each (
      .bypass      (bypass),
      .offset      (offset),
      .blanks      (blanks),
      .frame_height(frame_height),
      .single      (single),
      .height      (next_height)
  );

  assign width = frame_width;

  always @(posedge clk) height <= next_height;
endmodule

`default_nettype wire
