`timescale 1ns / 1ps
`default_nettype none

// Timed video to the four pairs of an HDMI connector, as DVI. The clocks and syncs set the mode.
module ug_hdmi_out (
    input  wire        pixel_clk,
    input  wire        serial_clk,        // five times `pixel_clk`, and in phase with it
    input  wire        pixel_rst,         // in `pixel_clk`; high until both clocks are steady
    input  wire        vid_active_video,
    input  wire        vid_hsync,
    input  wire        vid_vsync,
    input  wire [23:0] vid_data,
    output wire        tmds_clk_p,
    output wire        tmds_clk_n,
    output wire [ 2:0] tmds_data_p,
    output wire [ 2:0] tmds_data_n
);
  // The clock is serialised too, so that it has the delay of the data.
  localparam [9:0] CLOCK_SYMBOL = 10'b0000011111;

  wire [29:0] symbols;

  ug_dvi_encoder encoder (
      .clk    (pixel_clk),
      .active (vid_active_video),
      .hsync  (vid_hsync),
      .vsync  (vid_vsync),
      .pixel  (vid_data),
      .symbols(symbols)
  );

  ug_serialiser lanes[3:0] (
      .clk       (pixel_clk),
      .serial_clk(serial_clk),
      .rst       (pixel_rst),
      .symbol    ({CLOCK_SYMBOL, symbols}),
      .pad_p     ({tmds_clk_p, tmds_data_p}),
      .pad_n     ({tmds_clk_n, tmds_data_n})
  );
endmodule

`default_nettype wire
