`timescale 1ns / 1ps
`default_nettype none

// Hands each beat of a stream to several readers. Each takes it when it can, and once.
module ug_fork #(
    parameter WAYS = 2
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            s_valid,
    output wire            s_ready,
    output wire [WAYS-1:0] m_valid,
    input  wire [WAYS-1:0] m_ready
);
  reg [WAYS-1:0] taken;

  assign m_valid = {WAYS{s_valid}} & ~taken;
  assign s_ready = &(taken | m_ready);

  always @(posedge clk) begin
    if (rst || (s_valid && s_ready)) taken <= 0;
    else if (s_valid) taken <= taken | m_ready;
  end
endmodule

`default_nettype wire
