`timescale 1ns / 1ps
`default_nettype none

// How much trust the light in a span bears out, and how far it is from clipping.
// A number in a name is the clocks since the span's last beat was taken.
module ug_veil_support (
    input  wire        clk,
    input  wire [ 7:0] strength,
    input  wire        ends_span,
    input  wire        first_span,
    input  wire [19:0] scene_2,     // green, then the line's other colour
    input  wire [19:0] floors_3,
    input  wire [19:0] veil_4,      // at its right end
    output reg  [ 7:0] support_10,
    output wire [ 7:0] room_11
);
  localparam [9:0] SHOT_NOISE = 2;

  wire ends_span_4, first_span_4;
  wire [19:0] shortfalls_8;  // by how many 64ths of an octave the light is below the veil
  reg [19:0] floors_4;

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (1'b0),
      .early({ends_span, first_span}),
      .late ({ends_span_4, first_span_4})
  );

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [9:0] scene = scene_2[half*10+:10], right = veil_4[half*10+:10];
      reg [9:0] most_3, sure_4, left, veil_5, shortfall_8;
      reg [10:0] light_5;
      wire [9:0] veil_7, light_7;
      wire [10:0] light = {1'b0, floors_4[half*10+:10]} - {1'b0, sure_4};
      wire [10:0] shortfall = {1'b0, veil_7} - {1'b0, light_7};

      ug_log2 #(
          .BITS(10)
      ) of_veil (
          .clk  (clk),
          .value(veil_5),
          .level(veil_7)
      );

      ug_log2 #(
          .BITS(11)
      ) of_light (
          .clk  (clk),
          .value(light_5),
          .level(light_7)
      );

      always @(posedge clk) begin
        // The scene moves, so a little less of it is taken as sure.
        most_3  <= scene - (scene >> 4);
        sure_4  <= most_3 > SHOT_NOISE ? most_3 - SHOT_NOISE : 10'd0;
        light_5 <= light[10] ? 11'd1 : light + 1'b1;
        if (ends_span_4) left <= right;
        veil_5      <= first_span_4 || right < left ? right : left;
        shortfall_8 <= shortfall[10] ? 10'd0 : shortfall[9:0];
      end

      assign shortfalls_8[half*10+:10] = shortfall_8;
    end
  endgenerate

  wire [9:0] green_8 = shortfalls_8[9:0], other_8 = shortfalls_8[19:10];
  reg [9:0] shortfall_9, headroom_5;
  wire [12:0] remaining = {5'd0, strength} - {1'b0, shortfall_9, 2'b00};
  wire [7:0] room_5;
  wire unused_excess = &remaining[11:8];

  ug_saturate #(
      .WIDE  (10),
      .NARROW(8)
  ) enough (
      .wide  (headroom_5),
      .narrow(room_5)
  );

  ug_delay #(
      .WIDTH (8),
      .CLOCKS(6)
  ) to_node (
      .clk  (clk),
      .rst  (1'b0),
      .early(room_5),
      .late (room_11)
  );

  always @(posedge clk) begin
    floors_4    <= floors_3;
    headroom_5  <= floors_4[9:0] > floors_4[19:10] ? ~floors_4[9:0] : ~floors_4[19:10];
    shortfall_9 <= green_8 > other_8 ? green_8 : other_8;
    support_10  <= remaining[12] ? 8'd0 : remaining[7:0];
  end
endmodule

`default_nettype wire
