`timescale 1ns / 1ps
`default_nettype none

// Splits each beat of a stream into two, low half first. With RATIO 1 it is only wires.
module ug_scatter #(
    parameter WIDTH = 8,  // of a narrow beat
    parameter RATIO = 2   // 1 or 2
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   s_valid,
    output wire                   s_ready,
    input  wire [RATIO*WIDTH-1:0] s_data,
    input  wire                   s_sof,
    input  wire                   s_eol,
    input  wire                   s_eof,
    input  wire [            3:0] s_tag,
    output wire                   m_valid,
    input  wire                   m_ready,
    output wire [      WIDTH-1:0] m_data,
    output wire                   m_sof,
    output wire                   m_eol,
    output wire                   m_eof,
    output wire [            3:0] m_tag
);
  wire first, last;

  assign m_valid = s_valid;
  assign s_ready = m_ready && last;
  assign m_data  = first ? s_data[0+:WIDTH] : s_data[(RATIO-1)*WIDTH+:WIDTH];
  assign m_sof   = s_sof && first;
  assign m_eol   = s_eol && last;
  assign m_eof   = s_eof && last;
  assign m_tag   = s_tag & {2'b11, last, first};

  generate
    if (RATIO == 1) begin : g_wires
      wire unused = &{clk, rst};

      assign {first, last} = 2'b11;
    end else if (RATIO == 2) begin : g_split
      reg second;

      assign {first, last} = {!second, second};

      always @(posedge clk) begin
        if (rst) second <= 1'b0;
        else if (m_valid && m_ready) second <= !second;
      end
    end else begin : g_check
      ug_error_RATIO_must_be_1_or_2 illegal ();
    end
  endgenerate
endmodule

`default_nettype wire
