`timescale 1ns / 1ps
`default_nettype none

// Walks along one side, and says which outputs each beat of the input finishes. Lane k makes the
// outputs k, k + LANES and so on, and fires when the last input that it needs is in the beat.
module ug_resize_walk #(
    parameter LANES     = 4,
    parameter SIDE_BITS = 11,
    parameter LANE_BITS = $clog2(LANES)  // leave as it is
) (
    input wire clk,
    input wire restart,  // for LANES + 3 clocks after the settings change
    input wire bypass,
    input wire nearest,
    input wire summing,
    input wire [SIDE_BITS+21:0] pitch,  // of the outputs, with 26 fraction bits
    input wire [SIDE_BITS-1:0] from,
    input wire [13:0] to,
    input wire step,
    input wire active,  // else this pass gives no output
    output reg [SIDE_BITS-LANE_BITS-1:0] beat,
    output wire [LANES-1:0] fires,
    output wire [3*LANES-1:0] sources,  // where in the beat each lane's last input is
    output wire [14*LANES-1:0] backs,  // how far before the end of that input its output lies
    output wire more,  // the next step is on the same beat
    output wire closes,  // this step gives the last output
    output wire wraps  // the next step starts afresh
);
  localparam BEAT_BITS = SIDE_BITS - LANE_BITS;
  localparam POSITION = SIDE_BITS + 28;
  localparam [POSITION-1:0] HALF = 1 << 25;

  wire [POSITION-1:0] wide_pitch = {6'd0, pitch};
  wire [POSITION-1:0] stride = wide_pitch << LANE_BITS;
  wire [LANES*POSITION-1:0] starts;
  wire [LANES-1:0] fires_again;
  wire [BEAT_BITS-1:0] next_beat = beat + 1'b1;
  reg [13-LANE_BITS:0] out_beat;  // counted from 2, so that it tells a step ahead
  reg at_end, last_out, closed;
  wire giving = active && !closed;
  wire rewind = restart || (step && wraps);
  wire unused_lanes = &{from, to};

  assign closes = bypass ? at_end : fires[LANES-1] && last_out;
  assign more   = giving && !bypass && !closes && (at_end || |fires_again);
  assign wraps  = at_end && !more;

  always @(posedge clk) begin
    if (step && !more)
      {beat, at_end} <= {next_beat, next_beat + 1'b1 == from[SIDE_BITS-1:LANE_BITS]};
    if (step && fires[LANES-1]) begin
      out_beat <= out_beat + 1'b1;
      last_out <= out_beat == to[13:LANE_BITS];
      closed   <= closes;
    end
    if (rewind) begin
      {beat, at_end, last_out, closed} <= 0;
      out_beat                         <= 2;
    end
  end

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      reg [POSITION-1:0] start, second, ahead;
      reg [POSITION-1:12] position;
      wire [2:0] source = position[26+:3] & (LANES[2:0] - 1'b1);
      wire here = position[POSITION-1:26+LANE_BITS] == {2'b00, beat};
      wire at_edge = !here || (!summing && position[POSITION-1:26] == 0);

      assign starts[lane*POSITION+:POSITION] = start;
      assign fires[lane] = giving && (bypass || here || at_end);
      assign fires_again[lane] = ahead[POSITION-1:26+LANE_BITS] == {2'b00, beat};
      assign sources[lane*3+:3] = bypass ? lane[2:0] : here ? source : LANES[2:0] - 1'b1;
      assign backs[lane*14+:14] = bypass || nearest || at_edge ? 14'd0 : ~position[25:12];

      always @(posedge clk) begin
        if (lane > 0) start <= starts[(lane>0?lane-1 : 0)*POSITION+:POSITION] + wide_pitch;
        else if (nearest) start <= 0;
        else start <= summing ? wide_pitch - 1'b1 : (wide_pitch >> 1) + (HALF - 1'b1);
        second <= start + stride;
        if (step && fires[lane]) {position, ahead} <= {ahead[POSITION-1:12], ahead + stride};
        if (rewind) {position, ahead} <= {start[POSITION-1:12], second};
      end
    end
  endgenerate

  wire unused_last_start = &starts;
endmodule

`default_nettype wire
