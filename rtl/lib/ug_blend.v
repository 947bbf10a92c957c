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
    output reg  [       BITS-1:0] blended
);
  genvar place;
  generate
    for (place = 0; place < WEIGHT_BITS; place = place + 1) begin : g_place
      localparam LEFT = WEIGHT_BITS - place;

      wire [LEFT-1:0] choices;
      wire [BITS-1:0] near, far, so_far;
      wire [BITS-1:0] halved;
      wire unused_half;

      assign {halved, unused_half} = {1'b0, so_far} + {1'b0, choices[0] ? far : near};

      if (place == 0) begin : g_first
        assign {choices, near, far, so_far} = {weight, from, to, from};
      end else begin : g_later
        wire [LEFT-1:0] rest;
        wire unused_choice;
        wire [3*BITS-1:0] passed = {
          g_place[place-1].near, g_place[place-1].far, g_place[place-1].halved
        };

        assign {rest, unused_choice} = g_place[place-1].choices;

        if (LEFT % 2 == 1) begin : g_direct
          assign {choices, near, far, so_far} = {rest, passed};
        end else begin : g_clocked
          reg [LEFT-1:0] held_rest;
          reg [3*BITS-1:0] held;

          // Kept as flip-flops: a shift register is too slow ahead of two adders.
          (* keep *) always @(posedge clk) held_rest <= rest;
          always @(posedge clk) held <= passed;

          assign {choices, near, far, so_far} = {held_rest, held};
        end
      end
    end
  endgenerate

  always @(posedge clk) blended <= g_place[WEIGHT_BITS-1].halved;
endmodule

`default_nettype wire
