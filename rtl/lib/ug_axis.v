`timescale 1ns / 1ps
`default_nettype none

// Where a beat's pixels lie along a line, or a line down the frame, on a scale that runs from 0 to
// `span` whatever the size. Latency 1.
//
//   position(i) = i * ((span << 14) / size) >> 14
//
// It is `busy` for one clock after a load, and for BITS + 17 if that changed the size or the span.
module ug_axis #(
    parameter BITS     = 10,
    parameter MAX_SIZE = 1920,
    parameter LANES    = 1      // a power of two
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  load,      // only between frames
    input  wire [          15:0] size,
    input  wire [      BITS-1:0] span,
    output reg                   busy,
    input  wire                  advance,   // never while `busy`
    input  wire                  last,      // with `advance`: start again
    output wire [LANES*BITS-1:0] positions
);
  localparam GUARD_BITS = 14;
  localparam FINE_BITS = BITS + GUARD_BITS;
  localparam SIZE_BITS = $clog2(MAX_SIZE + 1);

  reg [SIZE_BITS-1:0] known_size;
  reg [BITS-1:0] known_span;
  reg start, dividing;
  wire divided;
  wire [FINE_BITS-1:0] step;
  wire unused_size = &size;
  wire changed = {size[SIZE_BITS-1:0], span} != {known_size, known_span};

  ug_divider #(
      .NUMERATOR_BITS  (FINE_BITS),
      .DENOMINATOR_BITS(SIZE_BITS)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (start),
      .numerator  ({span, {GUARD_BITS{1'b0}}}),
      .denominator(known_size),
      .quotient   (step),
      .done       (divided)
  );

  reg [FINE_BITS-1:0] first;  // of the next beat's pixels

  always @(posedge clk) begin
    {known_size, known_span} <= {size[SIZE_BITS-1:0], span};
    start                    <= rst || changed;
    dividing                 <= start || (dividing && !divided);
    busy                     <= rst || load || changed || start || (dividing && !divided);
    if (rst || (advance && last)) first <= 0;
    else if (advance) first <= first + (step << $clog2(LANES));
  end

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [FINE_BITS-1:0] steps, offset, fine;
      wire unused_guard = &fine;
      integer place;

      // By shifts, so that no multiplier is spent on it.
      always @* begin
        steps = 0;
        for (place = 0; place <= $clog2(LANES); place = place + 1)
        steps = steps + (step << place & {FINE_BITS{(lane >> place) % 2 == 1}});
      end

      always @(posedge clk) {offset, fine} <= {steps, first + offset};

      assign positions[lane*BITS+:BITS] = fine[FINE_BITS-1-:BITS];
    end
  endgenerate
endmodule

`default_nettype wire
