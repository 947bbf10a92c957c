`timescale 1ns / 1ps
`default_nettype none

// Gathers 2x2 quads, each three clocks after its last pixel. A quad holds until the next.
module ug_zones_quads #(
    parameter BITS      = 10,
    parameter PPC       = 4,
    parameter MAX_WIDTH = 1920,
    parameter QUADS     = (PPC + 1) / 2  // leave as it is
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  take,
    input  wire [  PPC*BITS-1:0] s_data,
    input  wire                  s_eol,
    input  wire                  s_eof,
    input  wire [           1:0] bayer,      // with `take`
    input  wire [           9:0] max_level,
    output reg                   valid,
    output reg  [QUADS*BITS-1:0] reds,
    output reg  [QUADS*BITS-1:0] greens,
    output reg  [QUADS*BITS-1:0] blues,
    output reg  [     QUADS-1:0] clipped
);
  localparam BEATS = MAX_WIDTH / PPC;

  reg [$clog2(BEATS)-1:0] beat, beat_1;
  reg odd_row, odd_row_1, valid_1, last_2;
  reg [1:0] bayer_1;
  reg red_right_2;
  reg [PPC*BITS-1:0] light_1;
  wire [PPC*10-1:0] levels_1;
  wire [PPC*(BITS+1)-1:0] below_1, above_1;  // samples, each under a flag that it is clipped

  always @(posedge clk) begin
    if (take) beat <= s_eol ? 0 : beat + 1'b1;
    if (take && s_eol) odd_row <= !odd_row && !s_eof;
    {valid_1, odd_row_1, beat_1, bayer_1, light_1} <= {take, odd_row, beat, bayer, s_data};
    last_2 <= valid_1 && odd_row_1 && (PPC > 1 || beat_1[0]);
    red_right_2 <= bayer_1[0];
    valid <= last_2;
    if (rst) {beat, odd_row, valid_1, last_2, valid} <= 0;
  end

  ug_rescale #(
      .FROM   (BITS),
      .TO     (10),
      .SAMPLES(PPC)
  ) to_levels (
      .given   (light_1),
      .rescaled(levels_1)
  );

  ug_ram #(
      .WIDTH(PPC * (BITS + 1)),
      .DEPTH(BEATS)
  ) even_line (
      .clk          (clk),
      .write        (valid_1 && !odd_row_1),
      .write_address(beat_1),
      .write_data   (below_1),
      .read         (1'b1),
      .read_address (beat),
      .read_data    (above_1)
  );

  // Each column of a quad has a green, and a red or a blue.
  localparam COLUMN_BITS = 2 * BITS + 1;

  reg [PPC*COLUMN_BITS-1:0] columns_2;
  wire [2*QUADS*COLUMN_BITS-1:0] pairs_2;

  genvar each;
  generate
    for (each = 0; each < PPC; each = each + 1) begin : g_column
      wire [BITS-1:0] lower = light_1[each*BITS+:BITS];
      wire [BITS:0] upper = above_1[each*(BITS+1)+:BITS+1];
      wire too_bright = levels_1[each*10+:10] > max_level;
      wire green_above = ^bayer_1 ^ (PPC == 1 ? beat_1[0] : each % 2 == 1);

      assign below_1[each*(BITS+1)+:BITS+1] = {too_bright, lower};

      always @(posedge clk)
        if (valid_1)
          columns_2[each*COLUMN_BITS+:COLUMN_BITS] <= {
            too_bright || upper[BITS],
            green_above ? {upper[BITS-1:0], lower} : {lower, upper[BITS-1:0]}
          };
    end

    if (PPC == 1) begin : g_two_beats
      reg [COLUMN_BITS-1:0] left_2;

      always @(posedge clk) if (valid_1) left_2 <= columns_2;

      assign pairs_2 = {columns_2, left_2};
    end else begin : g_one_beat
      assign pairs_2 = columns_2;
    end

    for (each = 0; each < QUADS; each = each + 1) begin : g_quad
      wire [1:0] too_bright;
      wire [BITS-1:0] left, left_green, right, right_green;
      wire [BITS:0] both_greens = left_green + right_green;
      wire unused_half = both_greens[0];

      assign {too_bright[1], right_green, right, too_bright[0], left_green, left} =
          pairs_2[2*each*COLUMN_BITS+:2*COLUMN_BITS];

      always @(posedge clk)
        if (last_2) begin
          reds[each*BITS+:BITS]   <= red_right_2 ? right : left;
          greens[each*BITS+:BITS] <= both_greens[BITS:1];
          blues[each*BITS+:BITS]  <= red_right_2 ? left : right;
          clipped[each]           <= |too_bright;
        end
    end
  endgenerate
endmodule

`default_nettype wire
