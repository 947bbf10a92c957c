`timescale 1ns / 1ps
`default_nettype none

// What one pass of the survey tells of a lamp's surround: the least floors within its ring, within
// twice that radius, and of all. The results follow the last cell by five clocks.
module ug_veil_surround (
    input  wire        clk,
    input  wire        restart,
    input  wire        valid,
    input  wire [10:0] distance,
    input  wire        on_rim,
    input  wire [29:0] floors,
    input  wire [10:0] ring,
    output reg  [ 1:0] lead,      // green, unless another colour has clearly more of a halo
    output reg  [ 5:0] doubt,     // a brighter part of the scene, or another lamp, passes for halo
    output reg         crowded,   // another lamp lies beyond the ring
    input  wire [ 1:0] colour,    // the rest follow it by two clocks
    output reg  [10:0] by_drop,   // the most halo at the ring that its fall outwards bears out
    output reg  [10:0] by_edge,   // likewise at the core's edge
    output reg  [ 9:0] scene
);
  localparam [1:0] RED = 0, GREEN = 1, BLUE = 2;
  localparam [10:0] TWICE_AS_FAR = 128, EVEN_ENOUGH = 32;
  localparam [9:0] NEAR_CORE = 640, FAR_HALO = 16;
  localparam [4:0] MOST_UNEVEN = 24;
  localparam [5:0] CROWDED = 12;

  reg [29:0] floors_1;
  reg [10:0] second_ring;
  reg in_survey_1, in_ring_1, in_second_ring_1, on_rim_1;
  wire [29:0] inners, outers, drops;
  wire [2:0] near_core;

  always @(posedge clk) begin
    second_ring <= ring + TWICE_AS_FAR;
    {floors_1, in_survey_1, on_rim_1} <= {floors, valid, valid && on_rim};
    {in_ring_1, in_second_ring_1} <= {valid && distance <= ring, valid && distance <= second_ring};
  end

  genvar each;
  generate
    for (each = 0; each < 3; each = each + 1) begin : g_colour
      wire [9:0] floor = floors_1[each*10+:10];
      reg [9:0] inner, middle, outer, drop;

      always @(posedge clk) begin
        if (in_ring_1 && floor < inner) inner <= floor;
        if (in_second_ring_1 && floor < middle) middle <= floor;
        if (in_survey_1 && floor < outer) outer <= floor;
        if (restart) {inner, middle, outer} <= {30{1'b1}};
        drop <= inner - middle;
      end

      assign near_core[each]                                                = floor >= NEAR_CORE;
      assign {inners[each*10+:10], outers[each*10+:10], drops[each*10+:10]} = {inner, outer, drop};
    end
  endgenerate

  function [9:0] of_colour(input [29:0] levels, input [1:0] which);
    of_colour = which[1] ? levels[29:20] : which[0] ? levels[19:10] : levels[9:0];
  endfunction

  wire [9:0] red = drops[9:0], green = drops[19:10], blue = drops[29:20];
  wire [7:0] rim_green;
  reg [13:0] rim_sum;  // of 64 cells
  reg [11:0] uneven;
  reg [10:0] to_beat;
  reg [9:0] rival, own_drop, headroom, own_outer;
  reg [4:0] limited;
  reg rival_is_blue;
  wire [12:0] five_outers = {1'b0, own_outer, 2'b00} + {3'b000, own_outer};
  wire unused_fraction = &five_outers[2:0];

  ug_saturate #(
      .WIDE  (10),
      .NARROW(8)
  ) lamp_limit (
      .wide  (floors_1[19:10]),
      .narrow(rim_green)
  );

  always @(posedge clk) begin
    {rival_is_blue, rival} <= blue > red ? {1'b1, blue} : {1'b0, red};
    to_beat                <= {1'b0, green} + {3'b000, green[9:2]};
    lead                   <= {1'b0, rival} <= to_beat ? GREEN : rival_is_blue ? BLUE : RED;

    if (on_rim_1) rim_sum <= rim_sum + {6'd0, rim_green};
    if (restart) rim_sum <= 0;
    uneven    <= {4'd0, rim_sum[13:6]} - {2'b00, outers[19:10]} - {1'b0, EVEN_ENOUGH};
    limited   <= uneven[11] ? 5'd0 : uneven[10:0] > {6'd0, MOST_UNEVEN} ? MOST_UNEVEN : uneven[4:0];
    crowded   <= !restart && (crowded || (in_survey_1 && !in_ring_1 && |near_core));
    doubt     <= {1'b0, limited} + (crowded ? CROWDED : 6'd0);

    own_drop  <= of_colour(drops, colour);
    headroom  <= ~of_colour(inners, colour);
    own_outer <= of_colour(outers, colour);
    by_drop   <= {1'b0, own_drop} + {3'b000, own_drop[9:2]};
    by_edge   <= {1'b0, headroom} + {2'b00, headroom[9:1]};
    // The greater of the two, which cross at 8 / 3 of FAR_HALO.
    scene     <= own_outer > 8 * FAR_HALO / 3 ? own_outer - FAR_HALO : five_outers[12:3];
  end
endmodule

`default_nettype wire
