`timescale 1ns / 1ps
`default_nettype none

// Fills in the items that lie beyond an edge, along a row or down a column. No clock.
//
// `beats` holds SIDE beats, the centre beat, and SIDE more, each of LANES items. `items` is the
// centre beat with REACH items on each side.
module ug_border #(
    parameter WIDTH  = 8,
    parameter LANES  = 1,
    parameter REACH  = 1,
    parameter MIRROR = 0,                           // item -1 reads item 1; otherwise item 0
    parameter SIDE   = (REACH + LANES - 1) / LANES  // leave as it is
) (
    input  wire [(2*SIDE+1)*LANES*WIDTH-1:0] beats,
    input  wire [                  SIDE-1:0] gap_before,  // bit SIDE - 1 is next to the centre
    input  wire [                  SIDE-1:0] gap_after,   // bit 0 is next to the centre
    output wire [ (LANES+2*REACH)*WIDTH-1:0] items
);
  localparam FIRST = SIDE * LANES;
  localparam LAST = FIRST + LANES - 1;

  wire unused_beyond_reach = &beats;

  assign items[REACH*WIDTH+:LANES*WIDTH] = beats[FIRST*WIDTH+:LANES*WIDTH];

  genvar away;
  generate
    for (away = 1; away <= REACH; away = away + 1) begin : g_away
      reg [WIDTH-1:0] low;
      reg [WIDTH-1:0] high;
      integer gap;

      // The gap nearest to the centre is the edge, so it comes last.
      always @* begin
        low  = beats[(FIRST-away)*WIDTH+:WIDTH];
        high = beats[(LAST+away)*WIDTH+:WIDTH];
        for (gap = (away - 1) / LANES; gap >= 0; gap = gap - 1) begin
          if (gap_before[SIDE-1-gap])
            low = beats[(FIRST-gap*LANES+MIRROR*(away-gap*LANES))*WIDTH+:WIDTH];
          if (gap_after[gap]) high = beats[(LAST+gap*LANES-MIRROR*(away-gap*LANES))*WIDTH+:WIDTH];
        end
      end

      assign items[(REACH-away)*WIDTH+:WIDTH]         = low;
      assign items[(REACH+LANES-1+away)*WIDTH+:WIDTH] = high;
    end
  endgenerate
endmodule

`default_nettype wire
