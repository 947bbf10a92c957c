`timescale 1ns / 1ps
`default_nettype none

// The entrance: turns AXI4-Stream video, however broken, into whole frames of the set size.
//
// A short line or frame is padded by repeating the beat that cut it short. The rest of a long line
// is dropped, as is all that comes outside a frame. A frame whose source falls silent is finished
// with zeros. It also takes each commit: at once if the pipeline is quiet, else at the next start
// of frame, which then carries the commit along.
module ug_guard #(
    parameter WIDTH        = 40,
    parameter BEAT_BITS    = 9,
    parameter LINE_BITS    = 12,
    parameter TIMEOUT_BITS = 32
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [   BEAT_BITS-1:0] beats,           // in a line; at least 2
    input  wire [   LINE_BITS-1:0] lines,
    input  wire [             1:0] bayer,
    input  wire [TIMEOUT_BITS-1:0] timeout,         // the longest silence inside a frame; 0 for any
    input  wire [       WIDTH-1:0] s_axis_tdata,
    input  wire                    s_axis_tvalid,
    output wire                    s_axis_tready,
    input  wire                    s_axis_tuser,
    input  wire                    s_axis_tlast,
    output wire                    m_valid,
    input  wire                    m_ready,
    output reg  [       WIDTH-1:0] m_data,
    output wire                    m_sof,
    output reg                     m_eol,
    output wire                    m_eof,
    output wire [             3:0] m_tag,           // Bayer order (2), repaired, commit
    input  wire                    commit_waiting,
    input  wire                    blocks_idle,
    output wire                    load,            // the guard's own settings
    output wire                    load_idle,       // those of all blocks
    output wire                    idle,
    output reg                     frame_entered,
    output reg                     short_line,
    output reg                     long_line,
    output reg                     short_frame,
    output reg                     timed_out,
    output reg                     stray_data       // once for each run of beats outside a frame
);
  reg held, held_sof, held_eol;
  reg awake;  // the blocks have come out of reset
  reg quiet;
  reg in_frame;
  reg offered;  // a frame's first beat is on offer, so a commit is too late for it
  reg abandoned;  // the beat held is the guard's own, and only there to cut its frame short
  reg commit, damaged, padding, skipping, straying;
  reg [BEAT_BITS-1:0] next_beat;  // counted from 1, as is `line`
  reg [LINE_BITS-1:0] line;
  reg last_line;

  wire between_frames = !in_frame && !offered;
  wire cut_short = in_frame && held_sof;
  wire drop = held && !held_sof && (skipping || !in_frame);
  wire repeat_beat = cut_short || (held_eol && !m_eol);
  wire faulty = cut_short || held_eol != m_eol;
  wire emit = m_valid && m_ready;
  wire overdue;
  wire abandon = overdue && !s_axis_tvalid;

  // Nothing is held only after a clock on which the source was free to send, and did not.
  ug_watchdog #(
      .BITS(TIMEOUT_BITS)
  ) watchdog (
      .clk    (clk),
      .limit  (timeout),
      .waiting(in_frame && !held),
      .expired(overdue)
  );

  assign m_valid       = held && !drop && !(between_frames && commit_waiting);
  assign m_sof         = !in_frame;
  assign m_eof         = m_eol && last_line;
  assign m_tag         = {bayer, m_eof && (damaged || faulty), commit};
  assign s_axis_tready = awake && (!held || drop || (emit && !repeat_beat));

  assign load          = commit_waiting && between_frames && (quiet || (held && held_sof));
  assign load_idle     = commit_waiting && idle;
  assign idle          = between_frames && quiet;

  always @(posedge clk) begin
    if (s_axis_tready) begin
      {held, held_sof, held_eol} <= {s_axis_tvalid, s_axis_tuser, s_axis_tlast};
      m_data                     <= s_axis_tdata;
    end else if (emit && m_sof) begin
      held_sof <= 1'b0;  // a line of one beat: its repeats start no frame
    end else if (emit && m_eof && abandoned) begin
      held <= 1'b0;
    end
    if (emit && m_eof) abandoned <= 1'b0;
    if (abandon) begin
      {held, held_sof, held_eol, abandoned} <= 4'b1101;
      m_data                                <= 0;
    end

    quiet     <= blocks_idle && between_frames;
    awake     <= awake || quiet;
    offered   <= m_valid && m_sof && !m_ready;
    last_line <= line == lines;
    if (load) commit <= !quiet;

    if (held && (held_sof || held_eol)) skipping <= 1'b0;
    if (drop && !skipping) straying <= 1'b1;

    if (emit) begin
      m_eol     <= !m_eol && next_beat == beats;
      next_beat <= m_eol ? 2 : next_beat + 1'b1;
      if (m_eol) line <= last_line ? 1 : line + 1'b1;
      in_frame <= !m_eof;
      commit   <= 1'b0;
      damaged  <= !m_eof && (damaged || faulty);
      padding  <= held_eol && !m_eol;
      skipping <= m_eol && !held_eol && !cut_short;
      straying <= 1'b0;
    end

    frame_entered <= emit && m_eof;
    short_line    <= emit && m_eol && padding && !cut_short;
    long_line     <= emit && m_eol && !held_eol && !cut_short;
    short_frame   <= emit && m_eof && cut_short && !abandoned;
    timed_out     <= abandon;
    stray_data    <= drop && !skipping && !straying;

    if (rst) begin
      {held, awake, quiet, in_frame, offered, m_eol}                             <= 6'b0;
      {abandoned, commit, damaged, skipping, straying}                           <= 5'b0;
      {frame_entered, short_line, long_line, short_frame, timed_out, stray_data} <= 6'b0;
      next_beat                                                                  <= 2;
      line                                                                       <= 1;
    end
  end
endmodule

`default_nettype wire
