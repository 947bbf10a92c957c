`timescale 1ns / 1ps
`default_nettype none

// What a row or a column of five pixels says of the green at its red or blue centre.
module ug_edge_demosaic_line #(
    parameter BITS = 10
) (
    input  wire              clk,
    input  wire [5*BITS-1:0] pixels,
    output reg  [  BITS+1:0] roughness_3,
    output reg  [  BITS+2:0] estimate_4    // times 4
);
  wire [BITS-1:0] far_before, green_before, own, green_after, far_after;

  assign {far_after, green_after, own, green_before, far_before} = pixels;

  reg [BITS-1:0] own_1, step_2;
  reg [BITS:0] greens_1, greens_2, greens_3, fars_1, step_1;
  reg [BITS+1:0] bend_2, bend_3;
  reg too_bent_3;

  wire falling_1 = step_1[BITS];
  wire hollow_2 = bend_2[BITS+1];
  wire hollow_3 = bend_3[BITS+1];

  // In ones' complement: each is 1 too low if the bend is hollow.
  wire [BITS+1:0] size_2 = bend_2 ^ {BITS + 2{hollow_2}};
  wire [BITS+1:0] limit_3 = {2'b0, greens_3[BITS:1]} ^ {BITS + 2{hollow_3}};

  always @(posedge clk) begin
    own_1 <= own;
    greens_1 <= {1'b0, green_before} + {1'b0, green_after};
    step_1 <= {1'b0, green_after} - {1'b0, green_before};
    fars_1 <= {1'b0, far_before} + {1'b0, far_after};

    greens_2 <= greens_1;
    step_2 <= (step_1[BITS-1:0] ^ {BITS{falling_1}}) + {{BITS - 1{1'b0}}, falling_1};
    bend_2 <= {1'b0, own_1, 1'b0} - {1'b0, fars_1};

    {greens_3, bend_3} <= {greens_2, bend_2};
    too_bent_3 <= size_2 >= {2'b0, greens_2[BITS:1]};
    roughness_3 <= {2'b0, step_2} + size_2 + {{BITS + 1{1'b0}}, hollow_2};

    estimate_4 <= {1'b0, greens_3, 1'b0} + {hollow_3, too_bent_3 ? limit_3 : bend_3} +
        {{BITS + 2{1'b0}}, too_bent_3 && hollow_3};
  end
endmodule

`default_nettype wire
