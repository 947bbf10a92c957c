`timescale 1ns / 1ps
`default_nettype none

// A pixel's level: the place of the leading one of its brightest colour, on the 16-bit scale, and
// the eight bits after it. Latency 5.
module ug_tone_level #(
    parameter BITS     = 10,
    parameter CHANNELS = 3
) (
    input  wire                     clk,
    input  wire [CHANNELS*BITS-1:0] pixel,
    output reg  [             11:0] level
);
  reg [CHANNELS*BITS-1:0] pixel_1;
  wire [BITS-1:0] first_1 = pixel_1[0+:BITS];
  wire [BITS-1:0] middle_1 = pixel_1[CHANNELS/2*BITS+:BITS];
  reg [BITS-1:0] of_two_2, last_2, brightest_3;
  wire [15:0] light_3;
  reg [14:0] light_4;
  reg [3:0] octave_4;
  wire [22:0] aligned_4 = {light_4, 8'b0} >> octave_4;
  wire unused_above = &aligned_4;
  integer place;

  ug_rescale #(
      .FROM(BITS),
      .TO  (16)
  ) to_16_bits (
      .given   (brightest_3),
      .rescaled(light_3)
  );

  always @(posedge clk) begin
    pixel_1     <= pixel;
    of_two_2    <= first_1 > middle_1 ? first_1 : middle_1;
    last_2      <= pixel_1[(CHANNELS-1)*BITS+:BITS];
    brightest_3 <= of_two_2 > last_2 ? of_two_2 : last_2;
    light_4     <= light_3[14:0];
    octave_4    <= 0;
    for (place = 1; place < 16; place = place + 1) if (light_3[place]) octave_4 <= place[3:0];
    level <= {octave_4, aligned_4[7:0]};
  end
endmodule

`default_nettype wire
