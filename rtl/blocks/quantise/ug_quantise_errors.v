`timescale 1ns / 1ps
`default_nettype none

// Floyd and Steinberg's error diffusion, in 256ths of an output code. A pixel's error depends only
// on its fraction, so the loop from one pixel to the next is one narrow sum.
// Suffixes count the clocks since `take`.
module ug_quantise_errors #(
    parameter CHANNELS  = 3,
    parameter MAX_WIDTH = 1920
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  enable,
    input  wire                  take,
    input  wire                  eol,
    input  wire                  eof,
    input  wire [8*CHANNELS-1:0] fractions_2,
    output wire [8*CHANNELS-1:0] diffused_4    // signed: what the neighbours pass to the pixel
);
  localparam X_BITS = $clog2(MAX_WIDTH);

  reg [X_BITS-1:0] x, write_x;
  wire [X_BITS-1:0] next_x = eol ? {X_BITS{1'b0}} : x + 1'b1;
  reg first_line, blank_1;
  reg [4:1] valid, ends;
  wire [8*CHANNELS-1:0] stored_1, errors_4;

  // It reads a pixel ahead. At a line's end, that is the first of the line itself.
  ug_ram #(
      .WIDTH(8 * CHANNELS),
      .DEPTH(MAX_WIDTH)
  ) line (
      .clk          (clk),
      .write        (valid[4]),
      .write_address(write_x),
      .write_data   (errors_4),
      .read         (take),
      .read_address (next_x),
      .read_data    (stored_1)
  );

  always @(posedge clk) begin
    {valid, ends} <= {valid[3:1], take, ends[3:1], take && eol};
    blank_1       <= eof || (first_line && !eol);
    if (take) x <= next_x;
    if (take && eol) first_line <= eof;
    if (valid[4]) write_x <= ends[4] ? {X_BITS{1'b0}} : write_x + 1'b1;
    if (rst) {valid, ends, x, write_x, first_line} <= 1;
  end

  genvar channel;
  generate
    for (channel = 0; channel < CHANNELS; channel = channel + 1) begin : g_channel
      reg [7:0] ahead_2, above, above_left, fraction_3, left, error_4, passed_4;
      reg [11:0] from_above_3;
      wire [11:0] right = ends[2] ? 12'd0 : widened(ahead_2);
      wire [11:0] passed = from_above_3 + (widened(left) << 3) - widened(left);
      wire [7:0] error = fraction_3 + passed[11:4];
      wire unused_sixteenths = &passed;

      always @(posedge clk) begin
        ahead_2 <= blank_1 ? 8'd0 : stored_1[channel*8+:8];

        if (valid[2]) {above_left, above} <= {above, ahead_2};
        if (rst || ends[2]) above_left <= 0;
        if (rst) above <= 0;
        from_above_3 <= ((widened(
            above
        ) + right) << 2) + (widened(
            above
        ) - right) + widened(
            above_left
        ) + 12'd8;
        fraction_3 <= fractions_2[channel*8+:8];

        if (valid[3]) left <= error;
        if (rst || ends[3]) left <= 0;
        error_4  <= error;
        passed_4 <= enable ? passed[11:4] : 8'd0;
      end

      assign errors_4[channel*8+:8]   = error_4;
      assign diffused_4[channel*8+:8] = passed_4;
    end
  endgenerate

  function [11:0] widened(input [7:0] narrow);
    widened = {{4{narrow[7]}}, narrow};
  endfunction
endmodule

`default_nettype wire
