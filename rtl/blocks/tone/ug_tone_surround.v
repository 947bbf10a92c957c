`timescale 1ns / 1ps
`default_nettype none

// The level round a pixel, from a copy of the nodes. Latency 9.
module ug_tone_surround (
    input  wire        clk,
    input  wire        write,
    input  wire [ 5:0] node,     // row, column
    input  wire [11:0] level,
    input  wire        known,    // or else the surround is black
    input  wire [ 9:0] x,
    input  wire [ 9:0] y,
    output wire [11:0] surround
);
  wire [4*4-1:0] addresses;
  reg [4*12-1:0] corners_1;

  genvar memory;
  generate
    for (memory = 0; memory < 4; memory = memory + 1) begin : g_memory
      localparam [1:0] PARITIES = memory;

      (* ram_style = "distributed" *) reg [11:0] levels[0:15];

      always @(posedge clk) begin
        if (write && {node[3], node[0]} == PARITIES) levels[{node[5:4], node[2:1]}] <= level;
        corners_1[memory*12+:12] <= known ? levels[addresses[memory*4+:4]] : 12'd0;
      end
    end
  endgenerate

  ug_mesh #(
      .BITS     (12),
      .NODE_BITS(3)
  ) mesh (
      .clk      (clk),
      .x        (x),
      .y        (y),
      .addresses(addresses),
      .nodes    (corners_1),
      .value    (surround)
  );
endmodule

`default_nettype wire
