`timescale 1ns / 1ps
`default_nettype none

// Between frames, turns each blob into a lamp: its centre, its match in the last frame, its fit.
// Then it carries over the lamps that have vanished, since an LED may soon be lit again.
module ug_veil_tracker #(
    parameter [3:0] LAMPS       = 12,
    parameter       AREA_BITS   = 22,
    parameter       MOMENT_BITS = 29,
    parameter       PLACE_BITS  = 13
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   start,
    output wire                   done,
    input  wire [            2:0] hold,
    // The blobs
    input  wire [            3:0] blobs,
    output reg  [            3:0] blob,
    input  wire [  AREA_BITS-1:0] blob_area,
    input  wire [MOMENT_BITS-1:0] blob_x,
    input  wire [MOMENT_BITS-1:0] blob_y,
    // The last frame's lamps
    input  wire [            3:0] old_count,
    output wire [            3:0] old,
    input  wire [ PLACE_BITS-1:0] old_x,
    input  wire [ PLACE_BITS-1:0] old_y,
    input  wire [           15:0] old_speeds,
    input  wire [            3:0] old_slope,
    input  wire [           35:0] old_powers,
    input  wire [            2:0] old_missed,
    // The fit
    output wire                   fit,
    output wire [ PLACE_BITS-1:0] centre_x,
    output wire [ PLACE_BITS-1:0] centre_y,
    output wire [            3:0] favoured_slope,
    input  wire                   fitted,
    input  wire [            3:0] fitted_slope,
    input  wire [           35:0] fitted_powers,
    // The new lamps
    input  wire [            3:0] new_count,
    output reg                    append,
    output reg  [ PLACE_BITS-1:0] x,
    output reg  [ PLACE_BITS-1:0] y,
    output reg  [           15:0] speeds,
    output reg  [            3:0] slope,
    output wire [           35:0] powers,
    output reg  [            2:0] missed
);
  localparam [2:0] IDLE = 0,
      NEXT_BLOB = 1, LOCATE = 2, FITTING = 3, NEXT_OLD = 4, CARRY = 5, FINISH = 6;

  reg [2:0] state;
  reg [3:0] carried;
  wire located, matched, steadied;
  wire [3:0] nearest;
  wire [15:0] measured_speeds, seen_again;
  wire carrying = state == NEXT_OLD || state == CARRY;

  assign done           = state == FINISH;
  assign old            = carrying ? carried : nearest;
  assign favoured_slope = matched ? old_slope : 4'd0;

  ug_veil_centre #(
      .AREA_BITS  (AREA_BITS),
      .MOMENT_BITS(MOMENT_BITS),
      .PLACE_BITS (PLACE_BITS)
  ) centre (
      .clk  (clk),
      .rst  (rst),
      .start(state == LOCATE),
      .area (blob_area),
      .sum_x(blob_x),
      .sum_y(blob_y),
      .done (located),
      .x    (centre_x),
      .y    (centre_y)
  );

  ug_veil_match #(
      .PLACE_BITS(PLACE_BITS)
  ) match (
      .clk       (clk),
      .rst       (rst),
      .restart   (start),
      .start     (located),
      .x         (centre_x),
      .y         (centre_y),
      .lamps     (old_count),
      .lamp      (nearest),
      .old_x     (old_x),
      .old_y     (old_y),
      .done      (fit),
      .matched   (matched),
      .speed_x   (measured_speeds[7:0]),
      .speed_y   (measured_speeds[15:8]),
      .seen_again(seen_again)
  );

  ug_delay #(
      .WIDTH (1),
      .CLOCKS(2)
  ) steadying (
      .clk  (clk),
      .rst  (rst),
      .early(fitted),
      .late (steadied)
  );

  // A power rises at once and falls slowly: trust makes up for too much, but not for too little.
  genvar colour;
  generate
    for (colour = 0; colour < 3; colour = colour + 1) begin : g_colour
      wire [11:0] was = old_powers[colour*12+:12], measured = fitted_powers[colour*12+:12];
      reg [12:0] change;
      reg [11:0] power;
      wire unused_fraction = &change[1:0];

      always @(posedge clk) begin
        change <= {1'b0, measured} - {1'b0, was};
        power <= carrying ? was :
            favoured_slope == fitted_slope && change[12] ? was + {1'b1, change[12:2]} : measured;
      end

      assign powers[colour*12+:12] = power;
    end
  endgenerate

  function [PLACE_BITS-1:0] moved(input [PLACE_BITS-1:0] place, input [7:0] speed);
    moved = place + {{PLACE_BITS - 8{speed[7]}}, speed};
  endfunction

  always @(posedge clk) begin
    if (carrying) begin
      {x, y}                  <= {moved(old_x, old_speeds[7:0]), moved(old_y, old_speeds[15:8])};
      {speeds, slope, missed} <= {old_speeds, old_slope, old_missed + 1'b1};
    end else
      {x, y, speeds, slope, missed} <= {centre_x, centre_y, measured_speeds, fitted_slope, 3'd0};

    append <= 1'b0;
    case (state)
      IDLE:      if (start) {state, blob, carried} <= {NEXT_BLOB, 8'd0};
      // No lamp at all means no veil.
      NEXT_BLOB: state <= blobs == 0 ? FINISH : blob == blobs ? NEXT_OLD : LOCATE;
      LOCATE:    state <= FITTING;
      FITTING:   if (steadied) {state, blob, append} <= {NEXT_BLOB, blob + 1'b1, 1'b1};
      NEXT_OLD:  state <= carried == old_count ? FINISH : CARRY;
      CARRY: begin
        append           <= !seen_again[carried] && old_missed < hold && new_count != LAMPS;
        {state, carried} <= {NEXT_OLD, carried + 1'b1};
      end
      default:   state <= IDLE;
    endcase
    if (rst) {state, append} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
