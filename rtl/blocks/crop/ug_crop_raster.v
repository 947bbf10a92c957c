`timescale 1ns / 1ps
`default_nettype none

// Says which beats belong to the window. Latency 1.
//
// The output always has the window's size, so no setting can break a later block: where the input
// ends too soon, beats are made up and the frame is marked as repaired. The window's last beat is
// held back until the input's, which alone tells whether the guard repaired the frame.
module ug_crop_raster #(
    parameter PPC = 4
) (
    input wire clk,
    input wire rst,
    input wire bypass,
    input wire [15:0] left,
    input wire [15:0] top,
    input wire [15:0] width,
    input wire [15:0] height,
    input wire take,
    input wire s_eol,
    input wire s_eof,
    input wire room,
    output wire issue,
    output reg padding,  // take no input meanwhile
    output wire padded,  // with the input's last beat: the window reached outside the frame
    output reg finished,  // the window's last beat is being held back
    output reg m_valid,
    output reg m_eol,
    output reg m_eof
);
  localparam SHIFT = $clog2(PPC);
  localparam BEAT_BITS = 16 - SHIFT;

  // Beats and lines dropped so far, and those given so far, counted from 1.
  reg [BEAT_BITS-1:0] dropped_beats, next_beat;
  reg [15:0] dropped_lines, line;
  reg entered;  // one beat of this line is in `recent`
  reg eol, last_line, line_given, input_over, was_padded;

  // A window that starts inside a beat has its first pixels only once the next beat has come.
  wire straddles = left % PPC[15:0] != 0;
  wire at_left = dropped_beats == left[15:SHIFT];
  wire at_top = dropped_lines == top;
  wire wanted_line = at_top && !line_given && !finished;
  wire wanted = wanted_line && at_left && (entered || !straddles);
  wire eof = eol && last_line;
  wire unused_width = &width;

  assign issue = padding ? room : take && (bypass || wanted);

  wire line_is_short = wanted_line && !(wanted && eol);
  wire frame_is_short = !finished && !(wanted && eof);
  wire release_last = (finished || (issue && eof)) && (input_over || (take && s_eof));

  assign padded = !bypass && (was_padded || frame_is_short);

  always @(posedge clk) begin
    last_line <= line == height;
    m_valid   <= bypass ? take : release_last || (issue && !eof);
    if (issue) {m_eof, m_eol} <= bypass ? {s_eof, s_eol} : {eof, eol};

    if (issue) begin
      eol       <= !eol && next_beat == width[15:SHIFT];
      next_beat <= eol ? 2 : next_beat + 1'b1;
      if (eol) begin
        line       <= line + 1'b1;
        line_given <= !padding;
        finished   <= last_line;
        padding    <= padding && input_over;
      end
    end

    if (take) begin
      if (at_left) entered <= 1'b1;
      else dropped_beats <= dropped_beats + 1'b1;
      if (s_eol) begin
        {dropped_beats, entered, line_given} <= 0;
        if (!at_top) dropped_lines <= dropped_lines + 1'b1;
        padding    <= s_eof ? frame_is_short : line_is_short;
        input_over <= s_eof;
        was_padded <= was_padded || line_is_short;
      end
    end

    if (rst || bypass || release_last) begin
      {dropped_beats, dropped_lines}                                        <= 0;
      {entered, eol, line_given, finished, padding, input_over, was_padded} <= 0;
      next_beat                                                             <= 2;
      line                                                                  <= 1;
    end
    if (rst) m_valid <= 1'b0;
  end
endmodule

`default_nettype wire
