`timescale 1ns / 1ps
`default_nettype none

// One sample through the knee. Latency 1.
module ug_knee_pixel #(
    parameter BITS = 10
) (
    input  wire            clk,
    input  wire            bypass,
    input  wire [BITS-1:0] level,
    input  wire [     5:0] slope,
    input  wire [BITS-1:0] raw,
    output wire [BITS-1:0] result
);
  reg [BITS-1:0] base, excess;

  always @(posedge clk) begin
    if (!bypass && raw > level) {base, excess} <= {level, raw - level};
    else {base, excess} <= {raw, {BITS{1'b0}}};
  end

  wire [BITS+5:0] scaled = excess * slope;
  wire unused_fraction = &scaled[5:0];

  assign result = base + scaled[BITS+5:6];
endmodule

`default_nettype wire
