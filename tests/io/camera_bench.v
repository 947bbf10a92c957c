`timescale 1ns / 1ps
// From the receiver's output to TMDS symbols, in three unrelated clocks. Between the core and the
// display lie three frame buffers, of which the display takes the newest that is whole.
module camera_bench #(
    parameter S_PS     = 10000,
    parameter M_PS     = 10000,
    parameter PIXEL_PS = 10000,
    parameter WIDTH    = 1920,
    parameter HEIGHT   = 1080
);
  localparam BEATS = WIDTH * HEIGHT / 4;
  localparam LINE = 2200, LINES = HEIGHT + 45;  // 1080p's blanking

  wire s_clk, clk, resetn, done;
  wire [53:0] word;
  wire [39:0] raw;
  wire [95:0] rgb;
  wire raw_valid, raw_ready, raw_sof, raw_eol, rgb_valid, rgb_sof;
  wire [15:0] bad_lines, overflows;

  player #("s.txt", 54, S_PS) receiver (
      s_clk,
      word,
      done
  );
  player #("m.txt", 1, M_PS) processor (
      clk,
      resetn,
  );

  ug_csi2_in in (
      .s_axis_aclk   (s_clk),
      .s_axis_tvalid (word[0]),
      .s_axis_tready (),
      .s_axis_tuser  (word[2:1]),
      .s_axis_tlast  (word[3]),
      .s_axis_tdest  (word[13:4]),
      .s_axis_tdata  (word[53:14]),
      .m_axis_aclk   (clk),
      .m_axis_aresetn(resetn),
      .m_axis_tdata  (raw),
      .m_axis_tvalid (raw_valid),
      .m_axis_tready (raw_ready),
      .m_axis_tuser  (raw_sof),
      .m_axis_tlast  (raw_eol),
      .bad_lines     (bad_lines),
      .overflows     (overflows)
  );

  `CORE core (
      .aclk         (clk),
      .aresetn      (resetn),
      .s_axis_tdata (raw),
      .s_axis_tvalid(raw_valid),
      .s_axis_tready(raw_ready),
      .s_axis_tuser (raw_sof),
      .s_axis_tlast (raw_eol),
      .m_axis_tdata (rgb),
      .m_axis_tvalid(rgb_valid),
      .m_axis_tready(1'b1),
      .m_axis_tuser (rgb_sof),
      .s_axi_awvalid(1'b0),
      .s_axi_wvalid (1'b0),
      .s_axi_arvalid(1'b0)
  );

  reg [95:0] store[0:3*BEATS-1];
  integer written = 0, read = 0, x = 0, y = HEIGHT, fullest = 0;
  reg showing = 0;

  always @(posedge clk) begin
    if (resetn && rgb_valid) begin
      store[written%(3*BEATS)] <= rgb;
      written                  <= written + 1;
      if (rgb_sof) $display("stored %0d", $time);
    end
  end

  always @(posedge s_clk) begin
    if (in.valid && in.sof) $display("sensed %0d", $time);
    if (in.crossing.used > fullest) fullest <= in.crossing.used;
  end

  reg pixel_clk = 0;
  wire active = showing && x < WIDTH && y < HEIGHT;
  wire hsync = x >= 2008 && x < 2052;
  wire vsync = y >= HEIGHT + 4 && y < HEIGHT + 9;
  wire fetch;
  wire [23:0] pixel;
  wire [29:0] symbols;
  integer cable;

  initial cable = $fopen("symbols.bin", "wb");
  always #(PIXEL_PS / 2000.0) pixel_clk = !pixel_clk;

  ug_ppc_converter converter (
      .aclk         (pixel_clk),
      .aresetn      (showing),
      .s_axis_tdata (store[read%(3*BEATS)]),
      .s_axis_tvalid(1'b1),
      .s_axis_tready(fetch),
      .s_axis_tuser (1'b0),
      .s_axis_tlast (1'b0),
      .m_axis_tdata (pixel),
      .m_axis_tready(active)
  );

  ug_dvi_encoder encoder (
      pixel_clk,
      active,
      hsync,
      vsync,
      pixel,
      symbols
  );

  always @(posedge pixel_clk) begin
    $fwrite(cable, "%u", {2'b0, symbols});
    if (fetch) read <= read + 1;
    x <= (x + 1) % LINE;
    if (x == LINE - 1) y <= (y + 1) % LINES;
    if (x == LINE - 1 && y == LINES - 1 && written >= BEATS) begin
      showing <= 1'b1;
      read    <= (written / BEATS - 1) * BEATS;
    end
    if (done) begin
      $display("bad_lines %0d\noverflows %0d\nfullest %0d", bad_lines, overflows, fullest);
      $fclose(cable);
      $finish(0);
    end
  end
endmodule
