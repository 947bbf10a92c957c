`timescale 1ns / 1ps
`default_nettype none

// The eight nearest pixels of the centre's own colour, from a square of ug_neighbourhood. No clock.
// REACH is 2 for a mosaic, in which only green has its like on the next diagonal, and 1 for mono.
module ug_ring #(
    parameter WIDTH = 8,
    parameter REACH = 2
) (
    input  wire [(2*REACH+1)*(2*REACH+1)*WIDTH-1:0] square,
    input  wire                                     green,
    output wire [                        WIDTH-1:0] centre,
    output wire [                      4*WIDTH-1:0] sides,
    output wire [                      4*WIDTH-1:0] corners
);
  localparam DOWN = WIDTH;
  localparam RIGHT = (2 * REACH + 1) * WIDTH;
  localparam CENTRE = REACH * (DOWN + RIGHT);

  wire unused_colours = &square;

  assign centre = square[CENTRE+:WIDTH];

  genvar way;
  generate
    for (way = 0; way < 4; way = way + 1) begin : g_way
      localparam integer SIGN = way % 2 == 0 ? -1 : 1;
      localparam integer STRAIGHT = SIGN * (way < 2 ? RIGHT : DOWN);
      localparam integer SLANTED = SIGN * (way < 2 ? RIGHT + DOWN : RIGHT - DOWN);

      assign sides[way*WIDTH+:WIDTH] = square[CENTRE+REACH*STRAIGHT+:WIDTH];
      assign corners[way*WIDTH+:WIDTH] = green ? square[CENTRE+SLANTED+:WIDTH] :
          square[CENTRE+REACH*SLANTED+:WIDTH];
    end
  endgenerate
endmodule

`default_nettype wire
