module multiply #(parameter GAIN = 1) (input [9:0] pixel, output [9:0] product);
  assign product = pixel * GAIN > 1023 ? 1023 : pixel * GAIN;
endmodule
