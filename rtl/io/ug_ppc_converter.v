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
  localparam HALVINGS = S_PPC > M_PPC ? $clog2(S_PPC / M_PPC) : 0;

  generate
    if (S_PPC != M_PPC << HALVINGS) begin : g_check_ratio
      ug_error_S_PPC_must_be_M_PPC_times_a_power_of_two illegal ();
    end
    if (PIXEL_BITS % 8 != 0) begin : g_check_bits
      ug_error_PIXEL_BITS_must_be_whole_bytes illegal ();
    end
  endgenerate

  wire unused_without_halvings = &{aclk, aresetn};

  genvar step;
  generate
    for (step = 0; step <= HALVINGS; step = step + 1) begin : g_step
      localparam WIDTH = (S_PPC >> step) * PIXEL_BITS;

      wire [WIDTH-1:0] data;
      wire valid, ready, sof, eol;

      if (step == 0) begin : g_entrance
        assign {data, valid, sof, eol} = {s_axis_tdata, s_axis_tvalid, s_axis_tuser, s_axis_tlast};
        assign s_axis_tready           = ready;
      end else begin : g_halve
        wire unused_eof;
        wire [3:0] unused_tag;

        ug_scatter #(
            .WIDTH(WIDTH)
        ) halves (
            .clk    (aclk),
            .rst    (!aresetn),
            .s_valid(g_step[step-1].valid),
            .s_ready(g_step[step-1].ready),
            .s_data (g_step[step-1].data),
            .s_sof  (g_step[step-1].sof),
            .s_eol  (g_step[step-1].eol),
            .s_eof  (1'b0),
            .s_tag  (4'b0),
            .m_valid(valid),
            .m_ready(ready),
            .m_data (data),
            .m_sof  (sof),
            .m_eol  (eol),
            .m_eof  (unused_eof),
            .m_tag  (unused_tag)
        );
      end

      if (step == HALVINGS) begin : g_exit
        assign {m_axis_tdata, m_axis_tvalid, m_axis_tuser, m_axis_tlast} = {data, valid, sof, eol};
        assign ready                                                     = m_axis_tready;
      end
    end
  endgenerate
endmodule

`default_nettype wire
