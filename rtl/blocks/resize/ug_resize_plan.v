`timescale 1ns / 1ps
`default_nettype none

// From the two sizes to the distance between outputs along each side, and the factor that turns a
// sum over an area into its mean. One divider does all four, and only when a setting has changed.
module ug_resize_plan #(
    parameter SIDE_BITS = 11,
    parameter STEP_BITS = SIDE_BITS + 22  // leave as it is
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 load,
    input  wire                 bypass,
    input  wire                 by_area,
    input  wire                 blending,
    input  wire [SIDE_BITS-1:0] from_width,
    input  wire [SIDE_BITS-1:0] from_height,
    input  wire [         13:0] width,
    input  wire [         13:0] height,
    output wire                 busy,
    output wire                 planning,     // the results are changing
    output reg  [STEP_BITS-1:0] step_x,       // with 26 fraction bits, rounded up
    output reg  [STEP_BITS-1:0] step_y,
    output reg                  summing_x,    // the side shrinks, by area
    output reg                  summing_y,
    output reg  [          3:0] shift_x,      // the mean is (sum >> both shifts) * gain
    output reg  [          3:0] shift_y,
    output reg  [         16:0] gain          // Q1.16
);
  localparam WIDE = SIDE_BITS + 26 > 35 ? SIDE_BITS + 26 : 35;
  localparam [2:0] READY = 0, STEP = 1, SHIFT = 2, GAIN = 3, SETTLE = 4;
  localparam [16:0] UNITY = 1 << 16;

  wire [2*SIDE_BITS+29:0] settings = {by_area, blending, from_width, from_height, width, height};
  reg [2*SIDE_BITS+29:0] known;
  reg loaded, changed, start, down, summing;
  reg [2:0] state;
  reg [3:0] count;
  reg [STEP_BITS-1:8] length;  // of an area, halved until it is under 2
  reg [WIDE-1:0] numerator;
  reg [18:0] denominator;
  wire [WIDE-1:0] quotient;
  wire divided;

  // Dividing one less, and adding one, rounds up.
  wire [SIDE_BITS-1:0] from_less_one = (down ? from_height : from_width) - 1'b1;
  wire [STEP_BITS-1:0] step = quotient[STEP_BITS-1:0] + 1'b1;
  wire unused = &quotient;

  assign planning = state != READY;
  assign busy     = !bypass && (loaded || changed || planning);

  always @* begin
    numerator = 0;
    if (state == STEP) numerator[SIDE_BITS+25:0] = {from_less_one, {26{1'b1}}};
    else numerator[34:0] = {gain, 18'd0};
  end

  ug_divider #(
      .NUMERATOR_BITS  (WIDE),
      .DENOMINATOR_BITS(19)
  ) divider (
      .clk        (clk),
      .rst        (rst),
      .start      (start),
      .numerator  (numerator),
      .denominator(denominator),
      .quotient   (quotient),
      .done       (divided)
  );

  always @(posedge clk) begin
    {loaded, changed, known, start} <= {load, known != settings, settings, 1'b0};
    denominator                     <= state == STEP ? {5'd0, down ? height : width} : length[26:8];
    count                           <= count + 1'b1;
    case (state)
      STEP:
      if (divided) begin
        if (down) step_y <= step;
        else step_x <= step;
        {state, count, length} <= {SHIFT, 4'd0, step[STEP_BITS-1:8]};
        summing                <= by_area && step >> 26 != 0;
      end
      SHIFT:
      if (summing && length >> 19 != 0) length <= length >> 1;
      else begin
        if (down) {summing_y, shift_y} <= {summing, count};
        else {summing_x, shift_x} <= {summing, count};
        {state, start} <= {GAIN, 1'b1};
      end
      GAIN:
      if (divided) begin
        if (summing) gain <= quotient[16:0];
        {state, start, down, count} <= {down ? SETTLE : STEP, !down, 1'b1, 4'd0};
      end
      SETTLE:  if (&count) state <= READY;  // the lanes have found their first positions
      default: if (changed) {state, start, down, gain} <= {STEP, 2'b10, UNITY};
    endcase
    if (rst || bypass) begin
      {state, start, changed, known, gain}     <= {READY, {2 * SIDE_BITS + 32{1'b0}}, UNITY};
      {summing_x, summing_y, shift_x, shift_y} <= 0;
    end
    if (rst) loaded <= 1'b1;
  end
endmodule

`default_nettype wire
