`timescale 1ns / 1ps
`default_nettype none

// Joins each two beats of a stream into one. With RATIO 1 it is only wires.
module ug_gather #(
    parameter WIDTH = 8,  // of a narrow beat
    parameter RATIO = 2   // 1 or 2
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   s_valid,
    output wire                   s_ready,
    input  wire [      WIDTH-1:0] s_data,
    input  wire                   s_sof,
    input  wire                   s_eol,
    input  wire                   s_eof,
    input  wire [            3:0] s_tag,
    output wire                   m_valid,
    input  wire                   m_ready,
    output wire [RATIO*WIDTH-1:0] m_data,
    output wire                   m_sof,
    output wire                   m_eol,
    output wire                   m_eof,
    output wire [            3:0] m_tag
);
  assign {m_tag[3:1], m_eof, m_eol} = {s_tag[3:1], s_eof, s_eol};

  generate
    if (RATIO == 1) begin : g_wires
      wire unused = &{clk, rst};

      assign {m_valid, s_ready}        = {s_valid, m_ready};
      assign {m_tag[0], m_sof, m_data} = {s_tag[0], s_sof, s_data};
    end else if (RATIO == 2) begin : g_join
      reg second;
      reg [WIDTH+1:0] first_beat;

      assign m_valid           = s_valid && second;
      assign s_ready           = m_ready || !second;
      assign m_data            = {s_data, first_beat[WIDTH-1:0]};
      assign {m_tag[0], m_sof} = first_beat[WIDTH+:2];

      always @(posedge clk) begin
        if (!second) first_beat <= {s_tag[0], s_sof, s_data};
        if (rst) second <= 1'b0;
        else if (s_valid && s_ready) second <= !second;
      end
    end else begin : g_check
      ug_error_RATIO_must_be_1_or_2 illegal ();
    end
  endgenerate
endmodule

`default_nettype wire
