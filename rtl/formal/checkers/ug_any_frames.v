`default_nettype none

// The place of the next beat in a run of whole frames, each of any size within the limits.
module ug_any_frames #(
    parameter MIN_BEATS = 2,
    parameter MAX_BEATS = 15,
    parameter MIN_LINES = 1,
    parameter MAX_LINES = 15
) (
    input wire clk,
    input wire rst,
    input wire step,
    output reg [3:0] beats,
    output reg [3:0] lines,
    output reg [3:0] x,
    output reg [3:0] y,
    output wire eol,
    output wire eof
);
  (* anyseq *) wire [3:0] next_beats, next_lines;

  assign eol = x == beats - 4'd1;
  assign eof = eol && y == lines - 4'd1;

  always @(posedge clk) begin
    if (step) {x, y} <= eol ? {4'd0, y + 4'd1} : {x + 4'd1, y};
    if (rst || (step && eof)) {x, y, beats, lines} <= {8'd0, next_beats, next_lines};
  end

  always @* begin
    assume (next_beats >= MIN_BEATS && next_beats <= MAX_BEATS);
    assume (next_lines >= MIN_LINES && next_lines <= MAX_LINES);
    if (!rst) begin
      assert (beats >= MIN_BEATS && beats <= MAX_BEATS && x < beats);
      assert (lines >= MIN_LINES && lines <= MAX_LINES && y < lines);
    end
  end
endmodule

`default_nettype wire
