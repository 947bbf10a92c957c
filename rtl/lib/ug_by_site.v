`timescale 1ns / 1ps
`default_nettype none

// For each pixel of a beat, the value that belongs to its Bayer site. Latency 1.
module ug_by_site #(
    parameter             WIDTH   = 8,
    parameter             PPC     = 4,
    parameter [WIDTH-1:0] NEUTRAL = 0   // what every pixel gets in bypass
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 valid,
    input  wire                 eol,
    input  wire                 eof,
    input  wire [          1:0] bayer,
    input  wire                 bypass,
    input  wire [  4*WIDTH-1:0] of_sites,  // R in the low bits, then Gr, Gb and B
    output wire [          1:0] site,      // of the first pixel, with no latency
    output reg  [PPC*WIDTH-1:0] of_pixels
);
  ug_bayer_site #(
      .PPC(PPC)
  ) first_site (
      .clk  (clk),
      .rst  (rst),
      .valid(valid),
      .eol  (eol),
      .eof  (eof),
      .bayer(bayer),
      .site (site)
  );

  wire [2*WIDTH-1:0] of_row = site[1] ? of_sites[2*WIDTH+:2*WIDTH] : of_sites[0+:2*WIDTH];
  integer lane;

  always @(posedge clk) begin
    for (lane = 0; lane < PPC; lane = lane + 1)
    of_pixels[lane*WIDTH+:WIDTH] <= site[0] ^ lane[0] ? of_row[WIDTH+:WIDTH] : of_row[0+:WIDTH];
    if (bypass) of_pixels <= {PPC{NEUTRAL}};
  end
endmodule

`default_nettype wire
