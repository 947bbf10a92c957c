`timescale 1ns / 1ps
`default_nettype none

// A sample times a gain in Q4.8, to the nearest, held to full scale. Latency 2.
module ug_amplifier #(
    parameter BITS = 10
) (
    input  wire            clk,
    input  wire [BITS-1:0] sample,
    input  wire [    11:0] gain,
    output reg  [BITS-1:0] amplified
);
  localparam [BITS+11:0] HALF = 128;

  reg [BITS+11:0] product;
  wire [BITS-1:0] held;
  wire unused_fraction = &product;

  ug_saturate #(
      .WIDE  (BITS + 4),
      .NARROW(BITS)
  ) full_scale (
      .wide  (product[BITS+11:8]),
      .narrow(held)
  );

  always @(posedge clk) begin
    product   <= sample * gain + HALF;
    amplified <= held;
  end
endmodule

`default_nettype wire
