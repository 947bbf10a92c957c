`timescale 1ns / 1ps
`default_nettype none

// The mean logarithm of every other green. `level` holds from `done` until the next frame ends.
module ug_exposure_meter #(
    parameter BITS       = 10,
    parameter PPC        = 4,
    parameter MAX_PIXELS = 1920 * 1080
) (
    input  wire                clk,
    input  wire                rst,
    input  wire                take,
    input  wire [PPC*BITS-1:0] s_data,
    input  wire                s_eol,
    input  wire                s_eof,
    input  wire [         1:0] bayer,
    output wire                done,
    output wire [         9:0] level
);
  // A quarter of the pixels, or a little more where the width is no multiple of four.
  localparam COUNT_BITS = $clog2(MAX_PIXELS / 3 + 1);
  localparam PAIRED = PPC == 8 ? 1 : 0;  // a beat then holds two such greens
  localparam SECOND = PPC == 1 ? 0 : BITS;
  localparam [8:0] PEDESTAL = 8;  // keeps noise near black from weighing on the logarithm

  wire [1:0] site;
  reg [1:0] column;  // of the beat's first pixel, modulo 4
  wire sampled = take && !column[1] && (PPC > 1 || ^site);
  wire [19:0] logarithms_4;
  wire [10:0] both_4 = {1'b0, logarithms_4[9:0]} + {1'b0, logarithms_4[19:10]};
  wire [9+PAIRED:0] mean;
  wire sampled_4, ended_4;
  wire unused = &{s_data, both_4, mean};

  assign level = mean[PAIRED+:10];

  ug_bayer_site #(
      .PPC(PPC)
  ) first_site (
      .clk  (clk),
      .rst  (rst),
      .valid(take),
      .eol  (s_eol),
      .eof  (s_eof),
      .bayer(bayer),
      .site (site)
  );

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(4)
  ) marks (
      .clk  (clk),
      .rst  (rst),
      .early({sampled, take && s_eof}),
      .late ({sampled_4, ended_4})
  );

  always @(posedge clk) begin
    if (take) column <= column + PPC[1:0];
    if (rst || (take && s_eol)) column <= 0;
  end

  genvar each;
  generate
    for (each = 0; each <= PAIRED; each = each + 1) begin : g_green
      wire [9:0] green;
      wire [7:0] limited;
      reg [7:0] limited_1;
      reg [8:0] raised_2;

      ug_rescale #(
          .FROM(BITS),
          .TO  (10)
      ) to_ten_bits (
          .given   (^site ? s_data[4*each*BITS+:BITS] : s_data[4*each*BITS+SECOND+:BITS]),
          .rescaled(green)
      );

      ug_saturate #(
          .WIDE  (10),
          .NARROW(8)
      ) lamp_limit (
          .wide  (green),
          .narrow(limited)
      );

      always @(posedge clk) begin
        limited_1 <= limited;
        raised_2  <= limited_1 + PEDESTAL;
      end

      ug_log2 #(
          .BITS(9)
      ) logarithm (
          .clk  (clk),
          .value(raised_2),
          .level(logarithms_4[each*10+:10])
      );
    end

    if (PAIRED == 0) begin : g_single
      assign logarithms_4[19:10] = 0;
    end
  endgenerate

  ug_mean #(
      .BITS      (10 + PAIRED),
      .COUNT_BITS(COUNT_BITS - PAIRED)
  ) mean_level (
      .clk   (clk),
      .rst   (rst),
      .add   (sampled_4),
      .value (both_4[9+PAIRED:0]),
      .finish(ended_4),
      .done  (done),
      .mean  (mean)
  );
endmodule

`default_nettype wire
