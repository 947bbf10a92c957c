`timescale 1ns / 1ps
`default_nettype none

// Timed video to the symbols of the three TMDS channels, with channel 0 in the low bits.
module ug_dvi_encoder (
    input  wire        clk,
    input  wire        active,
    input  wire        hsync,
    input  wire        vsync,
    input  wire [23:0] pixel,   // G, B, R from the low bits, as in the stream
    output wire [29:0] symbols
);
  ug_tmds_encoder blue (
      .clk    (clk),
      .active (active),
      .data   (pixel[15:8]),
      .control({vsync, hsync}),
      .symbol (symbols[9:0])
  );

  ug_tmds_encoder green (
      .clk    (clk),
      .active (active),
      .data   (pixel[7:0]),
      .control(2'b00),
      .symbol (symbols[19:10])
  );

  ug_tmds_encoder red (
      .clk    (clk),
      .active (active),
      .data   (pixel[23:16]),
      .control(2'b00),
      .symbol (symbols[29:20])
  );
endmodule

`default_nettype wire
