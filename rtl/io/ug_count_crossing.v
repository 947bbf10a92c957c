`timescale 1ns / 1ps
`default_nettype none

// Counts events in one clock, and shows the count in another, late but never wrong. It wraps.
// The resets must overlap, as those of `ug_reset_crossing` do.
module ug_count_crossing #(
    parameter BITS = 16
) (
    input  wire            s_clk,
    input  wire            s_rst,
    input  wire            s_tick,
    output wire [BITS-1:0] s_count,
    input  wire            m_clk,
    input  wire            m_rst,
    output reg  [BITS-1:0] m_count
);
  reg [BITS-1:0] gray;
  wire [BITS-1:0] gray_seen;
  integer place;

  ug_counter #(
      .BITS(BITS)
  ) counter (
      .clk  (s_clk),
      .rst  (s_rst),
      .tick (s_tick),
      .count(s_count)
  );

  always @(posedge s_clk) gray <= s_rst ? 0 : s_count ^ (s_count >> 1);

  ug_synchroniser #(
      .WIDTH(BITS)
  ) crossing (
      .clk    (m_clk),
      .foreign(gray),
      .settled(gray_seen)
  );

  always @(posedge m_clk) begin
    for (place = 0; place < BITS; place = place + 1) m_count[place] <= ^(gray_seen >> place);
    if (m_rst) m_count <= 0;
  end
endmodule

`default_nettype wire
