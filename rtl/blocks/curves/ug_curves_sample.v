`timescale 1ns / 1ps
`default_nettype none

// One sample through one curve. Latency 6.
module ug_curves_sample #(
    parameter                BITS = 10,
    parameter [512*BITS-1:0] INIT = 0
) (
    input  wire              clk,
    input  wire              rst,
    input  wire              bypass,
    input  wire              write,
    input  wire [       7:0] write_index,
    input  wire [2*BITS-1:0] write_value,
    input  wire              load,
    input  wire [  BITS-1:0] sample,
    output reg  [  BITS-1:0] curved
);
  localparam FRACTION = BITS - 5;
  localparam SUM = BITS + FRACTION + 2;

  wire [7:0] step_2;
  wire [FRACTION-1:0] fraction_2;
  wire [2*BITS-1:0] segment_3;

  ug_octave #(
      .BITS       (BITS),
      .STEP_BITS  (4),
      .OCTAVE_BITS(4)
  ) octave (
      .clk     (clk),
      .value   (sample),
      .step    (step_2),
      .fraction(fraction_2)
  );

  ug_table #(
      .INDEX_BITS(8),
      .BITS      (2 * BITS),
      .INIT      (INIT)
  ) segments (
      .clk        (clk),
      .rst        (rst),
      .write      (write),
      .write_index(write_index),
      .write_value(write_value),
      .load       (load),
      .indices    (step_2),
      .values     (segment_3)
  );

  reg [5*BITS-1:0] earlier;
  reg [FRACTION-1:0] fraction_3, fraction_4;
  reg signed [BITS-1:0] rise_4;
  reg signed [SUM-1:0] start_4, sum_5;
  wire unused_fraction = &sum_5;

  always @(posedge clk) begin
    earlier <= {earlier[0+:4*BITS], sample};
    {fraction_4, fraction_3} <= {fraction_3, fraction_2};
    rise_4 <= segment_3[BITS+:BITS];
    start_4 <= {2'b00, segment_3[0+:BITS], 1'b1, {FRACTION - 1{1'b0}}};
    sum_5 <= rise_4 * $signed({1'b0, fraction_4}) + start_4;
    curved <= sum_5[SUM-1] ? {BITS{1'b0}} : sum_5[FRACTION+:BITS] | {BITS{sum_5[SUM-2]}};
    if (bypass) curved <= earlier[4*BITS+:BITS];
  end
endmodule

`default_nettype wire
