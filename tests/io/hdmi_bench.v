`timescale 1ns / 1ps
// Prints the four pairs' levels in the middle of each bit.
module hdmi_bench;
  wire pixel_clk, pixel_rst, vid_active_video, vid_hsync, vid_vsync, tmds_clk_p, tmds_clk_n, done;
  wire [23:0] vid_data;
  wire [2:0] tmds_data_p, tmds_data_n;
  reg serial_clk = 0;

  player #("s.txt", 28, 10000) video (
      pixel_clk,
      {pixel_rst, vid_active_video, vid_vsync, vid_hsync, vid_data},
      done
  );
  ug_hdmi_out out (.*);

  always #1 serial_clk = !serial_clk;

  always @(serial_clk) begin
    #0.5 $display("pads %0d", {tmds_clk_n, tmds_data_n, tmds_clk_p, tmds_data_p});
    if (done) $finish(0);
  end
endmodule
