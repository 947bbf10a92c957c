`timescale 1ns / 1ps
`default_nettype none

// The `classic` pipeline without its bus: the blocks, and the settings in force.
// Written by `unglare export`.
module ug_classic_core (
    input  wire         clk,
    input  wire         rst,
    input  wire [ 39:0] s_axis_tdata,
    input  wire         s_axis_tvalid,
    output wire         s_axis_tready,
    input  wire         s_axis_tuser,
    input  wire         s_axis_tlast,
    output wire [ 95:0] m_axis_tdata,
    output wire         m_axis_tvalid,
    input  wire         m_axis_tready,
    output wire         m_axis_tuser,
    output wire         m_axis_tlast,
    input  wire         commit,
    output wire         commit_pending,
    output wire         commit_done,
    output wire         frame_done,
    output wire         statistics,
    output wire         stream_error,
    output wire         system_idle,
    input  wire [ 31:0] system_timeout,
    input  wire [ 10:0] staged_system_width,
    input  wire [ 11:0] staged_system_height,
    input  wire [  1:0] staged_system_bayer,
    output wire [ 15:0] system_frames_in,
    output wire [ 15:0] system_frames_out,
    output wire [ 15:0] system_short_lines,
    output wire [ 15:0] system_long_lines,
    output wire [ 15:0] system_short_frames,
    output wire [ 15:0] system_stray_runs,
    output wire [ 15:0] system_timeouts,
    output wire [ 23:0] system_latency_last,
    output wire [ 23:0] system_latency_greatest,
    input  wire         staged_bloom_bypass,
    input  wire         staged_bloom_enable,
    input  wire         staged_bloom_compare,
    input  wire [  9:0] staged_bloom_black_r,
    input  wire [  9:0] staged_bloom_black_gr,
    input  wire [  9:0] staged_bloom_black_gb,
    input  wire [  9:0] staged_bloom_black_b,
    input  wire         wb_gamma_red_write,
    input  wire [  7:0] wb_gamma_red_index,
    input  wire [  7:0] wb_gamma_red_value,
    input  wire         wb_gamma_green_write,
    input  wire [  7:0] wb_gamma_green_index,
    input  wire [  7:0] wb_gamma_green_value,
    input  wire         wb_gamma_blue_write,
    input  wire [  7:0] wb_gamma_blue_index,
    input  wire [  7:0] wb_gamma_blue_value,
    input  wire         staged_aec_enable,
    input  wire [  7:0] staged_aec_gain,
    input  wire [  7:0] staged_aec_min_gain,
    input  wire [  7:0] staged_aec_max_gain,
    input  wire [  7:0] staged_aec_slew,
    input  wire [  7:0] staged_aec_highlight_limit,
    input  wire [  7:0] staged_aec_shadow_target,
    input  wire [  7:0] staged_aec_noise_floor,
    input  wire [  9:0] staged_aec_over_level,
    input  wire [  9:0] staged_aec_under_level,
    output wire [ 15:0] aec_stat_frame,
    output wire [  2:0] aec_stat_state,
    output wire [  7:0] aec_stat_gain,
    output wire [  7:0] aec_stat_p02,
    output wire [  7:0] aec_stat_p50,
    output wire [  7:0] aec_stat_p98,
    output wire [ 21:0] aec_stat_over,
    output wire [ 21:0] aec_stat_under
);
  reg  [ 10:0] system_width;
  reg  [ 11:0] system_height;
  reg  [  1:0] system_bayer;
  wire         guard_load;
  wire         load_idle;
  wire         unused_width;
  wire         frame_entered;
  wire         short_line;
  wire         long_line;
  wire         short_frame;
  wire         stray_data;
  wire         timed_out;
  wire         raw_valid;
  wire         raw_ready;
  wire [ 39:0] raw_data;
  wire         raw_sof;
  wire         raw_eol;
  wire         raw_eof;
  wire [  3:0] raw_tag;
  wire [  1:0] raw_valids;
  wire [  1:0] raw_readies;

  wire         bloom_s_ready;
  wire         bloom_valid;
  wire         bloom_ready;
  wire [ 39:0] bloom_data;
  wire         bloom_sof;
  wire         bloom_eol;
  wire         bloom_eof;
  wire [  3:0] bloom_tag;
  wire         bloom_load;
  wire         bloom_idle;
  wire         bloom_sample;
  wire         unused_bloom_links;
  reg          bloom_bypass;
  reg          bloom_enable;
  reg          bloom_compare;
  reg  [  9:0] bloom_black_r;
  reg  [  9:0] bloom_black_gr;
  reg  [  9:0] bloom_black_gb;
  reg  [  9:0] bloom_black_b;
  reg  [  7:0] bloom_gain;
  reg  [  7:0] bloom_p98;

  wire         aec_s_ready;
  wire         aec_load;
  wire         aec_idle;
  wire         aec_sample;
  wire         aec_publish;
  wire [  7:0] aec_signal_gain;
  wire [  7:0] aec_signal_p98;
  wire         unused_aec_links;
  reg          aec_enable;
  reg  [  7:0] aec_gain;
  reg  [  7:0] aec_min_gain;
  reg  [  7:0] aec_max_gain;
  reg  [  7:0] aec_slew;
  reg  [  7:0] aec_highlight_limit;
  reg  [  7:0] aec_shadow_target;
  reg  [  7:0] aec_noise_floor;
  reg  [  9:0] aec_over_level;
  reg  [  9:0] aec_under_level;
  reg  [  9:0] aec_black;

  wire         demosaic_s_ready;
  wire         demosaic_valid;
  wire         demosaic_ready;
  wire [119:0] demosaic_data;
  wire         demosaic_sof;
  wire         demosaic_eol;
  wire         demosaic_eof;
  wire [  3:0] demosaic_tag;
  wire         demosaic_load;
  wire         demosaic_idle;

  wire         wb_gamma_s_ready;
  wire         wb_gamma_valid;
  wire         wb_gamma_ready;
  wire [ 95:0] wb_gamma_data;
  wire         wb_gamma_sof;
  wire         wb_gamma_eol;
  wire         wb_gamma_eof;
  wire [  3:0] wb_gamma_tag;
  wire         wb_gamma_load;
  wire         wb_gamma_idle;

  wire         unused_marks;

  wire         commit_waiting;
  wire         blocks_idle;

  // The entrance

  always @(posedge clk) begin
    if (rst) begin
      system_width <= 11'd1920;
      system_height <= 12'd1080;
      system_bayer <= 2'd0;
    end else if (guard_load) begin
      system_width <= staged_system_width;
      system_height <= staged_system_height;
      system_bayer <= staged_system_bayer;
    end
  end

  ug_guard #(
      .WIDTH    (40),
      .BEAT_BITS(9),
      .LINE_BITS(12)
  ) guard (
      .clk           (clk),
      .rst           (rst),
      .beats         (system_width[10:2]),
      .lines         (system_height),
      .bayer         (system_bayer),
      .timeout       (system_timeout),
      .s_axis_tdata  (s_axis_tdata),
      .s_axis_tvalid (s_axis_tvalid),
      .s_axis_tready (s_axis_tready),
      .s_axis_tuser  (s_axis_tuser),
      .s_axis_tlast  (s_axis_tlast),
      .m_valid       (raw_valid),
      .m_ready       (raw_ready),
      .m_data        (raw_data),
      .m_sof         (raw_sof),
      .m_eol         (raw_eol),
      .m_eof         (raw_eof),
      .m_tag         (raw_tag),
      .commit_waiting(commit_waiting),
      .blocks_idle   (blocks_idle),
      .load_idle     (load_idle),
      .frame_entered (frame_entered),
      .short_line    (short_line),
      .long_line     (long_line),
      .short_frame   (short_frame),
      .stray_data    (stray_data),
      .timed_out     (timed_out),
      .load          (guard_load),
      .idle          (system_idle)
  );

  ug_fork #(
      .WAYS(2)
  ) fork_raw (
      .clk    (clk),
      .rst    (rst),
      .s_valid(raw_valid),
      .s_ready(raw_ready),
      .m_valid(raw_valids),
      .m_ready(raw_readies)
  );

  assign unused_width = &system_width;

  // bloom, at slot 1

  always @(posedge clk) begin
    if (rst) begin
      bloom_bypass <= 1'd0;
      bloom_enable <= 1'd1;
      bloom_compare <= 1'd0;
      bloom_black_r <= 10'd0;
      bloom_black_gr <= 10'd0;
      bloom_black_gb <= 10'd0;
      bloom_black_b <= 10'd0;
    end else if (bloom_load) begin
      bloom_bypass <= staged_bloom_bypass;
      bloom_enable <= staged_bloom_enable;
      bloom_compare <= staged_bloom_compare;
      bloom_black_r <= staged_bloom_black_r;
      bloom_black_gr <= staged_bloom_black_gr;
      bloom_black_gb <= staged_bloom_black_gb;
      bloom_black_b <= staged_bloom_black_b;
    end
  end

  always @(posedge clk) begin
    if (bloom_sample) begin
      bloom_gain <= aec_signal_gain;
      bloom_p98 <= aec_signal_p98;
    end
  end

  ug_bloom #(
      .BITS     (10),
      .PPC      (4),
      .MAX_WIDTH(1920)
  ) u_bloom (
      .clk      (clk),
      .rst      (rst),
      .s_valid  (raw_valids[0]),
      .s_ready  (bloom_s_ready),
      .s_data   (raw_data),
      .s_sof    (raw_sof),
      .s_eol    (raw_eol),
      .s_eof    (raw_eof),
      .s_tag    (raw_tag),
      .m_valid  (bloom_valid),
      .m_ready  (bloom_ready),
      .m_data   (bloom_data),
      .m_sof    (bloom_sof),
      .m_eol    (bloom_eol),
      .m_eof    (bloom_eof),
      .m_tag    (bloom_tag),
      .load_idle(load_idle),
      .load     (bloom_load),
      .idle     (bloom_idle),
      .sample   (bloom_sample),
      .bypass   (bloom_bypass),
      .enable   (bloom_enable),
      .compare  (bloom_compare),
      .black_r  (bloom_black_r),
      .black_gr (bloom_black_gr),
      .black_gb (bloom_black_gb),
      .black_b  (bloom_black_b),
      .gain     (bloom_gain),
      .p98      (bloom_p98)
  );

  assign raw_readies[0] = bloom_s_ready;
  assign unused_bloom_links = &{bloom_sample};

  // aec, at slot 4

  always @(posedge clk) begin
    if (rst) begin
      aec_enable <= 1'd1;
      aec_gain <= 8'd64;
      aec_min_gain <= 8'd16;
      aec_max_gain <= 8'd96;
      aec_slew <= 8'd2;
      aec_highlight_limit <= 8'd240;
      aec_shadow_target <= 8'd10;
      aec_noise_floor <= 8'd8;
      aec_over_level <= 10'd1000;
      aec_under_level <= 10'd16;
    end else if (aec_load) begin
      aec_enable <= staged_aec_enable;
      aec_gain <= staged_aec_gain;
      aec_min_gain <= staged_aec_min_gain;
      aec_max_gain <= staged_aec_max_gain;
      aec_slew <= staged_aec_slew;
      aec_highlight_limit <= staged_aec_highlight_limit;
      aec_shadow_target <= staged_aec_shadow_target;
      aec_noise_floor <= staged_aec_noise_floor;
      aec_over_level <= staged_aec_over_level;
      aec_under_level <= staged_aec_under_level;
    end
  end

  always @(posedge clk) begin
    if (aec_sample) begin
      aec_black <= bloom_black_gr;
    end
  end

  ug_aec #(
      .BITS      (10),
      .PPC       (4),
      .MAX_PIXELS(4147200)
  ) u_aec (
      .clk            (clk),
      .rst            (rst),
      .s_valid        (raw_valids[1]),
      .s_ready        (aec_s_ready),
      .s_data         (raw_data),
      .s_sof          (raw_sof),
      .s_eol          (raw_eol),
      .s_eof          (raw_eof),
      .s_tag          (raw_tag),
      .load_idle      (load_idle),
      .load           (aec_load),
      .idle           (aec_idle),
      .sample         (aec_sample),
      .publish        (aec_publish),
      .signal_gain    (aec_signal_gain),
      .signal_p98     (aec_signal_p98),
      .enable         (aec_enable),
      .gain           (aec_gain),
      .min_gain       (aec_min_gain),
      .max_gain       (aec_max_gain),
      .slew           (aec_slew),
      .highlight_limit(aec_highlight_limit),
      .shadow_target  (aec_shadow_target),
      .noise_floor    (aec_noise_floor),
      .over_level     (aec_over_level),
      .under_level    (aec_under_level),
      .black          (aec_black),
      .stat_frame     (aec_stat_frame),
      .stat_state     (aec_stat_state),
      .stat_gain      (aec_stat_gain),
      .stat_p02       (aec_stat_p02),
      .stat_p50       (aec_stat_p50),
      .stat_p98       (aec_stat_p98),
      .stat_over      (aec_stat_over),
      .stat_under     (aec_stat_under)
  );

  assign raw_readies[1] = aec_s_ready;
  assign unused_aec_links = &{aec_sample, aec_signal_gain, aec_signal_p98};

  // demosaic, at slot 2

  ug_demosaic #(
      .BITS     (10),
      .PPC      (4),
      .MAX_WIDTH(1920)
  ) u_demosaic (
      .clk      (clk),
      .rst      (rst),
      .s_valid  (bloom_valid),
      .s_ready  (demosaic_s_ready),
      .s_data   (bloom_data),
      .s_sof    (bloom_sof),
      .s_eol    (bloom_eol),
      .s_eof    (bloom_eof),
      .s_tag    (bloom_tag),
      .m_valid  (demosaic_valid),
      .m_ready  (demosaic_ready),
      .m_data   (demosaic_data),
      .m_sof    (demosaic_sof),
      .m_eol    (demosaic_eol),
      .m_eof    (demosaic_eof),
      .m_tag    (demosaic_tag),
      .load_idle(load_idle),
      .load     (demosaic_load),
      .idle     (demosaic_idle)
  );

  assign bloom_ready = demosaic_s_ready;

  // wb_gamma, at slot 3

  ug_wb_gamma #(
      .BITS      (10),
      .PPC       (4),
      .RED_INIT  ({
        256'hffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff,
        256'hfffffffffffffffffffffffffffffffffffffffffffffffffffefdfcfcfbfaf9,
        256'hf8f8f7f6f5f4f3f3f2f1f0efefeeedecebeae9e9e8e7e6e5e4e4e3e2e1e0dfde,
        256'hdddddcdbdad9d8d7d6d6d5d4d3d2d1d0cfcecdcdcccbcac9c8c7c6c5c4c3c2c1,
        256'hc0c0bfbebdbcbbbab9b8b7b6b5b4b3b2b1b0afaeadacabaaa9a8a7a6a5a4a3a2,
        256'ha19f9e9d9c9b9a9998979695949291908f8e8d8c8a8988878685838281807f7d,
        256'h7c7b7a787776757372716f6e6d6b6a696766656362605f5d5c5b595856545351,
        256'h504e4c4b4947464442403e3d3b39373533312e2c2a2725221f1d1916130e0900
      }),
      .GREEN_INIT({
        256'hfffefefdfcfcfbfbfaf9f9f8f7f7f6f6f5f4f4f3f2f2f1f0f0efeeeeedececeb,
        256'hebeae9e9e8e7e7e6e5e5e4e3e3e2e1e1e0dfdededddcdcdbdadad9d8d8d7d6d6,
        256'hd5d4d3d3d2d1d1d0cfcfcecdcccccbcacac9c8c7c7c6c5c4c4c3c2c2c1c0bfbf,
        256'hbebdbcbcbbbab9b9b8b7b6b5b5b4b3b2b2b1b0afafaeadacababaaa9a8a7a7a6,
        256'ha5a4a3a2a2a1a09f9e9e9d9c9b9a9998989796959493929291908f8e8d8c8b8a,
        256'h8a898887868584838281807f7e7d7d7c7b7a797877767574737271706f6e6d6b,
        256'h6a696867666564636261605e5d5c5b5a59575655545351504f4e4c4b4a484746,
        256'h444342403f3d3c3a3937363432312f2d2b2a28262422201d1b181613100c0800
      }),
      .BLUE_INIT ({
        256'hffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff,
        256'hffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff,
        256'hfffffffffffffffffffffffffffffffffffffffffefdfcfbfaf9f8f7f6f5f4f3,
        256'hf3f2f1f0efeeedecebeae9e8e7e6e5e4e3e2e1e0dfdedddcdbdad9d8d7d6d5d4,
        256'hd3d2d1d0cfcecccbcac9c8c7c6c5c4c3c2c1c0bebdbcbbbab9b8b7b5b4b3b2b1,
        256'hb0afadacabaaa9a8a6a5a4a3a2a09f9e9d9b9a99989695949391908f8d8c8b89,
        256'h888785848381807e7d7b7a797776747371706e6d6b6a6866656361605e5c5b59,
        256'h57565452504e4c4a48464442403e3c3a373533302e2b2825221f1c1814100a00
      })
  ) u_wb_gamma (
      .clk        (clk),
      .rst        (rst),
      .s_valid    (demosaic_valid),
      .s_ready    (wb_gamma_s_ready),
      .s_data     (demosaic_data),
      .s_sof      (demosaic_sof),
      .s_eol      (demosaic_eol),
      .s_eof      (demosaic_eof),
      .s_tag      (demosaic_tag),
      .m_valid    (wb_gamma_valid),
      .m_ready    (wb_gamma_ready),
      .m_data     (wb_gamma_data),
      .m_sof      (wb_gamma_sof),
      .m_eol      (wb_gamma_eol),
      .m_eof      (wb_gamma_eof),
      .m_tag      (wb_gamma_tag),
      .load_idle  (load_idle),
      .load       (wb_gamma_load),
      .idle       (wb_gamma_idle),
      .red_write  (wb_gamma_red_write),
      .red_index  (wb_gamma_red_index),
      .red_value  (wb_gamma_red_value),
      .green_write(wb_gamma_green_write),
      .green_index(wb_gamma_green_index),
      .green_value(wb_gamma_green_value),
      .blue_write (wb_gamma_blue_write),
      .blue_index (wb_gamma_blue_index),
      .blue_value (wb_gamma_blue_value)
  );

  assign demosaic_ready = wb_gamma_s_ready;

  // The exit

  assign m_axis_tvalid = wb_gamma_valid;
  assign m_axis_tdata = wb_gamma_data;
  assign m_axis_tuser = wb_gamma_sof;
  assign m_axis_tlast = wb_gamma_eol;
  assign wb_gamma_ready = m_axis_tready;
  assign frame_done = m_axis_tvalid && m_axis_tready && wb_gamma_eof;
  assign unused_marks = &{wb_gamma_tag};

  // Commits and counters

  ug_commit #(
      .READERS(5)
  ) commit_tracker (
      .clk    (clk),
      .rst    (rst),
      .request(commit),
      .loads  ({wb_gamma_load, demosaic_load, aec_load, bloom_load, guard_load}),
      .waiting(commit_waiting),
      .pending(commit_pending),
      .done   (commit_done)
  );

  ug_counter count_frames_in (
      .clk  (clk),
      .rst  (rst),
      .tick (frame_entered),
      .count(system_frames_in)
  );

  ug_counter count_frames_out (
      .clk  (clk),
      .rst  (rst),
      .tick (frame_done),
      .count(system_frames_out)
  );

  ug_counter count_short_lines (
      .clk  (clk),
      .rst  (rst),
      .tick (short_line),
      .count(system_short_lines)
  );

  ug_counter count_long_lines (
      .clk  (clk),
      .rst  (rst),
      .tick (long_line),
      .count(system_long_lines)
  );

  ug_counter count_short_frames (
      .clk  (clk),
      .rst  (rst),
      .tick (short_frame),
      .count(system_short_frames)
  );

  ug_counter count_stray_runs (
      .clk  (clk),
      .rst  (rst),
      .tick (stray_data),
      .count(system_stray_runs)
  );

  ug_counter count_timeouts (
      .clk  (clk),
      .rst  (rst),
      .tick (timed_out),
      .count(system_timeouts)
  );

  ug_latency_meter #(
      .BITS(24)
  ) latency_meter (
      .clk     (clk),
      .rst     (rst),
      .enter   (s_axis_tvalid && s_axis_tready && s_axis_tuser),
      .leave   (m_axis_tvalid && m_axis_tready && m_axis_tuser),
      .last    (system_latency_last),
      .greatest(system_latency_greatest)
  );

  assign blocks_idle = bloom_idle && aec_idle && demosaic_idle && wb_gamma_idle;
  assign statistics = aec_publish;
  assign stream_error = short_line || long_line || short_frame || stray_data || timed_out;
endmodule

`default_nettype wire
