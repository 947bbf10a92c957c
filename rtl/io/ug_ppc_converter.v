`timescale 1ns / 1ps
`default_nettype none

// Splits each beat of AXI4-Stream video into beats of fewer pixels, with no clock lost.
module ug_ppc_converter #(
    parameter PIXEL_BITS = 24,  // whole bytes
    parameter S_PPC      = 4,
    parameter M_PPC      = 1
) (
    input  wire                        aclk,
    input  wire                        aresetn,
    input  wire [S_PPC*PIXEL_BITS-1:0] s_axis_tdata,
    input  wire                        s_axis_tvalid,
    output wire                        s_axis_tready,
    input  wire                        s_axis_tuser,
    input  wire                        s_axis_tlast,
    output wire [M_PPC*PIXEL_BITS-1:0] m_axis_tdata,
    output wire                        m_axis_tvalid,
    input  wire                        m_axis_tready,
    output wire                        m_axis_tuser,
    output wire                        m_axis_tlast
);
  localparam MIDDLE_PPC = S_PPC > M_PPC ? S_PPC / 2 : S_PPC;

  generate
    if (S_PPC != M_PPC && S_PPC != 2 * M_PPC && S_PPC != 4 * M_PPC) begin : g_check_ratio
      ug_error_S_PPC_must_be_1_2_or_4_times_M_PPC illegal ();
    end
    if (PIXEL_BITS % 8 != 0) begin : g_check_bits
      ug_error_PIXEL_BITS_must_be_whole_bytes illegal ();
    end
  endgenerate

  wire [MIDDLE_PPC*PIXEL_BITS-1:0] data;
  wire valid, ready, sof, eol;
  wire [1:0] unused_eof;
  wire [7:0] unused_tag;

  ug_scatter #(
      .WIDTH(MIDDLE_PPC * PIXEL_BITS),
      .RATIO(S_PPC / MIDDLE_PPC)
  ) halves (
      .clk    (aclk),
      .rst    (!aresetn),
      .s_valid(s_axis_tvalid),
      .s_ready(s_axis_tready),
      .s_data (s_axis_tdata),
      .s_sof  (s_axis_tuser),
      .s_eol  (s_axis_tlast),
      .s_eof  (1'b0),
      .s_tag  (4'b0),
      .m_valid(valid),
      .m_ready(ready),
      .m_data (data),
      .m_sof  (sof),
      .m_eol  (eol),
      .m_eof  (unused_eof[0]),
      .m_tag  (unused_tag[3:0])
  );

  ug_scatter #(
      .WIDTH(M_PPC * PIXEL_BITS),
      .RATIO(MIDDLE_PPC / M_PPC)
  ) quarters (
      .clk    (aclk),
      .rst    (!aresetn),
      .s_valid(valid),
      .s_ready(ready),
      .s_data (data),
      .s_sof  (sof),
      .s_eol  (eol),
      .s_eof  (1'b0),
      .s_tag  (4'b0),
      .m_valid(m_axis_tvalid),
      .m_ready(m_axis_tready),
      .m_data (m_axis_tdata),
      .m_sof  (m_axis_tuser),
      .m_eol  (m_axis_tlast),
      .m_eof  (unused_eof[1]),
      .m_tag  (unused_tag[7:4])
  );
endmodule

`default_nettype wire
