`timescale 1ns / 1ps
`default_nettype none

// A block RAM with one write port and one read port, and a read latency of one clock.
// Reading the address that is being written gives no defined value.
module ug_ram #(
    parameter WIDTH = 8,
    parameter DEPTH = 512
) (
    input  wire                     clk,
    input  wire                     write,
    input  wire [$clog2(DEPTH)-1:0] write_address,
    input  wire [        WIDTH-1:0] write_data,
    input  wire                     read,
    input  wire [$clog2(DEPTH)-1:0] read_address,
    output reg  [        WIDTH-1:0] read_data
);
  (* no_rw_check *) reg [WIDTH-1:0] words[0:DEPTH-1];

  always @(posedge clk) begin
    if (read) read_data <= words[read_address];
    if (write) words[write_address] <= write_data;
  end
endmodule

`default_nettype wire
