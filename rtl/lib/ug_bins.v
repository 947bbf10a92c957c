`timescale 1ns / 1ps
`default_nettype none

// Running sums in LUT RAM: each lane adds a value a clock to any bin.
//
// `drain` empties the bin that all lanes then name, and `sum` has what it held three clocks later.
// Nothing else empties a bin, not even a reset.
module ug_bins #(
    parameter BITS     = 8,
    parameter SUM_BITS = 16,  // more than BITS, and enough for all lanes together
    parameter BIN_BITS = 6,
    parameter LANES    = 1
) (
    input  wire                      clk,
    input  wire [         LANES-1:0] add,      // never with `drain`
    input  wire                      drain,
    input  wire [LANES*BIN_BITS-1:0] indices,
    input  wire [    LANES*BITS-1:0] values,
    output reg  [      SUM_BITS-1:0] sum
);
  reg drain_1;
  wire [LANES*SUM_BITS-1:0] shares_2;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      (* ram_style = "distributed" *) reg [SUM_BITS-1:0] sums[0:(1<<BIN_BITS)-1];
      reg [BIN_BITS-1:0] index_1;
      reg [BITS-1:0] value_1;
      reg [SUM_BITS-1:0] share_2;
      wire [SUM_BITS-1:0] kept_1 = drain_1 ? {SUM_BITS{1'b0}} : sums[index_1];

      always @(posedge clk) begin
        index_1       <= indices[lane*BIN_BITS+:BIN_BITS];
        value_1       <= add[lane] ? values[lane*BITS+:BITS] : {BITS{1'b0}};
        sums[index_1] <= kept_1 + {{SUM_BITS - BITS{1'b0}}, value_1};
        share_2       <= sums[index_1];
      end

      assign shares_2[lane*SUM_BITS+:SUM_BITS] = share_2;
    end
  endgenerate

  reg [SUM_BITS-1:0] total_2;
  integer each;

  always @* begin
    total_2 = 0;
    for (each = 0; each < LANES; each = each + 1)
    total_2 = total_2 + shares_2[each*SUM_BITS+:SUM_BITS];
  end

  always @(posedge clk) {drain_1, sum} <= {drain, total_2};
endmodule

`default_nettype wire
