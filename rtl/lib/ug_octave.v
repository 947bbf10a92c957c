`timescale 1ns / 1ps
`default_nettype none

// Where a value lies on a scale with 2^STEP_BITS equal steps to each octave. Latency 2.
// Values below 2^(STEP_BITS + 1) have a step each.
module ug_octave #(
    parameter BITS        = 10,
    parameter STEP_BITS   = 3,
    parameter OCTAVE_BITS = $clog2(BITS - STEP_BITS + 1)  // or more
) (
    input  wire                             clk,
    input  wire [                 BITS-1:0] value,
    output reg  [OCTAVE_BITS+STEP_BITS-1:0] step,
    output reg  [       BITS-STEP_BITS-2:0] fraction  // of the way to the next step
);
  localparam FRACTION_BITS = BITS - STEP_BITS - 1;

  reg [OCTAVE_BITS-1:0] octave_1, shift_1;
  reg [BITS-2:0] below_top_1;
  wire [BITS+FRACTION_BITS-2:0] aligned = {below_top_1, {FRACTION_BITS{1'b0}}} >> shift_1;
  wire unused_above = &aligned;
  integer above;

  always @(posedge clk) begin
    {octave_1, shift_1} <= 0;
    for (above = 0; above <= FRACTION_BITS; above = above + 1)
    if (value[STEP_BITS+above]) begin
      shift_1  <= above[OCTAVE_BITS-1:0];
      octave_1 <= above[OCTAVE_BITS-1:0] + 1'b1;
    end
    below_top_1      <= value[BITS-2:0];
    {step, fraction} <= {octave_1, aligned[BITS-2:0]};
  end
endmodule

`default_nettype wire
