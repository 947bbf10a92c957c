`timescale 1ns / 1ps
`default_nettype none

// The 11x11 means of a pair of pixels, from the column sums of the seven pairs round it.
// Both cover the middle five pairs, and one pixel of the outer pair on their side. Latency 4.
module ug_bloom_mean (
    input  wire            clk,
    input  wire [7*12-1:0] columns,
    output wire [ 2*8-1:0] means
);
  wire [11:0] outer_left, c1, c2, c3, c4, c5, outer_right;
  reg [12:0] left_1, right_1;
  wire [13:0] four_1 = {1'b0, left_1} + {1'b0, right_1};

  assign {outer_right, c5, c4, c3, c2, c1, outer_left} = columns;

  always @(posedge clk) begin
    left_1  <= {1'b0, c1} + {1'b0, c2};
    right_1 <= {1'b0, c4} + {1'b0, c5};
  end

  genvar odd;
  generate
    for (odd = 0; odd < 2; odd = odd + 1) begin : g_pixel
      reg [13:0] own_1;
      reg [14:0] sum_2, sum_3;
      reg [10:0] extra_3;
      reg [7:0] mean_4;

      // (sum * 542 + 32768) >> 16 with two adders: 542 is 2 * (256 + 16 - 1).
      wire [18:0] times_15 = {sum_2, 4'b0} - {4'b0, sum_2};
      wire [14:0] scaled = sum_3 + {4'b0, extra_3};
      wire unused_fractions = &{times_15[7:0], scaled[5:0]};

      always @(posedge clk) begin
        own_1   <= {1'b0, c3, 1'b0} + {2'b00, odd ? outer_right : outer_left};
        sum_2   <= {four_1, 1'b0} + {1'b0, own_1};
        sum_3   <= sum_2;
        extra_3 <= times_15[18:8];
        mean_4  <= scaled[14:7] + {7'b0, scaled[6]};
      end

      assign means[odd*8+:8] = mean_4;
    end
  endgenerate
endmodule

`default_nettype wire
