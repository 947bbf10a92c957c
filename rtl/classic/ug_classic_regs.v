`timescale 1ns / 1ps
`default_nettype none

// The registers of the `classic` pipeline. ug_classic.md lists them.
// Written by `unglare export`.
module ug_classic_regs (
    input  wire         clk,
    input  wire         rst,
    input  wire [ 15:0] s_axi_awaddr,
    input  wire         s_axi_awvalid,
    output wire         s_axi_awready,
    input  wire [ 31:0] s_axi_wdata,
    input  wire [  3:0] s_axi_wstrb,
    input  wire         s_axi_wvalid,
    output wire         s_axi_wready,
    input  wire         s_axi_bready,
    output wire [  1:0] s_axi_bresp,
    output wire         s_axi_bvalid,
    input  wire [ 15:0] s_axi_araddr,
    input  wire         s_axi_arvalid,
    output wire         s_axi_arready,
    input  wire         s_axi_rready,
    output wire [ 31:0] s_axi_rdata,
    output wire [  1:0] s_axi_rresp,
    output wire         s_axi_rvalid,
    output reg          irq,
    output reg          commit,
    input  wire         commit_pending,
    input  wire         commit_done,
    input  wire         frame_done,
    input  wire         statistics,
    input  wire         stream_error,
    input  wire         system_idle,
    output reg  [ 31:0] system_timeout,
    output reg  [ 10:0] staged_system_width,
    output reg  [ 11:0] staged_system_height,
    output reg  [  1:0] staged_system_bayer,
    input  wire [ 15:0] system_frames_in,
    input  wire [ 15:0] system_frames_out,
    input  wire [ 15:0] system_short_lines,
    input  wire [ 15:0] system_long_lines,
    input  wire [ 15:0] system_short_frames,
    input  wire [ 15:0] system_stray_runs,
    input  wire [ 15:0] system_timeouts,
    input  wire [ 23:0] system_latency_last,
    input  wire [ 23:0] system_latency_greatest,
    output reg          staged_bloom_bypass,
    output reg          staged_bloom_enable,
    output reg          staged_bloom_compare,
    output reg  [  9:0] staged_bloom_black_r,
    output reg  [  9:0] staged_bloom_black_gr,
    output reg  [  9:0] staged_bloom_black_gb,
    output reg  [  9:0] staged_bloom_black_b,
    output reg          wb_gamma_red_write,
    output reg  [  7:0] wb_gamma_red_index,
    output reg  [  7:0] wb_gamma_red_value,
    output reg          wb_gamma_green_write,
    output reg  [  7:0] wb_gamma_green_index,
    output reg  [  7:0] wb_gamma_green_value,
    output reg          wb_gamma_blue_write,
    output reg  [  7:0] wb_gamma_blue_index,
    output reg  [  7:0] wb_gamma_blue_value,
    output reg          staged_aec_enable,
    output reg  [  7:0] staged_aec_gain,
    output reg  [  7:0] staged_aec_min_gain,
    output reg  [  7:0] staged_aec_max_gain,
    output reg  [  7:0] staged_aec_slew,
    output reg  [  7:0] staged_aec_highlight_limit,
    output reg  [  7:0] staged_aec_shadow_target,
    output reg  [  7:0] staged_aec_noise_floor,
    output reg  [  9:0] staged_aec_over_level,
    output reg  [  9:0] staged_aec_under_level,
    input  wire [ 15:0] aec_stat_frame,
    input  wire [  2:0] aec_stat_state,
    input  wire [  7:0] aec_stat_gain,
    input  wire [  7:0] aec_stat_p02,
    input  wire [  7:0] aec_stat_p50,
    input  wire [  7:0] aec_stat_p98,
    input  wire [ 21:0] aec_stat_over,
    input  wire [ 21:0] aec_stat_under
);
  wire         write;
  wire         write_whole;
  wire [ 15:0] write_address;
  wire [ 31:0] write_data;
  wire [ 15:0] read_address;
  reg  [ 31:0] read_data;
  reg          write_dropped;
  reg  [  4:0] irq_status;
  reg  [  4:0] irq_enable;

  ug_axil_slave #(
      .ADDRESS_BITS(16)
  ) slave (
      .clk          (clk),
      .rst          (rst),
      .s_axi_awaddr (s_axi_awaddr),
      .s_axi_awvalid(s_axi_awvalid),
      .s_axi_awready(s_axi_awready),
      .s_axi_wdata  (s_axi_wdata),
      .s_axi_wstrb  (s_axi_wstrb),
      .s_axi_wvalid (s_axi_wvalid),
      .s_axi_wready (s_axi_wready),
      .s_axi_bready (s_axi_bready),
      .s_axi_bresp  (s_axi_bresp),
      .s_axi_bvalid (s_axi_bvalid),
      .s_axi_araddr (s_axi_araddr),
      .s_axi_arvalid(s_axi_arvalid),
      .s_axi_arready(s_axi_arready),
      .s_axi_rready (s_axi_rready),
      .s_axi_rdata  (s_axi_rdata),
      .s_axi_rresp  (s_axi_rresp),
      .s_axi_rvalid (s_axi_rvalid),
      .write        (write),
      .write_whole  (write_whole),
      .write_address(write_address),
      .write_data   (write_data),
      .read_address (read_address),
      .read_data    (read_data)
  );

  // A value that the core cannot work with never gets in.
  wire fits_system_width = write_data >= 16 && write_data <= 1920 && write_data % 4 == 0;
  wire fits_system_height = write_data >= 16 && write_data <= 2160;
  wire stage = write_whole && !commit_pending;

  wire [4:0] events = {write_dropped, stream_error, statistics, commit_done, frame_done};

  always @(posedge clk) begin
    commit <= 1'b0;
    irq_status <= irq_status | events;
    irq <= |(irq_status & irq_enable);
    wb_gamma_red_write <= 1'b0;
    wb_gamma_red_value <= write_data[7:0];
    if (wb_gamma_red_write) wb_gamma_red_index <= wb_gamma_red_index + 1'b1;
    wb_gamma_green_write <= 1'b0;
    wb_gamma_green_value <= write_data[7:0];
    if (wb_gamma_green_write) wb_gamma_green_index <= wb_gamma_green_index + 1'b1;
    wb_gamma_blue_write <= 1'b0;
    wb_gamma_blue_value <= write_data[7:0];
    if (wb_gamma_blue_write) wb_gamma_blue_index <= wb_gamma_blue_index + 1'b1;

    write_dropped <= 1'b0;
    if (write) begin
      write_dropped <= !stage;
      case (write_address)
        16'h0040: begin
          if (stage) commit <= write_data[0];
          if (wb_gamma_red_index != 0) write_dropped <= 1'b1;
          if (wb_gamma_green_index != 0) write_dropped <= 1'b1;
          if (wb_gamma_blue_index != 0) write_dropped <= 1'b1;
        end
        16'h0048: begin
          if (write_whole) irq_status <= irq_status & ~write_data[4:0] | events;
          write_dropped <= !write_whole;
        end
        16'h004c: begin
          if (write_whole) irq_enable <= write_data[4:0];
          write_dropped <= !write_whole;
        end
        16'h0050: begin
          if (write_whole) system_timeout <= write_data;
          write_dropped <= !write_whole;
        end
        16'h0080: begin
          if (stage && fits_system_width) staged_system_width <= write_data[10:0];
          else write_dropped <= 1'b1;
        end
        16'h0084: begin
          if (stage && fits_system_height) staged_system_height <= write_data[11:0];
          else write_dropped <= 1'b1;
        end
        16'h0088: if (stage) staged_system_bayer <= write_data[1:0];
        16'h1000: if (stage) staged_bloom_bypass <= write_data[0:0];
        16'h1004: if (stage) staged_bloom_enable <= write_data[0:0];
        16'h1008: if (stage) staged_bloom_compare <= write_data[0:0];
        16'h1010: if (stage) staged_bloom_black_r <= write_data[9:0];
        16'h1014: if (stage) staged_bloom_black_gr <= write_data[9:0];
        16'h1018: if (stage) staged_bloom_black_gb <= write_data[9:0];
        16'h101c: if (stage) staged_bloom_black_b <= write_data[9:0];
        16'h4004: if (stage) staged_aec_enable <= write_data[0:0];
        16'h4008: if (stage) staged_aec_gain <= write_data[7:0];
        16'h400c: if (stage) staged_aec_min_gain <= write_data[7:0];
        16'h4010: if (stage) staged_aec_max_gain <= write_data[7:0];
        16'h4014: if (stage) staged_aec_slew <= write_data[7:0];
        16'h4018: if (stage) staged_aec_highlight_limit <= write_data[7:0];
        16'h401c: if (stage) staged_aec_shadow_target <= write_data[7:0];
        16'h4020: if (stage) staged_aec_noise_floor <= write_data[7:0];
        16'h4024: if (stage) staged_aec_over_level <= write_data[9:0];
        16'h4028: if (stage) staged_aec_under_level <= write_data[9:0];
        16'h3010: begin
          if (stage && write_data == 0) wb_gamma_red_index <= 0;
          else write_dropped <= 1'b1;
        end
        16'h3018: begin
          if (stage && write_data == 0) wb_gamma_green_index <= 0;
          else write_dropped <= 1'b1;
        end
        16'h3020: begin
          if (stage && write_data == 0) wb_gamma_blue_index <= 0;
          else write_dropped <= 1'b1;
        end
        16'h3014: if (stage) wb_gamma_red_write <= 1'b1;
        16'h301c: if (stage) wb_gamma_green_write <= 1'b1;
        16'h3024: if (stage) wb_gamma_blue_write <= 1'b1;
        default: write_dropped <= 1'b1;
      endcase
    end

    if (rst) begin
      {commit, irq, write_dropped, irq_status, irq_enable} <= 0;
      system_timeout <= 32'd16777216;
      staged_system_width <= 11'd1920;
      staged_system_height <= 12'd1080;
      staged_system_bayer <= 2'd0;
      staged_bloom_bypass <= 1'd0;
      staged_bloom_enable <= 1'd1;
      staged_bloom_compare <= 1'd0;
      staged_bloom_black_r <= 10'd0;
      staged_bloom_black_gr <= 10'd0;
      staged_bloom_black_gb <= 10'd0;
      staged_bloom_black_b <= 10'd0;
      staged_aec_enable <= 1'd1;
      staged_aec_gain <= 8'd64;
      staged_aec_min_gain <= 8'd16;
      staged_aec_max_gain <= 8'd96;
      staged_aec_slew <= 8'd2;
      staged_aec_highlight_limit <= 8'd240;
      staged_aec_shadow_target <= 8'd10;
      staged_aec_noise_floor <= 8'd8;
      staged_aec_over_level <= 10'd1000;
      staged_aec_under_level <= 10'd16;
      {wb_gamma_red_write, wb_gamma_red_index} <= 0;
      {wb_gamma_green_write, wb_gamma_green_index} <= 0;
      {wb_gamma_blue_write, wb_gamma_blue_index} <= 0;
    end
  end

  always @* begin
    read_data = 0;
    case (read_address)
      16'h0000: read_data = 32'h55474c52;  // magic
      16'h0004: read_data = 32'h00000001;  // version
      16'h0008: read_data = 32'he746c765;  // pipeline_hash
      16'h000c: read_data = 32'h08700780;  // max_size
      16'h0010: read_data = 32'h0000040a;  // input_format
      16'h0014: read_data = 32'h00020408;  // output_format
      16'h0018: read_data = 32'h0000001e;  // present_low
      16'h001c: read_data = 32'h00000000;  // present_high
      16'h0020: read_data = 32'h00000002;  // bypassable_low
      16'h0024: read_data = 32'h00000000;  // bypassable_high
      16'h0040: read_data[0:0] = commit_pending;
      16'h0044: read_data[0:0] = system_idle;
      16'h0048: read_data[4:0] = irq_status;
      16'h004c: read_data[4:0] = irq_enable;
      16'h0050: read_data[31:0] = system_timeout;
      16'h0080: read_data[10:0] = staged_system_width;
      16'h0084: read_data[11:0] = staged_system_height;
      16'h0088: read_data[1:0] = staged_system_bayer;
      16'h0100: read_data[15:0] = system_frames_in;
      16'h0104: read_data[15:0] = system_frames_out;
      16'h0108: read_data[15:0] = system_short_lines;
      16'h010c: read_data[15:0] = system_long_lines;
      16'h0110: read_data[15:0] = system_short_frames;
      16'h0114: read_data[15:0] = system_stray_runs;
      16'h0118: read_data[15:0] = system_timeouts;
      16'h0180: read_data[23:0] = system_latency_last;
      16'h0184: read_data[23:0] = system_latency_greatest;
      16'h1000: read_data[0:0] = staged_bloom_bypass;
      16'h1004: read_data[0:0] = staged_bloom_enable;
      16'h1008: read_data[0:0] = staged_bloom_compare;
      16'h1010: read_data[9:0] = staged_bloom_black_r;
      16'h1014: read_data[9:0] = staged_bloom_black_gr;
      16'h1018: read_data[9:0] = staged_bloom_black_gb;
      16'h101c: read_data[9:0] = staged_bloom_black_b;
      16'h3010: read_data[7:0] = wb_gamma_red_index;
      16'h3018: read_data[7:0] = wb_gamma_green_index;
      16'h3020: read_data[7:0] = wb_gamma_blue_index;
      16'h4004: read_data[0:0] = staged_aec_enable;
      16'h4008: read_data[7:0] = staged_aec_gain;
      16'h400c: read_data[7:0] = staged_aec_min_gain;
      16'h4010: read_data[7:0] = staged_aec_max_gain;
      16'h4014: read_data[7:0] = staged_aec_slew;
      16'h4018: read_data[7:0] = staged_aec_highlight_limit;
      16'h401c: read_data[7:0] = staged_aec_shadow_target;
      16'h4020: read_data[7:0] = staged_aec_noise_floor;
      16'h4024: read_data[9:0] = staged_aec_over_level;
      16'h4028: read_data[9:0] = staged_aec_under_level;
      16'h4100: read_data[15:0] = aec_stat_frame;
      16'h4104: read_data[2:0] = aec_stat_state;
      16'h4108: read_data[7:0] = aec_stat_gain;
      16'h410c: read_data[7:0] = aec_stat_p02;
      16'h4110: read_data[7:0] = aec_stat_p50;
      16'h4114: read_data[7:0] = aec_stat_p98;
      16'h4118: read_data[21:0] = aec_stat_over;
      16'h411c: read_data[21:0] = aec_stat_under;
      default: ;
    endcase
  end
endmodule

`default_nettype wire
