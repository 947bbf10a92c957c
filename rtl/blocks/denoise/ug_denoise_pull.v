`timescale 1ns / 1ps
`default_nettype none

// The sum of four neighbours' differences from the centre. One within the range counts twice, one
// within twice the range once, and any other is across an edge and does not count.
module ug_denoise_pull #(
    parameter BITS = 10
) (
    input  wire              clk,
    input  wire [  BITS-1:0] centre_1,
    input  wire [4*BITS-1:0] neighbours_1,
    input  wire [  BITS-4:0] range_2,
    output reg  [    BITS:0] pull_5         // in two's complement
);
  wire [4*BITS-1:0] pulls_3;
  reg [BITS-1:0] one_pair_4, other_pair_4;

  genvar each;
  generate
    for (each = 0; each < 4; each = each + 1) begin : g_neighbour
      reg [BITS:0] difference_2;
      reg [BITS-1:0] difference_3;
      reg near_3, counts_3;

      // Twice the magnitude, less one if negative: it compares as the magnitude, with no adder.
      wire negative_2 = difference_2[BITS];
      wire [BITS:0] distance_2 = {difference_2[BITS-1:0] ^ {BITS{negative_2}}, negative_2};

      always @(posedge clk) begin
        difference_2 <= {1'b0, neighbours_1[each*BITS+:BITS]} - {1'b0, centre_1};
        difference_3 <= {negative_2, negative_2, difference_2[BITS-3:0]};
        near_3       <= distance_2 <= {3'b0, range_2, 1'b0};
        counts_3     <= distance_2 <= {2'b0, range_2, 2'b0};
      end

      assign pulls_3[each*BITS+:BITS] = near_3 ? difference_3 << 1 :
          counts_3 ? difference_3 : {BITS{1'b0}};
    end
  endgenerate

  always @(posedge clk) begin
    one_pair_4   <= pulls_3[0+:BITS] + pulls_3[BITS+:BITS];
    other_pair_4 <= pulls_3[2*BITS+:BITS] + pulls_3[3*BITS+:BITS];
    pull_5       <= {one_pair_4[BITS-1], one_pair_4} + {other_pair_4[BITS-1], other_pair_4};
  end
endmodule

`default_nettype wire
