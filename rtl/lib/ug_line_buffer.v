`timescale 1ns / 1ps
`default_nettype none

// Gives a column of 2 * REACH + 1 rows for each beat, one clock later, and after a frame's last
// beat runs REACH more lines by itself. It learns the width from the stream.
//
// Rows go from the top, in the low bits, down. A row outside the frame holds no defined value and
// its `m_inside` bit is low; ug_border fills it in. Rows above the centre keep only their low
// ABOVE_WIDTH bits, which saves RAM when only the centre needs whole pixels.
module ug_line_buffer #(
    parameter WIDTH       = 8,
    parameter ABOVE_WIDTH = WIDTH,
    parameter REACH       = 1,
    parameter MAX_BEATS   = 480     // in a line
) (
    input  wire                         clk,
    input  wire                         rst,
    input  wire                         take,
    input  wire [            WIDTH-1:0] s_data,
    input  wire                         s_eol,
    input  wire                         s_eof,
    input  wire                         room,
    output wire                         issue,     // the next column's centre is in the frame
    output reg  [$clog2(MAX_BEATS)-1:0] x,         // the next column's place in its line
    output reg                          m_valid,   // also before the centre reaches the frame
    output wire [REACH*ABOVE_WIDTH-1:0] m_above,
    output wire [            WIDTH-1:0] m_centre,
    output wire [      REACH*WIDTH-1:0] m_below,
    output reg  [            2*REACH:0] m_inside,
    output reg                          m_eol,
    output reg                          m_eof
);
  localparam X_BITS = $clog2(MAX_BEATS);
  localparam ABOVE_BITS = REACH * ABOVE_WIDTH;
  localparam BELOW_BITS = REACH * WIDTH;

  generate
    if (REACH < 1 || ABOVE_WIDTH > WIDTH) begin : g_check
      ug_error_REACH_must_be_positive_and_ABOVE_WIDTH_at_most_WIDTH illegal ();
    end
  endgenerate

  reg flushing;
  reg [X_BITS-1:0] before_last_x;
  reg at_last_x;
  reg [X_BITS-1:0] m_x;
  reg [2*REACH-1:0] stored;  // which rows of the RAM are in the frame
  reg [WIDTH-1:0] newest;

  wire [2*REACH:0] in_frame = {!flushing, stored};
  wire step = flushing ? room : take;
  wire eol = flushing ? at_last_x : s_eol;
  wire eof = eol && in_frame[REACH] && !in_frame[REACH+1];

  assign issue = step && in_frame[REACH];

  always @(posedge clk) begin
    m_valid <= step;
    if (step) begin
      {m_x, m_inside, m_eol, m_eof, newest} <= {x, in_frame, eol, eof, s_data};
      x                                     <= eol ? {X_BITS{1'b0}} : x + 1'b1;
      at_last_x                             <= x == before_last_x;
      if (eol) stored <= eof ? {2 * REACH{1'b0}} : in_frame[2*REACH:1];
      if (eol) flushing <= flushing ? !eof : s_eof;
    end
    if (take && !s_eol) before_last_x <= x;
    if (rst) begin
      m_valid  <= 1'b0;
      x        <= 0;
      stored   <= 0;
      flushing <= 1'b0;
    end
  end

  // One wide word for each column, moved up a row as it is written back.
  wire [BELOW_BITS-1:0] from_centre;
  wire [ABOVE_BITS+ABOVE_WIDTH-1:0] to_centre = {m_centre[ABOVE_WIDTH-1:0], m_above};
  wire unused_top_row = &to_centre[ABOVE_WIDTH-1:0];

  assign {m_below, m_centre} = {newest, from_centre};

  ug_ram #(
      .WIDTH(BELOW_BITS + ABOVE_BITS),
      .DEPTH(MAX_BEATS)
  ) ram (
      .clk          (clk),
      .write        (m_valid),
      .write_address(m_x),
      .write_data   ({m_below, to_centre[ABOVE_WIDTH+:ABOVE_BITS]}),
      .read         (step),
      .read_address (x),
      .read_data    ({from_centre, m_above})
  );
endmodule

`default_nettype wire
