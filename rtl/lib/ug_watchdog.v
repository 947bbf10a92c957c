`timescale 1ns / 1ps
`default_nettype none

// Says when `waiting` has been high for `limit` clocks running, this one included; never, if the
// limit is 0. A new limit holds from the next clock, also for a wait that has begun.
module ug_watchdog #(
    parameter BITS = 32  // at least 2
) (
    input  wire            clk,
    input  wire [BITS-1:0] limit,
    input  wire            waiting,  // low for a clock at reset, which is all the reset it needs
    output wire            expired
);
  // Both run a clock ahead, so that no comparison lies on the way to `expired`.
  reg [BITS-1:0] next_length;
  reg due;

  assign expired = waiting && due;

  always @(posedge clk) begin
    next_length <= waiting ? next_length + 1'b1 : 2;
    due         <= waiting ? limit != 0 && next_length >= limit : limit == 1;
  end
endmodule

`default_nettype wire
