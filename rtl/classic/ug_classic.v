`timescale 1ns / 1ps
`default_nettype none

// The `classic` pipeline: 10-bit mosaic in, 8-bit rgb out, 4 px/clk, up to 1920x2160.
// Written by `unglare export`.
module ug_classic (
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 aclk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axis:m_axis:s_axi, ASSOCIATED_RESET aresetn" *)
    input  wire         aclk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 aresetn RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_LOW" *)
    input  wire         aresetn,

    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TDATA" *)
    input  wire [ 39:0] s_axis_tdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TVALID" *)
    input  wire         s_axis_tvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TREADY" *)
    output wire         s_axis_tready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TUSER" *)
    input  wire         s_axis_tuser,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TLAST" *)
    input  wire         s_axis_tlast,

    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TDATA" *)
    output wire [ 95:0] m_axis_tdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TVALID" *)
    output wire         m_axis_tvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TREADY" *)
    input  wire         m_axis_tready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TUSER" *)
    output wire         m_axis_tuser,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST" *)
    output wire         m_axis_tlast,

    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWADDR" *)
    input  wire [ 15:0] s_axi_awaddr,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWVALID" *)
    input  wire         s_axi_awvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi AWREADY" *)
    output wire         s_axi_awready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WDATA" *)
    input  wire [ 31:0] s_axi_wdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WSTRB" *)
    input  wire [  3:0] s_axi_wstrb,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WVALID" *)
    input  wire         s_axi_wvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi WREADY" *)
    output wire         s_axi_wready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BREADY" *)
    input  wire         s_axi_bready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BRESP" *)
    output wire [  1:0] s_axi_bresp,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi BVALID" *)
    output wire         s_axi_bvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARADDR" *)
    input  wire [ 15:0] s_axi_araddr,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARVALID" *)
    input  wire         s_axi_arvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi ARREADY" *)
    output wire         s_axi_arready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RREADY" *)
    input  wire         s_axi_rready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RDATA" *)
    output wire [ 31:0] s_axi_rdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RRESP" *)
    output wire [  1:0] s_axi_rresp,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axi RVALID" *)
    output wire         s_axi_rvalid,

    (* X_INTERFACE_INFO = "xilinx.com:signal:interrupt:1.0 irq INTERRUPT" *)
    (* X_INTERFACE_PARAMETER = "SENSITIVITY LEVEL_HIGH" *)
    output wire         irq
);
  wire         clk = aclk;
  wire         rst = !aresetn;
  wire         commit;
  wire         commit_pending;
  wire         commit_done;
  wire         frame_done;
  wire         statistics;
  wire         stream_error;
  wire         system_idle;
  wire [ 31:0] system_timeout;
  wire [ 10:0] staged_system_width;
  wire [ 11:0] staged_system_height;
  wire [  1:0] staged_system_bayer;
  wire [ 15:0] system_frames_in;
  wire [ 15:0] system_frames_out;
  wire [ 15:0] system_short_lines;
  wire [ 15:0] system_long_lines;
  wire [ 15:0] system_short_frames;
  wire [ 15:0] system_stray_runs;
  wire [ 15:0] system_timeouts;
  wire [ 23:0] system_latency_last;
  wire [ 23:0] system_latency_greatest;
  wire         staged_bloom_bypass;
  wire         staged_bloom_enable;
  wire         staged_bloom_compare;
  wire [  9:0] staged_bloom_black_r;
  wire [  9:0] staged_bloom_black_gr;
  wire [  9:0] staged_bloom_black_gb;
  wire [  9:0] staged_bloom_black_b;
  wire         wb_gamma_red_write;
  wire [  7:0] wb_gamma_red_index;
  wire [  7:0] wb_gamma_red_value;
  wire         wb_gamma_green_write;
  wire [  7:0] wb_gamma_green_index;
  wire [  7:0] wb_gamma_green_value;
  wire         wb_gamma_blue_write;
  wire [  7:0] wb_gamma_blue_index;
  wire [  7:0] wb_gamma_blue_value;
  wire         staged_aec_enable;
  wire [  7:0] staged_aec_gain;
  wire [  7:0] staged_aec_min_gain;
  wire [  7:0] staged_aec_max_gain;
  wire [  7:0] staged_aec_slew;
  wire [  7:0] staged_aec_highlight_limit;
  wire [  7:0] staged_aec_shadow_target;
  wire [  7:0] staged_aec_noise_floor;
  wire [  9:0] staged_aec_over_level;
  wire [  9:0] staged_aec_under_level;
  wire [ 15:0] aec_stat_frame;
  wire [  2:0] aec_stat_state;
  wire [  7:0] aec_stat_gain;
  wire [  7:0] aec_stat_p02;
  wire [  7:0] aec_stat_p50;
  wire [  7:0] aec_stat_p98;
  wire [ 21:0] aec_stat_over;
  wire [ 21:0] aec_stat_under;

  ug_classic_regs regs (
      .clk                       (clk),
      .rst                       (rst),
      .s_axi_awaddr              (s_axi_awaddr),
      .s_axi_awvalid             (s_axi_awvalid),
      .s_axi_awready             (s_axi_awready),
      .s_axi_wdata               (s_axi_wdata),
      .s_axi_wstrb               (s_axi_wstrb),
      .s_axi_wvalid              (s_axi_wvalid),
      .s_axi_wready              (s_axi_wready),
      .s_axi_bready              (s_axi_bready),
      .s_axi_bresp               (s_axi_bresp),
      .s_axi_bvalid              (s_axi_bvalid),
      .s_axi_araddr              (s_axi_araddr),
      .s_axi_arvalid             (s_axi_arvalid),
      .s_axi_arready             (s_axi_arready),
      .s_axi_rready              (s_axi_rready),
      .s_axi_rdata               (s_axi_rdata),
      .s_axi_rresp               (s_axi_rresp),
      .s_axi_rvalid              (s_axi_rvalid),
      .irq                       (irq),
      .commit                    (commit),
      .commit_pending            (commit_pending),
      .commit_done               (commit_done),
      .frame_done                (frame_done),
      .statistics                (statistics),
      .stream_error              (stream_error),
      .system_idle               (system_idle),
      .system_timeout            (system_timeout),
      .staged_system_width       (staged_system_width),
      .staged_system_height      (staged_system_height),
      .staged_system_bayer       (staged_system_bayer),
      .system_frames_in          (system_frames_in),
      .system_frames_out         (system_frames_out),
      .system_short_lines        (system_short_lines),
      .system_long_lines         (system_long_lines),
      .system_short_frames       (system_short_frames),
      .system_stray_runs         (system_stray_runs),
      .system_timeouts           (system_timeouts),
      .system_latency_last       (system_latency_last),
      .system_latency_greatest   (system_latency_greatest),
      .staged_bloom_bypass       (staged_bloom_bypass),
      .staged_bloom_enable       (staged_bloom_enable),
      .staged_bloom_compare      (staged_bloom_compare),
      .staged_bloom_black_r      (staged_bloom_black_r),
      .staged_bloom_black_gr     (staged_bloom_black_gr),
      .staged_bloom_black_gb     (staged_bloom_black_gb),
      .staged_bloom_black_b      (staged_bloom_black_b),
      .wb_gamma_red_write        (wb_gamma_red_write),
      .wb_gamma_red_index        (wb_gamma_red_index),
      .wb_gamma_red_value        (wb_gamma_red_value),
      .wb_gamma_green_write      (wb_gamma_green_write),
      .wb_gamma_green_index      (wb_gamma_green_index),
      .wb_gamma_green_value      (wb_gamma_green_value),
      .wb_gamma_blue_write       (wb_gamma_blue_write),
      .wb_gamma_blue_index       (wb_gamma_blue_index),
      .wb_gamma_blue_value       (wb_gamma_blue_value),
      .staged_aec_enable         (staged_aec_enable),
      .staged_aec_gain           (staged_aec_gain),
      .staged_aec_min_gain       (staged_aec_min_gain),
      .staged_aec_max_gain       (staged_aec_max_gain),
      .staged_aec_slew           (staged_aec_slew),
      .staged_aec_highlight_limit(staged_aec_highlight_limit),
      .staged_aec_shadow_target  (staged_aec_shadow_target),
      .staged_aec_noise_floor    (staged_aec_noise_floor),
      .staged_aec_over_level     (staged_aec_over_level),
      .staged_aec_under_level    (staged_aec_under_level),
      .aec_stat_frame            (aec_stat_frame),
      .aec_stat_state            (aec_stat_state),
      .aec_stat_gain             (aec_stat_gain),
      .aec_stat_p02              (aec_stat_p02),
      .aec_stat_p50              (aec_stat_p50),
      .aec_stat_p98              (aec_stat_p98),
      .aec_stat_over             (aec_stat_over),
      .aec_stat_under            (aec_stat_under)
  );

  ug_classic_core core (
      .clk                       (clk),
      .rst                       (rst),
      .s_axis_tdata              (s_axis_tdata[39:0]),
      .s_axis_tvalid             (s_axis_tvalid),
      .s_axis_tready             (s_axis_tready),
      .s_axis_tuser              (s_axis_tuser),
      .s_axis_tlast              (s_axis_tlast),
      .m_axis_tdata              (m_axis_tdata[95:0]),
      .m_axis_tvalid             (m_axis_tvalid),
      .m_axis_tready             (m_axis_tready),
      .m_axis_tuser              (m_axis_tuser),
      .m_axis_tlast              (m_axis_tlast),
      .commit                    (commit),
      .commit_pending            (commit_pending),
      .commit_done               (commit_done),
      .frame_done                (frame_done),
      .statistics                (statistics),
      .stream_error              (stream_error),
      .system_idle               (system_idle),
      .system_timeout            (system_timeout),
      .staged_system_width       (staged_system_width),
      .staged_system_height      (staged_system_height),
      .staged_system_bayer       (staged_system_bayer),
      .system_frames_in          (system_frames_in),
      .system_frames_out         (system_frames_out),
      .system_short_lines        (system_short_lines),
      .system_long_lines         (system_long_lines),
      .system_short_frames       (system_short_frames),
      .system_stray_runs         (system_stray_runs),
      .system_timeouts           (system_timeouts),
      .system_latency_last       (system_latency_last),
      .system_latency_greatest   (system_latency_greatest),
      .staged_bloom_bypass       (staged_bloom_bypass),
      .staged_bloom_enable       (staged_bloom_enable),
      .staged_bloom_compare      (staged_bloom_compare),
      .staged_bloom_black_r      (staged_bloom_black_r),
      .staged_bloom_black_gr     (staged_bloom_black_gr),
      .staged_bloom_black_gb     (staged_bloom_black_gb),
      .staged_bloom_black_b      (staged_bloom_black_b),
      .wb_gamma_red_write        (wb_gamma_red_write),
      .wb_gamma_red_index        (wb_gamma_red_index),
      .wb_gamma_red_value        (wb_gamma_red_value),
      .wb_gamma_green_write      (wb_gamma_green_write),
      .wb_gamma_green_index      (wb_gamma_green_index),
      .wb_gamma_green_value      (wb_gamma_green_value),
      .wb_gamma_blue_write       (wb_gamma_blue_write),
      .wb_gamma_blue_index       (wb_gamma_blue_index),
      .wb_gamma_blue_value       (wb_gamma_blue_value),
      .staged_aec_enable         (staged_aec_enable),
      .staged_aec_gain           (staged_aec_gain),
      .staged_aec_min_gain       (staged_aec_min_gain),
      .staged_aec_max_gain       (staged_aec_max_gain),
      .staged_aec_slew           (staged_aec_slew),
      .staged_aec_highlight_limit(staged_aec_highlight_limit),
      .staged_aec_shadow_target  (staged_aec_shadow_target),
      .staged_aec_noise_floor    (staged_aec_noise_floor),
      .staged_aec_over_level     (staged_aec_over_level),
      .staged_aec_under_level    (staged_aec_under_level),
      .aec_stat_frame            (aec_stat_frame),
      .aec_stat_state            (aec_stat_state),
      .aec_stat_gain             (aec_stat_gain),
      .aec_stat_p02              (aec_stat_p02),
      .aec_stat_p50              (aec_stat_p50),
      .aec_stat_p98              (aec_stat_p98),
      .aec_stat_over             (aec_stat_over),
      .aec_stat_under            (aec_stat_under)
  );
endmodule

`default_nettype wire
