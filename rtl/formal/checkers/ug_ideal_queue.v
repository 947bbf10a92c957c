`default_nettype none

// What a FIFO should hold, oldest in the low bits.
module ug_ideal_queue #(
    parameter WIDTH = 1,
    parameter DEPTH = 4
) (
    input wire clk,
    input wire rst,
    input wire push,
    input wire [WIDTH-1:0] tail,
    input wire pop,
    output reg [$clog2(DEPTH):0] level,
    output reg [DEPTH*WIDTH-1:0] words
);
  integer place;

  always @(posedge clk) begin
    level <= rst ? 0 : level + push - pop;
    if (pop) words <= words >> WIDTH;
    for (place = 0; place < DEPTH; place = place + 1)
      if (push && place == level - pop) words[place*WIDTH+:WIDTH] <= tail;
  end

  always @* if (!rst) assert (level <= DEPTH);
endmodule

`default_nettype wire
