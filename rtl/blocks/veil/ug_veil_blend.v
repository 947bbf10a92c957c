`timescale 1ns / 1ps
`default_nettype none

// Eight times the value that lies `eighths` of the way from one node to another. Latency 2.
// The weights 1, 1, 2 and 4 make eight, and each goes to one node or the other.
module ug_veil_blend (
    input  wire        clk,
    input  wire [ 9:0] from,
    input  wire [ 9:0] to,
    input  wire [ 3:0] eighths,  // 0 to 8
    output reg  [12:0] blended
);
  wire all = eighths[3];
  wire [9:0] spare = all ? to : from, one = all || eighths[0] ? to : from;
  wire [9:0] two = all || eighths[1] ? to : from, four = all || eighths[2] ? to : from;
  reg [10:0] light_1;
  reg [11:0] heavy_1;

  always @(posedge clk) begin
    light_1 <= {1'b0, spare} + {1'b0, one};
    heavy_1 <= {2'b00, two} + {1'b0, four, 1'b0};
    blended <= {2'b00, light_1} + {heavy_1, 1'b0};
  end
endmodule

`default_nettype wire
