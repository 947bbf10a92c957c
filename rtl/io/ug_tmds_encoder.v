`timescale 1ns / 1ps
`default_nettype none

// One channel of DVI's TMDS code, with a latency of three clocks. Bit 0 of a symbol is sent first.
// It needs no reset: each blanking clears its only state.
module ug_tmds_encoder (
    input  wire       clk,
    input  wire       active,
    input  wire [7:0] data,
    input  wire [1:0] control,  // sent while not `active`
    output reg  [9:0] symbol
);
  function [3:0] ones(input [7:0] bits);
    integer place;
    begin
      ones = 0;
      for (place = 0; place < 8; place = place + 1) ones = ones + {3'b0, bits[place]};
    end
  endfunction

  // Chains the bits by XOR or by XNOR, whichever gives fewer transitions. Bit 8 is set for XOR.
  function [8:0] smoothed(input [7:0] bits);
    integer place;
    begin
      smoothed = {{ones(bits), !bits[0]} <= {4'd4, 1'b0}, bits};
      for (place = 1; place < 8; place = place + 1) begin
        smoothed[place] = smoothed[place-1] ^ bits[place] ^ !smoothed[8];
      end
    end
  endfunction

  reg [1:0] was_active;
  reg [3:0] controls;
  reg [8:0] chained, word;
  // Both are half of ones less zeros, in two's complement: in `word[7:0]`, and in the line so far.
  reg [3:0] excess, disparity;

  wire invert = disparity == 0 || excess == 0 ? !word[8] : disparity[3] == excess[3];
  wire [3:0] step = invert ? {3'b0, word[8]} - excess : excess - {3'b0, !word[8]};

  always @(posedge clk) begin
    was_active <= {was_active[0], active};
    controls   <= {controls[1:0], control};
    chained    <= smoothed(data);
    word       <= chained;
    excess     <= ones(chained[7:0]) - 4'd4;

    if (was_active[1]) begin
      symbol    <= {invert, word[8], word[7:0] ^ {8{invert}}};
      disparity <= disparity + step;
    end else begin
      case (controls[3:2])
        2'b00: symbol <= 10'b1101010100;
        2'b01: symbol <= 10'b0010101011;
        2'b10: symbol <= 10'b0101010100;
        2'b11: symbol <= 10'b1010101011;
      endcase
      disparity <= 0;
    end
  end
endmodule

`default_nettype wire
