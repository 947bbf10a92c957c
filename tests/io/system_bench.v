`timescale 1ns / 1ps
// A camera build's own wiring, from the receiver's output to the VDMA's input.
module system_bench #(
    parameter S_PS = 10000,
    parameter M_PS = 10000,
    parameter BITS = 10
);
  wire s_clk, clk, resetn, done;
  wire [53:0] word;
  wire [4*BITS-1:0] raw;
  wire [95:0] rgb;
  wire [23:0] pixel;
  wire [31:0] faults;
  wire raw_valid, raw_ready, raw_sof, raw_eol, rgb_valid, rgb_ready, rgb_sof, rgb_eol;
  wire valid, sof, eol;
  integer stored;

  player #("s.txt", 54, S_PS) receiver (s_clk, word, done);
  player #("m.txt", 1, M_PS) processor (clk, resetn, );

  ug_classic_input sensor_in (
      .s_axis_aclk(s_clk), .s_axis_tvalid(word[0]), .s_axis_tuser(word[2:1]),
      .s_axis_tlast(word[3]), .s_axis_tdest(word[13:4]), .s_axis_tdata(word[53:14]),
      .m_axis_aclk(clk), .m_axis_aresetn(resetn), .faults(faults),
      .m_axis_tdata(raw), .m_axis_tvalid(raw_valid), .m_axis_tready(raw_ready),
      .m_axis_tuser(raw_sof), .m_axis_tlast(raw_eol)
  );

  ug_classic isp (
      .aclk(clk), .aresetn(resetn),
      .s_axis_tdata(raw), .s_axis_tvalid(raw_valid), .s_axis_tready(raw_ready),
      .s_axis_tuser(raw_sof), .s_axis_tlast(raw_eol),
      .m_axis_tdata(rgb), .m_axis_tvalid(rgb_valid), .m_axis_tready(rgb_ready),
      .m_axis_tuser(rgb_sof), .m_axis_tlast(rgb_eol),
      .s_axi_awvalid(1'b0), .s_axi_wvalid(1'b0), .s_axi_arvalid(1'b0)
  );

  ug_classic_output picture_out (
      .aclk(clk), .aresetn(resetn),
      .s_axis_tdata(rgb), .s_axis_tvalid(rgb_valid), .s_axis_tready(rgb_ready),
      .s_axis_tuser(rgb_sof), .s_axis_tlast(rgb_eol),
      .m_axis_tdata(pixel), .m_axis_tvalid(valid), .m_axis_tready(1'b1),
      .m_axis_tuser(sof), .m_axis_tlast(eol)
  );

  initial stored = $fopen("stored.bin", "wb");

  always @(posedge clk) begin
    if (resetn && valid) $fwrite(stored, "%u", {6'b0, eol, sof, pixel});
    if (done) begin
      $display("bad_lines %0d\noverflows %0d", faults[15:0], faults[31:16]);
      $fclose(stored);
      $finish(0);
    end
  end
endmodule
