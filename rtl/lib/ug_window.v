`timescale 1ns / 1ps
`default_nettype none

// Gives each beat with REACH items from each side of it along the line, borders filled in.
// A beat comes out, with no register, as the last beat that it needs goes in. A line's tail is
// pushed out by the next line, or by idle clocks, so lines need no gap.
module ug_window #(
    parameter WIDTH  = 8,  // of an item
    parameter LANES  = 1,  // items in a beat
    parameter REACH  = 1,
    parameter MIRROR = 0   // item -1 reads item 1; otherwise item 0
) (
    input  wire                             clk,
    input  wire                             rst,
    input  wire                             s_valid,
    input  wire [          LANES*WIDTH-1:0] s_items,
    input  wire                             s_eol,
    input  wire                             s_eof,
    output wire                             m_valid,
    output wire [(LANES+2*REACH)*WIDTH-1:0] m_items,
    output wire                             m_eol,
    output wire                             m_eof
);
  localparam SIDE = (REACH + LANES - 1) / LANES;
  localparam BEAT = LANES * WIDTH;

  // Oldest in the low bits. `gaps` marks each place that no beat of the same line follows.
  reg [2*SIDE*BEAT-1:0] held;
  reg [2*SIDE-1:0] gaps;
  reg [2*SIDE-1:0] held_marks;

  wire [(2*SIDE+1)*BEAT-1:0] beats = {s_items, held};
  wire [(SIDE+1)*2-1 : 0] marks = {s_eof, s_valid, held_marks};
  wire shift = s_valid || gaps[2*SIDE-1];

  assign m_valid = shift && marks[0];
  assign m_eol   = gaps[SIDE];
  assign m_eof   = marks[1];

  always @(posedge clk) begin
    if (shift) begin
      held       <= beats[BEAT+:2*SIDE*BEAT];
      gaps       <= {s_eol || !s_valid, gaps[2*SIDE-1:1]};
      held_marks <= marks[2+:2*SIDE];
    end
    if (rst) begin
      gaps       <= {2 * SIDE{1'b1}};
      held_marks <= 0;
    end
  end

  ug_border #(
      .WIDTH (WIDTH),
      .LANES (LANES),
      .REACH (REACH),
      .MIRROR(MIRROR)
  ) border (
      .beats     (beats),
      .gap_before(gaps[0+:SIDE]),
      .gap_after (gaps[SIDE+:SIDE]),
      .items     (m_items)
  );
endmodule

`default_nettype wire
