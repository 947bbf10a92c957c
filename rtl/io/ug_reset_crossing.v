`timescale 1ns / 1ps
`default_nettype none

// Stretches a reset of any length over two clocks, by a handshake. The `m` side enters it first and
// leaves it last, so it stays there for as long as `s_clk` stands still.
module ug_reset_crossing (
    input  wire s_clk,
    output wire s_rst,
    input  wire m_clk,
    input  wire rst,    // in `m_clk`
    output wire m_rst
);
  reg wanted;  // a reset waits here until the handshake before it is over
  reg request;
  wire answer;

  initial {wanted, request} = 2'b10;

  ug_synchroniser there (
      .clk    (s_clk),
      .foreign(request),
      .settled(s_rst)
  );

  ug_synchroniser back (
      .clk    (m_clk),
      .foreign(s_rst),
      .settled(answer)
  );

  assign m_rst = rst || wanted || request || answer;

  always @(posedge m_clk) begin
    wanted  <= rst || (wanted && !request);
    request <= answer ? request && rst : request || wanted;
  end
endmodule

`default_nettype wire
