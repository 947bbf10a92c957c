`timescale 1ns / 1ps
`default_nettype none

// An array of statistics in two banks: a block fills one while software reads the other, and
// `publish` swaps them. Latency 2. It reads 0 from a reset until the first `publish`.
module ug_readout #(
    parameter INDEX_BITS = 6,
    parameter BITS       = 16
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  write,
    input  wire [INDEX_BITS-1:0] write_index,
    input  wire [      BITS-1:0] write_value,
    input  wire                  publish,      // on a later clock than the last write
    input  wire [INDEX_BITS-1:0] index,
    input  wire                  selected,     // a clock after `index`; else the value is 0
    output reg  [      BITS-1:0] value
);
  (* no_rw_check, ram_style = "block" *) reg [BITS-1:0] entries[0:(2<<INDEX_BITS)-1];
  reg [BITS-1:0] stored;
  reg bank, filled, was_filled;

  always @(posedge clk) begin
    stored     <= entries[{bank, index}];
    was_filled <= filled;
    value      <= was_filled && selected ? stored : {BITS{1'b0}};
    if (write) entries[{!bank, write_index}] <= write_value;
    if (publish) {bank, filled} <= {!bank, 1'b1};
    if (rst) {bank, filled, was_filled} <= 3'b000;
  end
endmodule

`default_nettype wire
