`timescale 1ns / 1ps
// An input and the guard behind it. Prints each beat that a pipeline would get, then the counters.
module input_bench #(
    parameter SECOND    = 1,
    parameter S_PS      = 10000,
    parameter M_PS      = 10000,
    parameter DVP       = 0,
    parameter BITS      = 10,
    parameter PPC       = 4,
    parameter WIDTH     = 32,
    parameter HEIGHT    = 6,
    parameter MAX_WIDTH = 48,
    parameter DEPTH     = 32,
    parameter WIDE_DEST = 0
);
  localparam BUS = (PPC * BITS + 7) / 8 * 8;

  wire s_clk, m_axis_aclk, rst, stall, done;
  wire m_axis_aresetn = !rst;
  wire [63:0] word;
  wire [BUS-1:0] m_axis_tdata, data;
  wire m_axis_tvalid, m_axis_tready, m_axis_tuser, m_axis_tlast, valid, eof;
  wire [15:0] bad_lines, overflows;
  wire [3:0] tag;

  player #("s.txt", 64, S_PS) sensor (
      s_clk,
      word,
      done
  );
  player #("m.txt", 2, M_PS) pipeline (
      m_axis_aclk,
      {rst, stall},
  );

  if (DVP) begin : g_dvp
    ug_dvp_in #(BITS, PPC, MAX_WIDTH, DEPTH) in (
        .dvp_clk  (s_clk),
        .dvp_vsync(word[1]),
        .dvp_href (word[0]),
        .dvp_data (word[2+:BITS]),
        .*
    );
  end else begin : g_csi2
    wire [9+WIDE_DEST:0] tdest = WIDE_DEST ? {word[13:8], 1'b0, word[7:4]} : word[13:4];
    ug_csi2_in #(BITS, PPC, MAX_WIDTH, DEPTH, 'h2B, 1, 10 + WIDE_DEST, SECOND) in (
        .s_axis_aclk  (s_clk),
        .s_axis_tvalid(word[0]),
        .s_axis_tready(),
        .s_axis_tuser (word[2:1]),
        .s_axis_tlast (word[3]),
        .s_axis_tdest (tdest),
        .s_axis_tdata (word[14+:BUS]),
        .*
    );
  end

  ug_guard #(BUS, 32, 32) guard (
      .clk           (m_axis_aclk),
      .rst           (rst),
      .beats         (WIDTH / PPC),
      .lines         (HEIGHT),
      .bayer         (2'b0),
      .timeout       (32'b0),
      .s_axis_tdata  (m_axis_tdata),
      .s_axis_tvalid (m_axis_tvalid),
      .s_axis_tready (m_axis_tready),
      .s_axis_tuser  (m_axis_tuser),
      .s_axis_tlast  (m_axis_tlast),
      .m_valid       (valid),
      .m_ready       (!stall),
      .m_data        (data),
      .m_eof         (eof),
      .m_tag         (tag),
      .commit_waiting(1'b0),
      .blocks_idle   (1'b1)
  );

  always @(posedge m_axis_aclk) begin
    if (rst) $display("reset 0");
    else if (valid && !stall) begin
      $display("beat %0d", data);
      if (eof) $display("frame %0d", tag[1]);
    end
    if (done) begin
      $display("bad_lines %0d\noverflows %0d", bad_lines, overflows);
      $finish(0);
    end
  end
endmodule
