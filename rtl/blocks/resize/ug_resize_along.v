`timescale 1ns / 1ps
`default_nettype none

// Resizes along the line, and gathers the lanes' outputs into whole beats. Its controls come with
// the step, and suffixes count the clocks since then.
module ug_resize_along #(
    parameter BITS       = 10,
    parameter PPC        = 4,
    parameter CHANNELS   = 3,
    parameter RATIO_BITS = 7
) (
    input  wire                             clk,
    input  wire                             rst,
    input  wire                             summing,
    input  wire [                      3:0] shift,
    input  wire [                     16:0] gain,
    input  wire                             advance,    // the input's beat is done with
    input  wire                             wraps,      // and so is its line
    input  wire [                  PPC-1:0] fires,
    input  wire [                3*PPC-1:0] sources,
    input  wire [               14*PPC-1:0] backs,
    input  wire [CHANNELS*PPC*(BITS+4)-1:0] columns_6,
    output wire [    CHANNELS*PPC*BITS-1:0] pixels_16   // they hold until the last lane fires again
);
  localparam COLUMN = BITS + 4;
  localparam PLACES = 17 * PPC;

  wire advance_7, wraps_7, wraps_11;
  wire [PPC-1:0] fires_11;
  reg [8*PLACES-1:0] places;
  wire [3*PPC-1:0] sources_8;
  wire [14*PPC-1:0] backs_8;

  ug_delay #(
      .WIDTH (2),
      .CLOCKS(7)
  ) input_marks (
      .clk  (clk),
      .rst  (rst),
      .early({advance, wraps}),
      .late ({advance_7, wraps_7})
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(4)
  ) line_mark (
      .clk  (clk),
      .rst  (rst),
      .early(wraps_7),
      .late (wraps_11)
  );

  ug_delay #(
      .WIDTH (PPC),
      .CLOCKS(11)
  ) lane_marks (
      .clk  (clk),
      .rst  (rst),
      .early(fires),
      .late (fires_11)
  );

  assign {sources_8, backs_8} = places[7*PLACES+:PLACES];

  // A lane that has fired for the beat in hand keeps its value until the last lane fires.
  reg [PPC-1:0] filled;
  reg first_beat;
  wire completes = fires_11[PPC-1];

  always @(posedge clk) begin
    places        <= {places[0+:7*PLACES], sources, backs};
    filled        <= completes ? filled & fires_11 : filled | fires_11;
    filled[PPC-1] <= 1'b0;
    if (completes) first_beat <= 1'b0;
    if (rst || wraps_11) {filled, first_beat} <= 1;
  end

  genvar channel, lane;
  generate
    for (channel = 0; channel < CHANNELS; channel = channel + 1) begin : g_channel
      wire [PPC*COLUMN-1:0] columns;
      wire [PPC*(COLUMN+RATIO_BITS)-1:0] points_11;
      wire [PPC*BITS-1:0] samples;

      for (lane = 0; lane < PPC; lane = lane + 1) begin : g_lane
        assign columns[lane*COLUMN+:COLUMN] = columns_6[(lane*CHANNELS+channel)*COLUMN+:COLUMN];
        assign pixels_16[(lane*CHANNELS+channel)*BITS+:BITS] = samples[lane*BITS+:BITS];
      end

      ug_resize_points #(
          .COLUMN    (COLUMN),
          .PPC       (PPC),
          .RATIO_BITS(RATIO_BITS)
      ) points (
          .clk      (clk),
          .summing  (summing),
          .columns_6(columns),
          .advance_7(advance_7),
          .clear_7  (rst || wraps_7),
          .sources_8(sources_8),
          .backs_8  (backs_8),
          .points_11(points_11)
      );

      ug_resize_means #(
          .BITS      (BITS),
          .PPC       (PPC),
          .RATIO_BITS(RATIO_BITS)
      ) means (
          .clk       (clk),
          .shift     (shift),
          .gain      (gain),
          .points_11 (points_11),
          .fires_11  (fires_11),
          .filled    (filled),
          .from_zero (first_beat || !summing),
          .summing   (summing),
          .samples_16(samples)
      );
    end
  endgenerate
endmodule

`default_nettype wire
