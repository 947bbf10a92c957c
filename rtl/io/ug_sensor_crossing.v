`timescale 1ns / 1ps
`default_nettype none

// Carries frames from a source that cannot wait into the pipeline's clock, as AXI4-Stream video.
//
// A line with an error keeps its pixels. A frame that overflows the FIFO loses its rest, or all of
// itself if even its first beat finds no room. Both are counted, and spoiled for the guard to flag.
module ug_sensor_crossing #(
    parameter WIDTH     = 40,
    parameter MAX_BEATS = 480,
    parameter DEPTH     = 1024
) (
    input  wire                     s_clk,
    output wire                     s_rst,
    input  wire                     s_valid,
    input  wire [        WIDTH-1:0] s_data,
    input  wire                     s_sof,
    input  wire                     s_eol,
    input  wire                     s_error,        // on any beat of a line
    input  wire                     clk,
    input  wire                     rst,
    output wire [(WIDTH+7)/8*8-1:0] m_axis_tdata,
    output wire                     m_axis_tvalid,
    input  wire                     m_axis_tready,
    output wire                     m_axis_tuser,
    output wire                     m_axis_tlast,
    output wire [             15:0] bad_lines,
    output wire [             15:0] overflows
);
  wire m_rst;
  wire [$clog2(DEPTH):0] used;
  wire [WIDTH-1:0] data;
  wire filled, ready, sof, eol, bad, cut;
  wire [15:0] unused_bad_lines, unused_overflows;
  reg passing;  // this frame has lost nothing
  reg erred;  // earlier in this line

  // The last place is kept for the beat that tells of an overflow.
  wire room = used < DEPTH[$clog2(DEPTH):0] - 1'b1;
  wire offered = s_valid && (s_sof || passing);
  wire in_error = s_error || (erred && !s_sof);
  wire ends_bad_line = s_eol && in_error;

  always @(posedge s_clk) begin
    if (s_valid) erred <= in_error && !s_eol;
    if (offered) passing <= room;
    if (s_rst) {passing, erred} <= 2'b0;
  end

  ug_reset_crossing resets (
      .s_clk(s_clk),
      .s_rst(s_rst),
      .m_clk(clk),
      .rst  (rst),
      .m_rst(m_rst)
  );

  ug_crossing_fifo #(
      .WIDTH(WIDTH + 4),
      .DEPTH(DEPTH)
  ) fifo (
      .s_clk (s_clk),
      .s_rst (s_rst),
      .push  (offered && (room || !s_sof)),
      .tail  ({!room, !room || ends_bad_line, s_eol, s_sof, s_data}),
      .used  (used),
      .m_clk (clk),
      .m_rst (m_rst),
      .pop   (filled && ready),
      .filled(filled),
      .head  ({cut, bad, eol, sof, data})
  );

  ug_frame_spoiler #(
      .WIDTH    (WIDTH),
      .MAX_BEATS(MAX_BEATS)
  ) spoiler (
      .clk    (clk),
      .rst    (m_rst),
      .s_valid(filled),
      .s_ready(ready),
      .s_data (data),
      .s_sof  (sof),
      .s_eol  (eol),
      .s_bad  (bad),
      .s_cut  (cut),
      .m_valid(m_axis_tvalid),
      .m_ready(m_axis_tready),
      .m_data (m_axis_tdata[WIDTH-1:0]),
      .m_sof  (m_axis_tuser),
      .m_eol  (m_axis_tlast)
  );

  generate
    if (WIDTH % 8 != 0) begin : g_padding
      assign m_axis_tdata[(WIDTH+7)/8*8-1:WIDTH] = 0;
    end
  endgenerate

  ug_count_crossing bad_line_count (
      .s_clk  (s_clk),
      .s_rst  (s_rst),
      .s_tick (offered && ends_bad_line),
      .s_count(unused_bad_lines),
      .m_clk  (clk),
      .m_rst  (m_rst),
      .m_count(bad_lines)
  );

  ug_count_crossing overflow_count (
      .s_clk  (s_clk),
      .s_rst  (s_rst),
      .s_tick (offered && !room),
      .s_count(unused_overflows),
      .m_clk  (clk),
      .m_rst  (m_rst),
      .m_count(overflows)
  );
endmodule

`default_nettype wire
