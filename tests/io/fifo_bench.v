`timescale 1ns / 1ps
// Pushes a count through the FIFO, and prints what happens on both sides.
module fifo_bench #(
    parameter S_PS  = 10000,
    parameter M_PS  = 10000,
    parameter DEPTH = 8
);
  wire s_clk, s_rst, wants_push, m_clk, m_rst, rst, wants_pop, filled, done;
  wire [$clog2(DEPTH):0] used;
  wire [15:0] head;
  reg [15:0] tail = 0;
  wire push = wants_push && !s_rst && used < DEPTH;
  wire pop = wants_pop && !m_rst && filled;

  player #("s.txt", 1, S_PS) writer (
      s_clk,
      wants_push,
  );
  player #("m.txt", 2, M_PS) reader (
      m_clk,
      {rst, wants_pop},
      done
  );
  ug_reset_crossing resets (.*);
  ug_crossing_fifo #(16, DEPTH) fifo (.*);

  always @(posedge s_clk) begin
    if (s_rst) $display("cleared 0");
    else $display("gray %0d", fifo.write_count.gray);
    if (push) $display("push %0d", tail);
    if (push) tail <= tail + 1;
  end

  always @(posedge m_clk) begin
    if (s_rst && !m_rst) $fatal(1, "the reader is out of reset while the writer is in it");
    if (rst) $display("reset 0");
    if (pop) $display("pop %0d", head);
    if (done) $finish(0);
  end
endmodule
