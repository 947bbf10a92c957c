`timescale 1ns / 1ps
`default_nettype none

// Gives a bad frame a shape that `ug_guard` is sure to repair, whatever size it is set to.
//
// Zeros stretch a bad line beyond the longest that the pipeline takes. If the frame's rest is lost,
// lines of one beat follow until the next frame comes. The guard pads each, so it finishes the
// frame now, and not while the next one is waiting.
module ug_frame_spoiler #(
    parameter WIDTH     = 40,
    parameter MAX_BEATS = 480  // in the pipeline's longest line
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             s_valid,
    output wire             s_ready,
    input  wire [WIDTH-1:0] s_data,
    input  wire             s_sof,
    input  wire             s_eol,
    input  wire             s_bad,    // the last beat of a bad line ...
    input  wire             s_cut,    // ... and of all that is left of its frame
    output reg              m_valid,
    input  wire             m_ready,
    output reg  [WIDTH-1:0] m_data,
    output reg              m_sof,
    output reg              m_eol
);
  localparam COUNT_BITS = $clog2(MAX_BEATS + 1);

  reg [COUNT_BITS-1:0] zeros_left;
  reg stretching, finishing;

  wire advance = !m_valid || m_ready;
  wire take = s_valid && s_ready;

  assign s_ready = advance && !stretching;

  always @(posedge clk) begin
    if (advance) begin
      m_valid    <= s_valid || stretching || finishing;
      m_data     <= take ? s_data : 0;
      m_sof      <= take && s_sof;
      m_eol      <= take ? s_eol && !s_bad : !stretching || zeros_left == 1;
      zeros_left <= stretching ? zeros_left - 1'b1 : MAX_BEATS[COUNT_BITS-1:0];
      stretching <= take ? s_bad : stretching && zeros_left != 1;
    end
    if (take) finishing <= s_cut;
    if (rst) {m_valid, stretching, finishing} <= 3'b0;
  end
endmodule

`default_nettype wire
