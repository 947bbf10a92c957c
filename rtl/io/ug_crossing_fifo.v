`timescale 1ns / 1ps
`default_nettype none

// A FIFO in block RAM between two clocks. Its resets come from `ug_reset_crossing`.
module ug_crossing_fifo #(
    parameter WIDTH = 8,
    parameter DEPTH = 512  // a power of two
) (
    input  wire                   s_clk,
    input  wire                   s_rst,
    input  wire                   push,    // only while `used` is under DEPTH
    input  wire [      WIDTH-1:0] tail,
    output wire [$clog2(DEPTH):0] used,    // learns late of each pop, so it is never too low
    input  wire                   m_clk,
    input  wire                   m_rst,
    input  wire                   pop,     // only while `filled`
    output reg                    filled,
    output reg  [      WIDTH-1:0] head
);
  localparam PLACE_BITS = $clog2(DEPTH);

  generate
    if (DEPTH < 4 || DEPTH != 1 << PLACE_BITS) begin : g_check
      ug_error_DEPTH_must_be_a_power_of_two_from_4 illegal ();
    end
  endgenerate

  (* ram_style = "block" *) reg [WIDTH-1:0] words[0:DEPTH-1];
  wire [PLACE_BITS:0] writes, writes_seen, reads, reads_seen;
  wire read = reads != writes_seen && (pop || !filled);

  ug_count_crossing #(
      .BITS(PLACE_BITS + 1)
  ) write_count (
      .s_clk  (s_clk),
      .s_rst  (s_rst),
      .s_tick (push),
      .s_count(writes),
      .m_clk  (m_clk),
      .m_rst  (m_rst),
      .m_count(writes_seen)
  );

  ug_count_crossing #(
      .BITS(PLACE_BITS + 1)
  ) read_count (
      .s_clk  (m_clk),
      .s_rst  (m_rst),
      .s_tick (read),
      .s_count(reads),
      .m_clk  (s_clk),
      .m_rst  (s_rst),
      .m_count(reads_seen)
  );

  assign used = writes - reads_seen;

  always @(posedge s_clk) if (push) words[writes[PLACE_BITS-1:0]] <= tail;

  always @(posedge m_clk) begin
    if (read) head <= words[reads[PLACE_BITS-1:0]];
    filled <= !m_rst && (read || (filled && !pop));
  end
endmodule

`default_nettype wire
