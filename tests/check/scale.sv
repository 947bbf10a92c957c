`include "scale.svh"

// Multiplies each pixel, and saturates. The input `fault` makes it wrong in one way or another.
module scale #(
    parameter int GAIN = 1
) (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 2:0] fault,
    input  logic [23:0] s_axis_tdata,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic        s_axis_tuser,
    input  logic        s_axis_tlast,
    output logic [23:0] m_axis_tdata,
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready,
    output logic        m_axis_tuser,
    output logic        m_axis_tlast
);
  logic [19:0] scaled;
  int beats;
  wire at_fault = beats == `FAULTY_BEAT;

  for (genvar lane = 0; lane < 2; lane++)
    multiply #(GAIN) multiply (s_axis_tdata[10*lane+:10], scaled[10*lane+:10]);

  assign s_axis_tready = (m_axis_tready || !m_axis_tvalid && fault != 7) && !(fault == 5 && at_fault);

  always_ff @(posedge clk) begin
    if (s_axis_tvalid && s_axis_tready) beats <= beats + 1;
    if (m_axis_tready || !m_axis_tvalid) begin
      m_axis_tvalid <= s_axis_tvalid && s_axis_tready && !(fault == 3 && at_fault);
      m_axis_tdata  <= scaled ^ (fault == 1 && at_fault) << 10;
      m_axis_tuser  <= s_axis_tuser;
      m_axis_tlast  <= s_axis_tlast && fault != 4;
    end else if (fault == 2) m_axis_tdata <= scaled;
    if (fault == 6 && beats == 0) m_axis_tdata[23] <= 1;
    if (rst) {m_axis_tvalid, beats} <= 0;
  end
endmodule
