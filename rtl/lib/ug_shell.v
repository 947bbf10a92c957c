`timescale 1ns / 1ps
`default_nettype none

// Back-pressure round a block whose arithmetic never stalls.
//
// Each result that the block starts (`issue`) spends a credit, and gets it back when it leaves the
// FIFO, so there is always a place for it. Full rate needs DEPTH to be at least three more than
// the clocks from `issue` to `result_valid`. The shell also carries the frame's tag across.
module ug_shell #(
    parameter WIDTH = 8,
    parameter DEPTH = 16  // a power of two
) (
    input  wire             clk,
    input  wire             rst,
    // The block's input, less its pixels
    input  wire             s_valid,
    output wire             s_ready,
    input  wire             s_sof,
    input  wire             s_eof,
    input  wire [      3:0] s_tag,
    // To and from the arithmetic
    output wire             take,
    output wire             room,
    input  wire             issue,         // only while there is `room`
    output reg  [      1:0] bayer,         // of the frame in hand, from the clock after `take`
    input  wire             result_valid,
    input  wire [WIDTH-1:0] result,
    input  wire             result_eol,
    input  wire             result_eof,
    input  wire             busy,          // with the last frame: no frame enters, nothing loads
    // The block's output
    output wire             m_valid,
    input  wire             m_ready,
    output wire [WIDTH-1:0] m_data,
    output wire             m_sof,
    output wire             m_eol,
    output wire             m_eof,
    output wire [      3:0] m_tag,
    // Settings
    input  wire             load_idle,
    output wire             load,
    output wire             idle
);
  localparam SPENT_BITS = $clog2(DEPTH) + 1;

  reg [SPENT_BITS-1:0] spent;
  reg first;  // the next result starts a frame
  reg commit;
  reg repaired;
  wire between_frames, gate_ready;
  wire leave = m_valid && m_ready;

  assign room    = !spent[SPENT_BITS-1];
  assign idle    = between_frames && !m_valid && !busy;
  assign s_ready = gate_ready && !busy;

  ug_frame_gate gate (
      .clk      (clk),
      .rst      (rst),
      .s_valid  (s_valid && !busy),
      .s_ready  (gate_ready),
      .s_eof    (s_eof),
      .s_commit (s_tag[0]),
      .load_idle(load_idle),
      .room     (room),
      .done     (result_valid && result_eof),
      .take     (take),
      .load     (load),
      .idle     (between_frames)
  );

  ug_fifo #(
      .WIDTH(WIDTH + 7),
      .DEPTH(DEPTH)
  ) fifo (
      .clk(clk),
      .rst(rst),
      .push(result_valid),
      .tail({
        bayer, repaired && result_eof, commit && first, result_eof, result_eol, first, result
      }),
      .pop(leave),
      .filled(m_valid),
      .head({m_tag, m_eof, m_eol, m_sof, m_data})
  );

  always @(posedge clk) begin
    if (take) {bayer, repaired} <= s_tag[3:1];
    if (take && s_sof) commit <= s_tag[0];
    if (result_valid) first <= result_eof;
    if (issue != leave) spent <= spent + {{SPENT_BITS - 1{leave}}, 1'b1};
    if (rst) begin
      first <= 1'b1;
      spent <= 0;
    end
  end
endmodule

`default_nettype wire
