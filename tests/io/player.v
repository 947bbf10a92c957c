`timescale 1ns / 1ps
// Makes a clock, and plays a file of "clock word" rows in it. A word stays until the next.
module player #(
    parameter FILE      = "",
    parameter WIDTH     = 1,
    parameter PERIOD_PS = 10000
) (
    output reg             clk = 0,
    output reg [WIDTH-1:0] word = 0,
    output reg             done = 0
);
  integer file, due, now = 0;
  reg [WIDTH-1:0] next;

  initial begin
    file = $fopen(FILE, "r");
    if ($fscanf(file, "%d %h\n", due, next) != 2) $fatal(1, "%s has no rows", FILE);
  end

  always #(PERIOD_PS / 2000.0) clk = !clk;

  always @(posedge clk) begin
    if (!done && now == due) begin
      word <= next;
      done <= $fscanf(file, "%d %h\n", due, next) != 2;
    end
    now <= now + 1;
  end
endmodule
