`timescale 1ns / 1ps
`default_nettype none

// Resizes down the frame. Latency 6. A column has three guard bits, and is up to twice as large as
// its mean if it is a sum. Without `read`, the last beat goes through again.
//
// For each sample the RAM holds the sum so far, or else the two newest lines.
module ug_resize_down #(
    parameter BITS       = 10,
    parameter SAMPLES    = 3,
    parameter RATIO_BITS = 7,
    parameter MAX_BEATS  = 1920
) (
    input  wire                         clk,
    input  wire                         rst,
    input  wire                         summing,
    input  wire [                  3:0] shift,
    input  wire                         read,
    input  wire                         take,        // the beat is new, and not `replayed`
    input  wire [$clog2(MAX_BEATS)-1:0] x,
    input  wire [     SAMPLES*BITS-1:0] s_data,
    input  wire                         first_line,
    input  wire                         replayed,
    input  wire                         gives,       // this line finishes an output
    input  wire [                 13:0] back,
    output wire                         writing,     // some beat has yet to reach the RAM
    output wire [ SAMPLES*(BITS+4)-1:0] columns
);
  localparam X_BITS = $clog2(MAX_BEATS);
  localparam SUM = BITS + 3 + RATIO_BITS;
  localparam WORD = RATIO_BITS > BITS ? SUM : 2 * BITS + 3;

  reg [5:1] writes;
  reg [4:1] giving;
  reg [5*X_BITS-1:0] places;
  reg first_1, replayed_1, replayed_2;
  reg [13:0] back_1, back_2;
  reg [SAMPLES*BITS-1:0] samples_1;
  wire [SAMPLES*WORD-1:0] words_1, words_5;

  assign writing = |writes;

  always @(posedge clk) begin
    writes <= rst ? 5'd0 : {writes[4:1], take};
    {giving, places} <= {giving[3:1], gives, places[0+:4*X_BITS], x};
    {first_1, replayed_2, replayed_1, back_2, back_1} <= {
      first_line, replayed_1, replayed, back_1, back
    };
    if (take) samples_1 <= s_data;
  end

  ug_ram #(
      .WIDTH(SAMPLES * WORD),
      .DEPTH(MAX_BEATS)
  ) line (
      .clk          (clk),
      .write        (writes[5]),
      .write_address(places[4*X_BITS+:X_BITS]),
      .write_data   (words_5),
      .read         (read),
      .read_address (x),
      .read_data    (words_1)
  );

  genvar each;
  generate
    for (each = 0; each < SAMPLES; each = each + 1) begin : g_sample
      reg [WORD-1:0] word_2, base_3, base_4, word_5;
      reg [BITS-1:0] sample_2;
      wire [BITS-1:0] newer = replayed_2 ? word_2[3+:BITS] : sample_2;
      wire [BITS-1:0] older = replayed_2 ? word_2[BITS+3+:BITS] : word_2[3+:BITS];
      reg signed [BITS:0] change_3;
      reg signed [14:0] back_3;
      reg signed [BITS+14:0] part_4;
      reg [SUM-1:0] value_5;
      wire [SUM:0] shifted = {1'b0, value_5} >> shift;
      reg [BITS+3:0] column_6;
      wire unused = &{part_4, shifted};

      // What is left of this line once the output has had its part.
      wire [WORD-1:0] rest = {{WORD - BITS - 3{1'b0}}, part_4[11+:BITS+3]};

      always @(posedge clk) begin
        word_2   <= first_1 ? {WORD{1'b0}} : words_1[each*WORD+:WORD];
        sample_2 <= samples_1[each*BITS+:BITS];

        base_3   <= 0;
        if (summing) base_3[SUM-1:0] <= word_2[SUM-1:0] + {{RATIO_BITS{1'b0}}, sample_2, 3'd0};
        else base_3[3+:2*BITS] <= {older, newer};
        change_3 <= {1'b0, newer} - {1'b0, summing ? {BITS{1'b0}} : older};
        back_3   <= {1'b0, back_2};

        base_4   <= base_3;
        part_4   <= change_3 * back_3 + 1024;

        word_5   <= summing && giving[4] ? rest : base_4;
        value_5  <= base_4[SUM-1:0] - rest[SUM-1:0];

        column_6 <= {summing && shifted[BITS+3], shifted[BITS+2:0]};
      end

      assign words_5[each*WORD+:WORD]       = word_5;
      assign columns[each*(BITS+4)+:BITS+4] = column_6;
    end
  endgenerate
endmodule

`default_nettype wire
