`timescale 1ns / 1ps
`default_nettype none

// 64 times the logarithm to base 2, from the leading one and the six bits after it. Latency 2.
// Zero gives 0.
module ug_log2 #(
    parameter BITS = 10
) (
    input  wire                    clk,
    input  wire [        BITS-1:0] value,
    output reg  [$clog2(BITS)+5:0] level
);
  localparam OCTAVE_BITS = $clog2(BITS);

  // round(64 * log2(1 + i / 64)), from i = 63 down
  // verilog_format: off
  localparam [64*8-1:0] FRACTIONS = {
    8'd63, 8'd63, 8'd62, 8'd61, 8'd60, 8'd60, 8'd59, 8'd58,
    8'd57, 8'd56, 8'd56, 8'd55, 8'd54, 8'd53, 8'd52, 8'd52,
    8'd51, 8'd50, 8'd49, 8'd48, 8'd47, 8'd47, 8'd46, 8'd45,
    8'd44, 8'd43, 8'd42, 8'd41, 8'd40, 8'd39, 8'd38, 8'd37,
    8'd36, 8'd35, 8'd35, 8'd34, 8'd32, 8'd31, 8'd30, 8'd29,
    8'd28, 8'd27, 8'd26, 8'd25, 8'd24, 8'd23, 8'd22, 8'd21,
    8'd19, 8'd18, 8'd17, 8'd16, 8'd15, 8'd13, 8'd12, 8'd11,
    8'd10, 8'd8, 8'd7, 8'd6, 8'd4, 8'd3, 8'd1, 8'd0
  };
  // verilog_format: on

  reg [OCTAVE_BITS-1:0] octave;
  reg [BITS-2:0] below_top;
  wire [(1<<OCTAVE_BITS)+5:0]
      padded = {{(1 << OCTAVE_BITS) - BITS + 1{1'b0}}, below_top, 6'b0} >> octave;
  wire unused_above = &padded;
  integer place;

  always @(posedge clk) begin
    octave <= 0;
    for (place = 1; place < BITS; place = place + 1)
    if (value[place]) octave <= place[OCTAVE_BITS-1:0];
    below_top <= value[BITS-2:0];
    level     <= {octave, FRACTIONS[padded[5:0]*8+:6]};
  end
endmodule

`default_nettype wire
