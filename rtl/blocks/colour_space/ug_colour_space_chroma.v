`timescale 1ns / 1ps
`default_nettype none

// 4:4:4 to 4:2:2, if `halve` is set. Latency 3.
// Both colours of each even pixel, smoothed by 1, 2, 1, take turns in Cb's place.
module ug_colour_space_chroma #(
    parameter BITS = 10,
    parameter PPC  = 4
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  halve,
    input  wire                  s_valid,
    input  wire [3*PPC*BITS-1:0] s_pixels,
    input  wire                  s_eol,
    input  wire                  s_eof,
    output wire                  m_valid,
    output wire [3*PPC*BITS-1:0] m_pixels,
    output wire                  m_eol,
    output wire                  m_eof
);
  localparam PIXEL = 3 * BITS;
  localparam PAIRS = (PPC + 1) / 2;

  wire valid, eol, eof;
  wire [(PPC+2)*PIXEL-1:0] around;
  wire unused_neighbours = &around;

  ug_window #(
      .WIDTH (PIXEL),
      .LANES (PPC),
      .MIRROR(1)
  ) window (
      .clk    (clk),
      .rst    (rst),
      .s_valid(s_valid),
      .s_items(s_pixels),
      .s_eol  (s_eol),
      .s_eof  (s_eof),
      .m_valid(valid),
      .m_items(around),
      .m_eol  (eol),
      .m_eof  (eof)
  );

  ug_delay #(
      .WIDTH (3),
      .CLOCKS(2)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({valid, eol, eof}),
      .late ({m_valid, m_eol, m_eof})
  );

  reg odd, odd_1;  // at 1 px/clk, the beat is a pair's second
  reg [PPC*PIXEL-1:0] pixels_1;
  wire [2*PAIRS*BITS-1:0] smoothed_1;

  always @(posedge clk) begin
    if (valid) odd <= PPC == 1 && !odd;
    if (rst) odd <= 1'b0;
    {odd_1, pixels_1} <= {odd, around[PIXEL+:PPC*PIXEL]};
  end

  genvar each;
  generate
    for (each = 0; each < 2 * PAIRS; each = each + 1) begin : g_smooth
      localparam AT = each / 2 * 2 * PIXEL + (1 + each % 2) * BITS;

      wire [BITS+1:0] left = {2'b00, around[AT+:BITS]};
      wire [BITS+1:0] right = {2'b00, around[AT+2*PIXEL+:BITS]};
      reg [BITS+1:0] sum_1;
      wire unused_fraction = &sum_1;

      always @(posedge clk)
        if (!odd)
          sum_1 <= left + right + {1'b0, around[AT+PIXEL+:BITS], 1'b0} + {{BITS{1'b0}}, 2'd2};

      assign smoothed_1[each*BITS+:BITS] = sum_1[2+:BITS];
    end

    for (each = 0; each < PPC; each = each + 1) begin : g_lane
      wire [BITS-1:0] chroma = odd_1 ? smoothed_1[BITS+:BITS] : smoothed_1[each*BITS+:BITS];
      reg [PIXEL-1:0] pixel_2;

      always @(posedge clk) begin
        pixel_2 <= pixels_1[each*PIXEL+:PIXEL];
        if (halve) pixel_2[BITS+:2*BITS] <= {{BITS{1'b0}}, chroma};
      end

      assign m_pixels[each*PIXEL+:PIXEL] = pixel_2;
    end
  endgenerate
endmodule

`default_nettype wire
