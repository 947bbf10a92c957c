`timescale 1ns / 1ps
`default_nettype none

// From the four sites' levels to three gains in Q4.8, of which the least is 1.
module ug_white_balance_law #(
    parameter LEVEL_BITS = 12
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire [           2:0] inertia,
    input  wire                  valid,       // for R, Gr, B and Gb in turn, well apart
    input  wire [           1:0] site,
    input  wire [LEVEL_BITS-1:0] level,
    output wire                  done,
    output reg                   found,       // some frame since the reset had light in every site
    output wire [           7:0] red_stops,
    output wire [           7:0] blue_stops,
    output wire [          11:0] red,
    output wire [          11:0] green,
    output wire [          11:0] blue
);
  localparam [7:0] GREEN = 64;  // its logarithm, which the others are measured from

  reg [LEVEL_BITS-1:0] earlier;
  reg signed [LEVEL_BITS+1:0] unlimited;  // twice the wish
  reg [7:0] wish, red_wish;
  reg blind;
  wire settled;

  wire step = settled && !blind;

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(5)
  ) until_settled (
      .clk  (clk),
      .rst  (rst),
      .early(valid && &site),
      .late (settled)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) until_done (
      .clk  (clk),
      .rst  (rst),
      .early(settled),
      .late (done)
  );

  always @(posedge clk) begin
    if (valid) begin
      earlier   <= level;
      unlimited <= {2'b00, level} - {2'b00, earlier} + {{LEVEL_BITS - 7{1'b0}}, GREEN, 1'b0};
      blind     <= level == 0 || (blind && site != 0);
      if (site == 2) red_wish <= wish;
    end
    wish <= unlimited < 0 ? 8'd0 : unlimited[8:1] | {8{|unlimited[LEVEL_BITS:9]}};
    if (step) found <= 1'b1;
    if (rst) found <= 1'b0;
  end

  ug_follow #(
      .START(GREEN)
  ) follow_red (
      .clk    (clk),
      .rst    (rst),
      .inertia(inertia),
      .wish   (red_wish),
      .step   (step),
      .jump   (!found),
      .value  (red_stops)
  );

  ug_follow #(
      .START(GREEN)
  ) follow_blue (
      .clk    (clk),
      .rst    (rst),
      .inertia(inertia),
      .wish   (wish),
      .step   (step),
      .jump   (!found),
      .value  (blue_stops)
  );

  wire [7:0] lesser = red_stops < blue_stops ? red_stops : blue_stops;
  wire [23:0] stops = {red_stops, GREEN, blue_stops};
  wire [35:0] gains;
  reg [7:0] least;

  always @(posedge clk) least <= lesser < GREEN ? lesser : GREEN;

  assign {red, green, blue} = gains;

  genvar colour;
  generate
    for (colour = 0; colour < 3; colour = colour + 1) begin : g_colour
      reg [7:0] above_least;

      always @(posedge clk) above_least <= stops[colour*8+:8] - least;

      ug_exp2 #(
          .BITS(12)
      ) power (
          .clk  (clk),
          .level({2'b10, above_least}),
          .value(gains[colour*12+:12])
      );
    end
  endgenerate
endmodule

`default_nettype wire
