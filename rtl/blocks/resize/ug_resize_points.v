`timescale 1ns / 1ps
`default_nettype none

// Reads one channel of a line between its pixels, at each lane's place. If `summing`, it reads the
// line's running sum, which wraps: the sum over an area is the difference of two such points.
module ug_resize_points #(
    parameter COLUMN     = 14,
    parameter PPC        = 4,
    parameter RATIO_BITS = 7,
    parameter SUM        = COLUMN + RATIO_BITS  // leave as it is
) (
    input  wire                  clk,
    input  wire                  summing,
    input  wire [PPC*COLUMN-1:0] columns_6,
    input  wire                  advance_7,
    input  wire                  clear_7,
    input  wire [     3*PPC-1:0] sources_8,
    input  wire [    14*PPC-1:0] backs_8,
    output wire [   PPC*SUM-1:0] points_11
);
  localparam CHANGE = COLUMN + 1;

  reg [PPC*COLUMN-1:0] columns_7;
  reg [PPC*SUM-1:0] partial, partial_7, bases, bases_8;
  reg [PPC*CHANGE-1:0] changes_8;
  reg [SUM-1:0] running, carried;
  reg [COLUMN-1:0] left;
  wire [(PPC+1)*COLUMN-1:0] with_left = {columns_7, left};
  integer at;

  // The running sum within a beat is split over two clocks: within each half, then across them.
  localparam HALF = PPC > 2 ? PPC / 2 : PPC;

  wire [SUM-1:0] first_half = summing ? partial_7[(HALF-1)*SUM+:SUM] : {SUM{1'b0}};

  always @* begin
    running = 0;
    for (at = 0; at < PPC; at = at + 1) begin
      if (at == HALF || !summing) running = 0;
      running = running + {{RATIO_BITS{1'b0}}, columns_6[at*COLUMN+:COLUMN]};
      partial[at*SUM+:SUM] = running;
      bases[at*SUM+:SUM] = carried + partial_7[at*SUM+:SUM] +
          (at < HALF ? {SUM{1'b0}} : first_half);
    end
  end

  integer pixel;

  always @(posedge clk) begin
    {columns_7, partial_7, bases_8} <= {columns_6, partial, bases};
    for (pixel = 0; pixel < PPC; pixel = pixel + 1)
    changes_8[pixel*CHANGE+:CHANGE] <= {1'b0, with_left[(pixel+1)*COLUMN+:COLUMN]} -
        {1'b0, summing ? {COLUMN{1'b0}} : with_left[pixel*COLUMN+:COLUMN]};
    if (advance_7) {carried, left} <= {bases[(PPC-1)*SUM+:SUM], with_left[PPC*COLUMN+:COLUMN]};
    if (clear_7 || !summing) carried <= 0;
    if (clear_7) left <= 0;
  end

  genvar lane;
  generate
    for (lane = 0; lane < PPC; lane = lane + 1) begin : g_lane
      wire [2:0] source = sources_8[lane*3+:3];
      reg [SUM-1:0] base_9, base_10, point_11;
      reg signed [COLUMN:0] change_9;
      reg signed [14:0] back_9;
      reg signed [COLUMN+14:0] part_10;
      wire unused_fraction = &part_10;
      integer each;

      always @(posedge clk) begin
        {base_9, change_9} <= {bases_8[0+:SUM], changes_8[0+:CHANGE]};
        for (each = 1; each < PPC; each = each + 1)
        if (source == each[2:0])
          {base_9, change_9} <= {bases_8[each*SUM+:SUM], changes_8[each*CHANGE+:CHANGE]};
        back_9   <= {1'b0, backs_8[lane*14+:14]};
        base_10  <= base_9;
        part_10  <= change_9 * back_9 + 8192;
        point_11 <= base_10 - {{RATIO_BITS{part_10[COLUMN+14]}}, part_10[14+:COLUMN]};
      end

      wire unused_source = &source;

      assign points_11[lane*SUM+:SUM] = point_11;
    end
  endgenerate
endmodule

`default_nettype wire
