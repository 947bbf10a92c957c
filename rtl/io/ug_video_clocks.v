`timescale 1ns / 1ps
`default_nettype none

// The two clocks of `ug_hdmi_out`, from 200 MHz, on a 7-series part. They go by the I/O and regional
// buffers, which are faster than the global ones and reach one clock region: that of the pads.
module ug_video_clocks #(
    parameter PIXEL_KHZ = 74250  // or 148500
) (
    input  wire reference_clk,
    input  wire rst,
    output wire pixel_clk,
    output wire serial_clk,
    output wire locked
);
  generate
    if (PIXEL_KHZ != 74250 && PIXEL_KHZ != 148500) begin : g_check
      ug_error_PIXEL_KHZ_must_be_74250_or_148500 illegal ();
    end
  endgenerate

  wire feedback, fast;
  wire [10:0] unused;

  // The oscillator runs at 200 / 10 * 37.125 = 742.5 MHz.
  MMCME2_BASE #(
      .CLKIN1_PERIOD  (5.0),
      .DIVCLK_DIVIDE  (10),
      .CLKFBOUT_MULT_F(37.125),
      .CLKOUT1_DIVIDE (148500 / PIXEL_KHZ)
  ) synthesiser (
      .CLKIN1   (reference_clk),
      .RST      (rst),
      .PWRDWN   (1'b0),
      .CLKFBIN  (feedback),
      .CLKFBOUT (feedback),
      .CLKOUT1  (fast),
      .LOCKED   (locked),
      .CLKFBOUTB(unused[0]),
      .CLKOUT0  (unused[1]),
      .CLKOUT0B (unused[2]),
      .CLKOUT1B (unused[3]),
      .CLKOUT2  (unused[4]),
      .CLKOUT2B (unused[5]),
      .CLKOUT3  (unused[6]),
      .CLKOUT3B (unused[7]),
      .CLKOUT4  (unused[8]),
      .CLKOUT5  (unused[9]),
      .CLKOUT6  (unused[10])
  );

  BUFIO serial_buffer (
      .I(fast),
      .O(serial_clk)
  );

  BUFR #(
      .BUFR_DIVIDE("5"),
      .SIM_DEVICE ("7SERIES")
  ) pixel_divider (
      .I  (fast),
      .CE (1'b1),
      .CLR(!locked),
      .O  (pixel_clk)
  );
endmodule

`default_nettype wire
