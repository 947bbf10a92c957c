`timescale 1ns / 1ps
`default_nettype none

// Joins a sensor's parallel port to a pipeline. The first pixel after either edge of `vsync` starts
// a frame, so a pulse and a frame-valid level both serve, in either polarity.
module ug_dvp_in #(
    parameter BITS      = 10,
    parameter PPC       = 4,
    parameter MAX_WIDTH = 1920,  // the pipeline's
    parameter DEPTH     = 1024   // of the FIFO, in beats
) (
    input  wire                        dvp_clk,
    input  wire                        dvp_vsync,
    input  wire                        dvp_href,        // high on each pixel of a line
    input  wire [            BITS-1:0] dvp_data,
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
    if (PPC != 1 && PPC != 2 && PPC != 4) begin : g_check
      ug_error_PPC_must_be_1_2_or_4 illegal ();
    end
  endgenerate

  wire s_rst;
  (* IOB = "TRUE" *) reg vsync, href;
  (* IOB = "TRUE" *) reg [BITS-1:0] pixel;
  reg last_vsync, last_href, sof;
  reg [1:0] place;  // of `pixel` in its beat
  reg [PPC*BITS-1:0] beat;
  integer lane;

  // A beat leaves on the clock after its last pixel, when `href` tells whether the line goes on.
  wire whole = place == 0;
  wire valid = last_href && (whole || !href);

  always @(posedge dvp_clk) begin
    {vsync, href, pixel}    <= {dvp_vsync, dvp_href, dvp_data};
    {last_vsync, last_href} <= {vsync, href};
    place                   <= href && !s_rst ? (place + 1'b1) & (PPC[1:0] - 1'b1) : 0;
    for (lane = 0; lane < PPC; lane = lane + 1) begin
      if (place == lane[1:0]) beat[lane*BITS+:BITS] <= pixel;
    end
    sof <= !s_rst && (vsync != last_vsync || (sof && !valid));
  end

  ug_sensor_crossing #(
      .WIDTH    (PPC * BITS),
      .MAX_BEATS(MAX_WIDTH / PPC),
      .DEPTH    (DEPTH)
  ) crossing (
      .s_clk        (dvp_clk),
      .s_rst        (s_rst),
      .s_valid      (valid),
      .s_data       (beat),
      .s_sof        (sof),
      .s_eol        (!href),
      .s_error      (!whole),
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
