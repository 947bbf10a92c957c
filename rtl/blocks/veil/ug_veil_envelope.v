`timescale 1ns / 1ps
`default_nettype none

// The strongest power law of one slope that stays under a pass of the survey, in one colour.
// Two more points follow the cells: the bounds at the ring and at the core's edge.
module ug_veil_envelope (
    input  wire        clk,
    input  wire        rst,
    input  wire        restart,
    input  wire        valid,
    input  wire        last,
    input  wire [10:0] distance,
    input  wire [ 9:0] floor,
    input  wire [ 3:0] slope,
    input  wire [ 9:0] scene,
    input  wire [10:0] ring,
    input  wire [10:0] by_drop,
    input  wire [10:0] core_edge,
    input  wire [10:0] by_edge,
    output wire        done,          // the rest then hold
    output reg  [11:0] power,
    output reg  [11:0] ring_falloff,
    output reg  [11:0] edge_falloff
);
  localparam [9:0] NEAR_CORE = 640;  // such a floor may lie in the waist between two lamps
  localparam [10:0] NOISE = 8;  // the least of many samples is about this far below their mean

  reg [8:1] after;  // bit n is set n clocks after the last cell
  reg [10:0] distance_1, halo_2, offset;
  reg [9:0] floor_1;
  reg valid_1;
  reg [14:0] product_2;
  reg [11:0] falloff_3, falloff_4, term_5;
  wire [9:0] level_4;
  wire counts_5;
  wire unused_fraction = &product_2[2:0];

  assign done = after[8];

  ug_log2 #(
      .BITS(11)
  ) logarithm (
      .clk  (clk),
      .value(halo_2),
      .level(level_4)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early(after[2] || after[3] || (valid_1 && floor_1 < NEAR_CORE)),
      .late (counts_5)
  );

  always @(posedge clk) begin
    after                  <= rst ? 8'd0 : {after[7:1], last};
    offset                 <= NOISE - {1'b0, scene};
    {valid_1, floor_1}     <= {valid, floor};
    distance_1             <= after[1] ? ring : after[2] ? core_edge : distance;
    halo_2                 <= after[2] ? by_drop : after[3] ? by_edge : {1'b0, floor_1} + offset;
    product_2              <= slope * distance_1;
    {falloff_3, falloff_4} <= {product_2[14:3], falloff_3};
    term_5                 <= falloff_4 + {2'b00, level_4};
    if (after[5]) ring_falloff <= falloff_4;
    if (after[6]) edge_falloff <= falloff_4;
    if (counts_5 && term_5 < power) power <= term_5;
    if (restart) power <= {12{1'b1}};
  end
endmodule

`default_nettype wire
