`timescale 1ns / 1ps
`default_nettype none

// Moves each node towards the darkest of the tiles round it. The means come slowly, in 8 rows of 8.
module ug_tone_history (
    input  wire        clk,
    input  wire        rst,
    input  wire [ 5:0] inertia,
    input  wire        mean_valid,
    input  wire [11:0] mean,
    output wire        write,
    output reg  [ 5:0] node,        // row, column
    output wire [11:0] level,
    output reg         known,       // all nodes have been written since the reset
    output reg         busy         // from the clock after a mean until its node is written
);
  (* ram_style = "distributed" *) reg [15:0] nodes[0:63];
  reg [11:0] left, pair_1, darkest_2;
  reg [8*12-1:0] row_above;  // of pairs, the oldest at the top
  wire [11:0] above_1 = row_above[7*12+:12];
  reg valid_1;
  reg [15:0] old_2;
  wire [15:0] moved;

  assign level = moved[15:4];

  always @(posedge clk) begin
    valid_1 <= mean_valid;
    if (mean_valid) {left, pair_1} <= {mean, left < mean ? left : mean};
    if (valid_1) row_above <= {row_above[7*12-1:0], pair_1};
    darkest_2 <= node[5:3] != 0 && above_1 < pair_1 ? above_1 : pair_1;
    old_2     <= nodes[node];
    if (write) nodes[node] <= moved;
    if (write) {node, known} <= {node + 1'b1, known || &node};
    busy <= mean_valid || (busy && !write);
    if (rst) {left, node, known, busy} <= {12'hfff, 8'd0};
  end

  ug_blend #(
      .BITS       (16),
      .WEIGHT_BITS(6)
  ) adaptation (
      .clk    (clk),
      .from   ({darkest_2, 4'b0}),
      .to     (old_2),
      .weight (known ? inertia : 6'd0),
      .blended(moved)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(5)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early(mean_valid),
      .late (write)
  );
endmodule

`default_nettype wire
