`timescale 1ns / 1ps
// Stand-ins for AMD's cells. They keep the ports, the order of the bits and the cascade, and
// nothing of the real latency or timing.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
module OSERDESE2 #(
    parameter DATA_RATE_OQ = "DDR",
    parameter DATA_RATE_TQ = "DDR",
    parameter DATA_WIDTH = 4,
    parameter TRISTATE_WIDTH = 4,
    parameter SERDES_MODE = "MASTER"
) (
    input wire CLK, CLKDIV, RST, OCE, D1, D2, D3, D4, D5, D6, D7, D8, SHIFTIN1, SHIFTIN2,
    input wire T1, T2, T3, T4, TBYTEIN, TCE,
    output wire OQ, SHIFTOUT1, SHIFTOUT2, OFB, TQ, TFB, TBYTEOUT
);
  reg [9:0] word;
  reg [3:0] place;

  assign {SHIFTOUT2, SHIFTOUT1} = {D4, D3};
  assign OQ = OCE && !RST && word[place];
  assign {OFB, TQ, TFB, TBYTEOUT} = 4'b0;

  always @(posedge CLKDIV) word <= {SHIFTIN2, SHIFTIN1, D8, D7, D6, D5, D4, D3, D2, D1};
  always @(posedge CLK or negedge CLK) place <= RST || place == DATA_WIDTH[3:0] - 1 ? 0 : place + 1;
endmodule

module OBUFDS #(
    parameter IOSTANDARD = "DEFAULT"
) (
    input wire I,
    output wire O, OB
);
  assign {O, OB} = {I, !I};
endmodule

// These three have the ports alone: no bench runs them.
module MMCME2_BASE #(
    parameter real CLKIN1_PERIOD = 0.0,
    parameter DIVCLK_DIVIDE = 1,
    parameter real CLKFBOUT_MULT_F = 5.0,
    parameter CLKOUT1_DIVIDE = 1
) (
    input wire CLKIN1, RST, PWRDWN, CLKFBIN,
    output wire CLKFBOUT, CLKFBOUTB, CLKOUT0, CLKOUT0B, CLKOUT1, CLKOUT1B, CLKOUT2, CLKOUT2B,
    output wire CLKOUT3, CLKOUT3B, CLKOUT4, CLKOUT5, CLKOUT6, LOCKED
);
  assign {CLKFBOUT, CLKFBOUTB, CLKOUT0, CLKOUT0B, CLKOUT1, CLKOUT1B, CLKOUT2, CLKOUT2B} = {8{CLKIN1}};
  assign {CLKOUT3, CLKOUT3B, CLKOUT4, CLKOUT5, CLKOUT6, LOCKED} = {6{CLKIN1}};
endmodule

module BUFIO (
    input wire I,
    output wire O
);
  assign O = I;
endmodule

module BUFR #(
    parameter BUFR_DIVIDE = "BYPASS",
    parameter SIM_DEVICE = "7SERIES"
) (
    input wire I, CE, CLR,
    output wire O
);
  assign O = I;
endmodule
