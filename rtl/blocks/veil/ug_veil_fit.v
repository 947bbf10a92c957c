`timescale 1ns / 1ps
`default_nettype none

// Fits a halo to one lamp, in eight passes of the survey: one for its surround, five for the slopes
// in its leading colour, and two for the other colours. The inputs hold from `start` until `done`.
module ug_veil_fit #(
    parameter CELL_BITS  = 7,
    parameter AREA_BITS  = 22,
    parameter PLACE_BITS = CELL_BITS + 6  // leave as it is
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  start,
    input  wire [ AREA_BITS-1:0] area,
    input  wire [PLACE_BITS-1:0] x,
    input  wire [PLACE_BITS-1:0] y,
    input  wire [           3:0] favoured_slope,
    input  wire [ CELL_BITS-1:0] last_column,
    input  wire [ CELL_BITS-1:0] last_row,
    output wire [ CELL_BITS-1:0] map_column,
    output wire [ CELL_BITS-1:0] map_row,
    input  wire [          29:0] floors,
    output reg                   done,
    output reg  [           3:0] slope,           // in quarters
    output reg  [          35:0] powers
);
  localparam [2:0] SURROUND = 0, FIRST_SLOPE = 1, LAST_SLOPE = 5, LAST_COLOUR = 7;
  localparam [3:0] FLATTEST = 8, USUAL = 10;
  localparam [10:0] LOG2_PI = 106;
  localparam signed [13:0] LOYALTY = 8, SAME_COLOUR = 8, FAINT_EDGE = 448, SIXTEENTHS = 256;
  localparam signed [13:0] ODDNESS = 6, NO_HALO = 128;

  // The distances of the first ring and of the clipped core's edge.
  reg [AREA_BITS-1:0] widened;
  reg [10:0] ring, core_edge;
  reg [2:0] stride;
  wire [10:0] log_area;
  wire has_ring;

  ug_log2 #(
      .BITS(AREA_BITS)
  ) of_area (
      .clk  (clk),
      .value(widened),
      .level(log_area)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(3)
  ) to_ring (
      .clk  (clk),
      .rst  (rst),
      .early(start),
      .late (has_ring)
  );

  always @(posedge clk) begin
    widened <= area + {{AREA_BITS - 11{1'b0}}, start, 10'd0};
    if (has_ring) ring <= log_area;
    core_edge <= log_area - LOG2_PI;
    stride    <= |area[AREA_BITS-1:14] ? 3'd4 : |area[13:12] ? 3'd2 : 3'd1;
  end

  reg launch;
  reg [2:0] pass;
  reg [1:0] colour;
  wire valid, on_rim, surveyed, enveloped, crowded;
  wire [10:0] distance, by_drop, by_edge;
  wire [9:0] scene;
  wire [5:0] doubt;
  wire [1:0] lead;
  wire [11:0] least, ring_falloff, edge_falloff;

  ug_veil_survey #(
      .CELL_BITS(CELL_BITS)
  ) survey (
      .clk        (clk),
      .rst        (rst),
      .start      (launch),
      .x          (x),
      .y          (y),
      .stride     (stride),
      .last_column(last_column),
      .last_row   (last_row),
      .map_column (map_column),
      .map_row    (map_row),
      .valid      (valid),
      .distance   (distance),
      .on_rim     (on_rim),
      .done       (surveyed)
  );

  ug_veil_surround surround (
      .clk     (clk),
      .restart (start),
      .valid   (valid),
      .distance(distance),
      .on_rim  (on_rim && pass == SURROUND),
      .floors  (floors),
      .ring    (ring),
      .lead    (lead),
      .doubt   (doubt),
      .crowded (crowded),
      .colour  (colour),
      .by_drop (by_drop),
      .by_edge (by_edge),
      .scene   (scene)
  );

  ug_veil_envelope envelope (
      .clk         (clk),
      .rst         (rst),
      .restart     (launch),
      .valid       (valid),
      .last        (surveyed),
      .distance    (distance),
      .floor       (colour[1] ? floors[29:20] : colour[0] ? floors[19:10] : floors[9:0]),
      .slope       (slope),
      .scene       (scene),
      .ring        (ring),
      .by_drop     (by_drop),
      .core_edge   (core_edge),
      .by_edge     (by_edge),
      .done        (enveloped),
      .power       (least),
      .ring_falloff(ring_falloff),
      .edge_falloff(edge_falloff)
  );

  reg [6:1] after;  // bit n is set n clocks after the envelope is known
  reg [3:0] best_slope;
  reg [11:0] leading, chosen;
  reg signed [13:0] bias, at_ring, at_edge, score, best_score, faint, gap, lift, power;
  wire signed [13:0] oddness = slope >= USUAL ? 14'sd0 : slope[0] ? ODDNESS : 2 * ODDNESS;
  wire takes_leading = pass == LAST_SLOPE || (gap >= -SAME_COLOUR && gap <= SAME_COLOUR);
  reg is_lamp;
  wire [11:0] positive = power < 0 || !is_lamp ? 12'd0 : power[11:0];

  always @(posedge clk) begin
    after   <= {after[5:1], enveloped};
    bias    <= (slope == favoured_slope ? LOYALTY : 14'sd0) - oddness;
    at_ring <= {2'b00, least} - {2'b00, ring_falloff};
    at_edge <= {2'b00, least} - {2'b00, edge_falloff};
    score   <= at_ring + bias;
    if (after[2] && pass <= LAST_SLOPE && (pass <= FIRST_SLOPE || score >= best_score)) begin
      {best_score, best_slope, leading} <= {score, slope, least};
      // A glow that is faint at the core's edge belongs to a bright surface, and not to a lamp.
      faint                             <= FAINT_EDGE - at_edge;
    end

    gap <= {2'b00, least} - {2'b00, leading};
    chosen <= takes_leading ? leading : least;
    lift <= SIXTEENTHS - {8'd0, doubt} - (faint < 0 ? 14'sd0 : faint <<< 1);
    // A small spot among bright things is a glint or a road marking.
    is_lamp <= faint < NO_HALO && !(crowded && area[AREA_BITS-1:9] == 0);
    power <= {2'b00, chosen} + lift;

    {launch, done} <= {start || (after[6] && pass != LAST_COLOUR), after[6] && pass == LAST_COLOUR};
    if (after[6]) begin
      pass <= pass + 1'b1;
      if (pass == SURROUND) {slope, colour} <= {FLATTEST, lead};
      else if (pass < LAST_SLOPE) slope <= slope + 1'b1;
      else begin
        {slope, colour} <= {best_slope, colour[0], colour == 0};
        case (colour)
          2'd0: powers[11:0] <= positive;
          2'd1: powers[23:12] <= positive;
          default: powers[35:24] <= positive;
        endcase
      end
    end
    if (rst) {after, launch, done, pass} <= 0;
  end
endmodule

`default_nettype wire
