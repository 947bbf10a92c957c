`timescale 1ns / 1ps
`default_nettype none

// The mean of the values added since the last `done`, rounded down.
//
// `finish` comes with the last value or after it, and nothing is added until `done`, which follows
// BITS + COUNT_BITS + 2 clocks later. The mean then holds until the next `finish`.
module ug_mean #(
    parameter BITS       = 8,
    parameter COUNT_BITS = 20  // hold the number of values, which is at least one
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            add,
    input  wire [BITS-1:0] value,
    input  wire            finish,
    output wire            done,
    output wire [BITS-1:0] mean
);
  reg [BITS+COUNT_BITS-1:0] sum;
  reg [COUNT_BITS-1:0] count;
  reg complete;
  wire [COUNT_BITS-1:0] unused_zeros;

  always @(posedge clk) begin
    complete <= finish && !rst;
    if (add) {sum, count} <= {sum + {{COUNT_BITS{1'b0}}, value}, count + 1'b1};
    if (rst || done) {sum, count} <= 0;
  end

  ug_divider #(
      .NUMERATOR_BITS  (BITS + COUNT_BITS),
      .DENOMINATOR_BITS(COUNT_BITS)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (complete),
      .numerator  (sum),
      .denominator(count),
      .quotient   ({unused_zeros, mean}),
      .done       (done)
  );
endmodule

`default_nettype wire
