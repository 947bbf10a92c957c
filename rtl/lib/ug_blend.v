`timescale 1ns / 1ps
`default_nettype none

// from + (to - from) * weight / 2 ^ WEIGHT_BITS, rounded down, with no multiplier.
// Latency (WEIGHT_BITS + 1) / 2.
//
// Each bit of the weight, from the lowest, moves the result half way to one end or the other.
module ug_blend #(
    parameter BITS        = 8,
    parameter WEIGHT_BITS = 4
) (
    input  wire                   clk,
    input  wire [       BITS-1:0] from,
    input  wire [       BITS-1:0] to,
    input  wire [WEIGHT_BITS-1:0] weight,
    output wire [       BITS-1:0] blended
);
  localparam STATE_BITS = WEIGHT_BITS + 3 * BITS;

  genvar place;
  generate
    for (place = 0; place < WEIGHT_BITS; place = place + 1) begin : g_place
      wire [WEIGHT_BITS-1:0] choices;
      wire [BITS-1:0] near, far, so_far;
      wire [BITS:0] sum = {1'b0, so_far} + {1'b0, choices[place] ? far : near};
      wire [STATE_BITS-1:0] halved = {choices, near, far, sum[BITS:1]};
      wire [STATE_BITS-1:0] state;
      wire unused_half = sum[0];

      if (place == 0) begin : g_first
        assign {choices, near, far, so_far} = {weight, from, to, from};
      end else begin : g_later
        assign {choices, near, far, so_far} = g_place[place-1].state;
      end

      if ((WEIGHT_BITS - place) % 2 == 1) begin : g_clocked
        reg [STATE_BITS-1:0] held;

        always @(posedge clk) held <= halved;

        assign state = held;
      end else begin : g_direct
        assign state = halved;
      end
    end
  endgenerate

  wire [STATE_BITS-BITS-1:0] unused_ends;

  assign {unused_ends, blended} = g_place[WEIGHT_BITS-1].state;
endmodule

`default_nettype wire
