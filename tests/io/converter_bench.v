`timescale 1ns / 1ps
// Sends numbered pixels in frames of 3 lines of 8, with random gaps and stalls.
module converter_bench #(
    parameter S_PPC = 4,
    parameter M_PPC = 1
);
  wire aclk, aresetn, offer, m_axis_tready, done;
  wire s_axis_tready, m_axis_tvalid, m_axis_tuser, m_axis_tlast;
  wire [S_PPC*24-1:0] s_axis_tdata;
  wire [M_PPC*24-1:0] m_axis_tdata;
  reg s_axis_tvalid = 0;
  reg [23:0] first = 0;
  wire s_axis_tuser = first % 24 == 0;
  wire s_axis_tlast = (first + S_PPC) % 8 == 0;

  for (genvar lane = 0; lane < S_PPC; lane = lane + 1)
    assign s_axis_tdata[lane*24+:24] = first + lane;

  player #("s.txt", 3) pace (
      aclk,
      {aresetn, offer, m_axis_tready},
      done
  );
  ug_ppc_converter #(24, S_PPC, M_PPC) converter (.*);

  always @(posedge aclk) begin
    if (!s_axis_tvalid || s_axis_tready) s_axis_tvalid <= offer;
    if (s_axis_tvalid && s_axis_tready) first <= first + S_PPC;
    if (m_axis_tvalid && m_axis_tready)
      $display("beat %0d", {m_axis_tdata, m_axis_tlast, m_axis_tuser});
    if (done) $finish(0);
  end
endmodule
