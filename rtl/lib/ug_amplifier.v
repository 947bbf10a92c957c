`timescale 1ns / 1ps
`default_nettype none

// A sample times a gain, to the nearest, held to full scale. Latency 2.
module ug_amplifier #(
    parameter BITS      = 10,
    parameter GAIN_BITS = 12,
    parameter FRACTION  = 8    // of the gain's bits
) (
    input  wire                 clk,
    input  wire [     BITS-1:0] sample,
    input  wire [GAIN_BITS-1:0] gain,
    output reg  [     BITS-1:0] amplified
);
  localparam WIDE = BITS + GAIN_BITS;
  localparam [WIDE-1:0] HALF = 1 << (FRACTION - 1);

  reg [WIDE-1:0] product;
  wire [BITS-1:0] held;
  wire unused_fraction = &product;

  ug_saturate #(
      .WIDE  (WIDE - FRACTION),
      .NARROW(BITS)
  ) full_scale (
      .wide  (product[WIDE-1:FRACTION]),
      .narrow(held)
  );

  always @(posedge clk) begin
    product   <= sample * gain + HALF;
    amplified <= held;
  end
endmodule

`default_nettype wire
