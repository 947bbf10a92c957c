`timescale 1ns / 1ps
`default_nettype none

// Checks on every line that the veil is still there, and subtracts less below where it is not.
// Each column of nodes has a trust. A number in a name is the clocks since the beat was taken.
module ug_veil_trust #(
    parameter CELL_BITS = 7
) (
    input  wire               clk,
    input  wire               rst,
    input  wire [        7:0] strength,
    input  wire               ends_span,
    input  wire [CELL_BITS:0] span,
    input  wire               eol,
    input  wire               top_line,
    input  wire [       19:0] scene_2,    // green, then the line's other colour
    input  wire [       19:0] floors_3,
    input  wire [       19:0] veil_4,
    output reg  [        7:0] trust_4
);
  localparam [9:0] SHOT_NOISE = 2;
  localparam [8:0] SPREAD = 16;  // the most that trust exceeds its own or its neighbours'
  localparam [8:0] FALL = 32;  // the most that it falls in a line

  wire [CELL_BITS:0] span_2, span_11;
  wire top_line_3, ends_span_4, first_4, ends_span_11, first_11, eol_11;
  wire [7:0] stored_3, trust_10;
  reg [CELL_BITS:0] node_12, node_13;
  reg [7:0] revised_13;
  reg write_13;

  ug_delay #(
      .WIDTH (CELL_BITS + 1),
      .CLOCKS(2)
  ) to_read (
      .clk  (clk),
      .rst  (1'b0),
      .early(span),
      .late (span_2)
  );

  ug_delay #(
      .WIDTH (CELL_BITS + 1),
      .CLOCKS(9)
  ) to_write (
      .clk  (clk),
      .rst  (1'b0),
      .early(span_2),
      .late (span_11)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) to_start (
      .clk  (clk),
      .rst  (1'b0),
      .early(top_line),
      .late (top_line_3)
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(4)
  ) to_check (
      .clk  (clk),
      .rst  (rst),
      .early({ends_span, span == 0}),
      .late ({ends_span_4, first_4})
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(7)
  ) to_revise (
      .clk  (clk),
      .rst  (rst),
      .early({ends_span_4, first_4}),
      .late ({ends_span_11, first_11})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(11)
  ) to_flush (
      .clk  (clk),
      .rst  (1'b0),
      .early(eol),
      .late (eol_11)
  );

  // The reset keeps this in flip-flops, which are faster than a shift register.
  ug_delay #(
      .WIDTH (8),
      .CLOCKS(6)
  ) own (
      .clk  (clk),
      .rst  (rst),
      .early(trust_4),
      .late (trust_10)
  );

  ug_ram #(
      .WIDTH(8),
      .DEPTH(2 << CELL_BITS)
  ) trusts (
      .clk          (clk),
      .write        (write_13),
      .write_address(node_13),
      .write_data   (revised_13),
      .read         (1'b1),
      .read_address (span_2),
      .read_data    (stored_3)
  );

  always @(posedge clk) trust_4 <= top_line_3 ? strength : stored_3;

  // By how many 64ths of an octave the light in a span falls short of its veil.
  wire [19:0] shortfalls_8;

  genvar half;
  generate
    for (half = 0; half < 2; half = half + 1) begin : g_half
      wire [9:0] scene = scene_2[half*10+:10], right = veil_4[half*10+:10];
      reg [9:0] share_3, sure_4, left, veil_5, shortfall_8;
      reg [10:0] light_5;
      wire [9:0] veil_7, light_7;
      wire [10:0] shortfall = {1'b0, veil_7} - {1'b0, light_7};
      reg [9:0] floor_4;
      wire [10:0] light = {1'b0, floor_4} - {1'b0, sure_4};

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
        share_3 <= scene - (scene >> 4);
        sure_4  <= share_3 > SHOT_NOISE ? share_3 - SHOT_NOISE : 10'd0;
        floor_4 <= floors_3[half*10+:10];
        light_5 <= light[10] ? 11'd1 : light + 1'b1;
        if (ends_span_4) left <= right;
        veil_5      <= first_4 || right < left ? right : left;
        shortfall_8 <= shortfall[10] ? 10'd0 : shortfall[9:0];
      end

      assign shortfalls_8[half*10+:10] = shortfall_8;
    end
  endgenerate

  // A node answers to the spans on both its sides, so it is settled as the next span ends.
  reg [9:0] shortfall_9;
  reg [7:0] support_10, bound_11, trust_11, last_bound, last_trust, earned_12, least_12;
  reg [CELL_BITS:0] last_node;
  reg ended, write_12;
  wire [8:0] raised = {1'b0, trust_10} + SPREAD;
  wire [8:0] from_left = {1'b0, last_trust} + SPREAD;
  wire [12:0] support = {5'd0, strength} - {1'b0, shortfall_9, 2'b00};
  wire unused_excess = &support[11:8];
  wire [8:0] lowered = {1'b0, last_trust} - FALL;

  always @(posedge clk) begin
    shortfall_9 <= shortfalls_8[9:0] > shortfalls_8[19:10] ? shortfalls_8[9:0] :
        shortfalls_8[19:10];
    support_10 <= support[12] ? 8'd0 : support[7:0];
    bound_11 <= raised < {1'b0, support_10} ? raised[7:0] : support_10;
    trust_11 <= trust_10;

    if (ends_span_11) begin
      last_bound <= !first_11 && from_left < {1'b0, bound_11} ? from_left[7:0] : bound_11;
      {last_trust, last_node} <= {trust_11, span_11};
    end
    ended               <= ends_span_11 && eol_11;
    earned_12           <= !ended && bound_11 < last_bound ? bound_11 : last_bound;
    least_12            <= lowered[8] ? 8'd0 : lowered[7:0];
    {node_12, write_12} <= {last_node, ended || (ends_span_11 && !first_11)};

    revised_13          <= earned_12 > least_12 ? earned_12 : least_12;
    {node_13, write_13} <= {node_12, write_12};
  end
endmodule

`default_nettype wire
