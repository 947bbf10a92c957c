`timescale 1ns / 1ps
`default_nettype none

// The control law: from a frame's measures to the next gain, in about 40 clocks.
// The target is a chain of minima and maxima, so one comparator serves them all in turn.
module ug_aec_law (
    input  wire       clk,
    input  wire       rst,
    input  wire       start,            // all inputs hold until `done`
    input  wire [7:0] p02,
    input  wire [7:0] p98,
    input  wire       glaring,
    input  wire       enable,
    input  wire [7:0] manual_gain,
    input  wire [7:0] min_gain,
    input  wire [7:0] max_gain,
    input  wire [7:0] slew,
    input  wire [7:0] highlight_limit,
    input  wire [7:0] shadow_target,
    input  wire [7:0] noise_floor,
    input  wire [7:0] black,
    output wire       done,             // `gain` changes with this clock
    output wire [2:0] state,
    output reg  [7:0] gain
);
  // One bit of `step` for each.
  localparam ASK_SAFE = 0, SAFE = 1, ASK_LIFT = 2, LIFT = 3, GAIN = 4, FLOOR = 5, CEILING = 6;
  localparam FILTER = 7, MOVE = 10;  // the two between find `distance`, then `too_far`

  reg [MOVE:0] step;
  reg [7:0] low, target;
  reg [11:0] smoothed;  // Q2.10
  reg bright, dark;

  wire lifting = dark && !bright && !glaring;
  wire resting = !dark && !bright && !glaring;
  wire [8:0] above_black = {1'b0, p02} - {1'b0, black};

  assign state = glaring ? 3'd4 : {1'b0, bright, dark};  // idle, lift, clamp, both, cut
  assign done  = step[MOVE];

  wire [7:0] level = step[ASK_SAFE] ? p98 : low;
  wire [13:0] quotient;
  wire [7:0] ratio;
  wire divided;
  reg [7:0] denominator;

  ug_divider #(
      .NUMERATOR_BITS  (14),
      .DENOMINATOR_BITS(8)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (step[ASK_SAFE] || step[ASK_LIFT]),
      .numerator  ({step[ASK_SAFE] ? highlight_limit : shadow_target, 6'b0}),
      .denominator(denominator),
      .quotient   (quotient),
      .done       (divided)
  );

  ug_saturate #(
      .WIDE  (14),
      .NARROW(8)
  ) saturate (
      .wide  (quotient),
      .narrow(ratio)
  );

  wire dividing = (step[SAFE] || step[LIFT]) && !divided;
  wire [7:0] bound = step[GAIN] ? gain :
      step[FLOOR] ? min_gain : step[ASK_SAFE] || step[CEILING] ? max_gain : ratio;
  wire lower_to_bound = (step[SAFE] && divided) || (step[LIFT] && divided && lifting) ||
      (step[GAIN] && !lifting) || step[CEILING];
  wire raise_to_bound = (step[GAIN] && (lifting || resting)) || step[FLOOR];
  wire bound_is_lower = bound < target;
  wire [9:0] tripled = {1'b0, target, 1'b0} + {2'b00, target};
  wire [12:0] error = {1'b0, target, 4'b0} - {1'b0, smoothed};
  wire [7:0] goal = smoothed[11:4] + {7'b0, smoothed[3]};
  wire unused_fractions = &{tripled[1:0], error[1:0]};

  reg [8:0] distance;  // signed
  reg too_far;
  wire [7:0] stride = distance[8] ? -slew : slew;

  always @(posedge clk) begin
    if (rst) step <= 0;
    else if (!dividing) step <= {step[MOVE-1:0], start};

    if (start || step != 0) begin
      low    <= above_black[8] ? 8'd0 : above_black[7:0];
      bright <= p98 > highlight_limit;
      dark   <= low <= noise_floor;
      if (step[ASK_SAFE] || step[ASK_LIFT]) denominator <= {level[7:1], level[0] || level == 0};

      if (step[ASK_LIFT] && glaring) target <= tripled[9:2];
      else if (step[ASK_SAFE] || (bound_is_lower ? lower_to_bound : raise_to_bound))
        target <= bound;

      if (step[FILTER] && enable)
        smoothed <= glaring ? {target, 4'b0} : smoothed + {error[12], error[12:2]};

      distance <= {1'b0, goal} - {1'b0, gain};
      too_far  <= (distance[8] ? -distance[7:0] : distance[7:0]) > slew;
      if (step[MOVE]) gain <= !enable ? manual_gain : gain + (too_far ? stride : distance[7:0]);
    end

    if (rst) begin
      gain     <= 8'd64;
      smoothed <= 12'd1024;
    end
  end
endmodule

`default_nettype wire
