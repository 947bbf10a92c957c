`timescale 1ns / 1ps
`default_nettype none

// Tracks a commit until every reader of the staged settings has loaded them.
module ug_commit #(
    parameter READERS = 2  // reader 0 is the guard
) (
    input  wire               clk,
    input  wire               rst,
    input  wire               request,  // only while not `pending`
    input  wire [READERS-1:0] loads,
    output wire               waiting,  // the guard has yet to take it
    output reg                pending,
    output wire               done
);
  reg [READERS-1:0] owed;

  assign waiting = owed[0];
  assign done    = pending && owed == 0;

  always @(posedge clk) begin
    owed    <= rst ? {READERS{1'b0}} : request ? {READERS{1'b1}} : owed & ~loads;
    pending <= !rst && (request || owed != 0);
  end
endmodule

`default_nettype wire
