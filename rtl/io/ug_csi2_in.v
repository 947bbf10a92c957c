`timescale 1ns / 1ps
`default_nettype none

// Joins `video_out` of AMD's MIPI CSI-2 receiver subsystem to a pipeline. It keeps the packets of
// one data type on one virtual channel, and never stalls the receiver. The lines of a second
// channel may join the first's frame in the order of their coming, for ug_extract.
module ug_csi2_in #(
    parameter BITS       = 10,
    parameter PPC        = 4,
    parameter MAX_WIDTH  = 1920,    // the pipeline's
    parameter DEPTH      = 1024,    // of the FIFO, in beats
    parameter DATA_TYPE  = 'h2B,    // RAW10
    parameter CHANNEL    = 0,
    parameter TDEST_BITS = 10,      // the receiver's; 11 in its later releases
    parameter SECOND     = CHANNEL
) (
    input  wire                        s_axis_aclk,
    input  wire [(PPC*BITS+7)/8*8-1:0] s_axis_tdata,
    input  wire                        s_axis_tvalid,
    output wire                        s_axis_tready,
    input  wire [                 1:0] s_axis_tuser,    // packet error, start of frame
    input  wire                        s_axis_tlast,
    input  wire [      TDEST_BITS-1:0] s_axis_tdest,    // data type at the top, channel below
    input  wire                        m_axis_aclk,
    input  wire                        m_axis_aresetn,
    output wire [(PPC*BITS+7)/8*8-1:0] m_axis_tdata,
    output wire                        m_axis_tvalid,
    input  wire                        m_axis_tready,
    output wire                        m_axis_tuser,
    output wire                        m_axis_tlast,
    output wire [                15:0] bad_lines,
    output wire [                15:0] overflows
);
  generate
    if (DATA_TYPE < 0 || DATA_TYPE > 63) begin : g_check_type
      ug_error_DATA_TYPE_must_be_from_0_to_63 illegal ();
    end
    if (CHANNEL < 0 || CHANNEL > 15 || SECOND < 0 || SECOND > 15) begin : g_check_channel
      ug_error_CHANNEL_and_SECOND_must_be_from_0_to_15 illegal ();
    end
    if (TDEST_BITS != 10 && TDEST_BITS != 11) begin : g_check_tdest
      ug_error_TDEST_BITS_must_be_10_or_11 illegal ();
    end
  endgenerate

  wire s_rst;
  reg valid, sof, eol, error;
  reg [PPC*BITS-1:0] data;

  wire on_channel = s_axis_tvalid && s_axis_tdest[3:0] == CHANNEL[3:0];
  wire on_either = on_channel || (s_axis_tvalid && s_axis_tdest[3:0] == SECOND[3:0]);
  wire unused_padding = &{s_axis_tdata, s_axis_tdest};

  assign s_axis_tready = 1'b1;

  always @(posedge s_axis_aclk) begin
    valid              <= on_either && s_axis_tdest[TDEST_BITS-1-:6] == DATA_TYPE[5:0];
    {error, eol, data} <= {s_axis_tuser[1], s_axis_tlast, s_axis_tdata[PPC*BITS-1:0]};
    // A frame may start with a line that is dropped, so its mark waits for a beat that is kept.
    sof                <= !s_rst && ((on_channel && s_axis_tuser[0]) || (sof && !valid));
  end

  ug_sensor_crossing #(
      .WIDTH    (PPC * BITS),
      .MAX_BEATS(MAX_WIDTH / PPC),
      .DEPTH    (DEPTH)
  ) crossing (
      .s_clk        (s_axis_aclk),
      .s_rst        (s_rst),
      .s_valid      (valid),
      .s_data       (data),
      .s_sof        (sof),
      .s_eol        (eol),
      .s_error      (error),
      .clk          (m_axis_aclk),
      .rst          (!m_axis_aresetn),
      .m_axis_tdata (m_axis_tdata),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .m_axis_tuser (m_axis_tuser),
      .m_axis_tlast (m_axis_tlast),
      .bad_lines    (bad_lines),
      .overflows    (overflows)
  );
endmodule

`default_nettype wire
