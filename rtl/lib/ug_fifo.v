`timescale 1ns / 1ps
`default_nettype none

// A small FIFO in LUT RAM. It has no full flag: the writer counts its own credits.
module ug_fifo #(
    parameter WIDTH = 8,
    parameter DEPTH = 16  // a power of two
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             push,
    input  wire [WIDTH-1:0] tail,
    input  wire             pop,     // only while `filled`
    output reg              filled,
    output wire [WIDTH-1:0] head
);
  localparam PLACE_BITS = $clog2(DEPTH);

  generate
    if (DEPTH < 2 || DEPTH != 1 << PLACE_BITS) begin : g_check
      ug_error_DEPTH_must_be_a_power_of_two illegal ();
    end
  endgenerate

  (* ram_style = "distributed" *) reg [WIDTH-1:0] words[0:DEPTH-1];
  reg [PLACE_BITS-1:0] write_place;
  reg [PLACE_BITS-1:0] read_place;
  wire [PLACE_BITS-1:0] next_read_place = read_place + 1'b1;

  // An empty FIFO's head can reach a `ready`, which must not be X after power-up.
  integer place;
  initial for (place = 0; place < DEPTH; place = place + 1) words[place] = 0;

  assign head = words[read_place];

  always @(posedge clk) begin
    if (push) words[write_place] <= tail;
    if (push) write_place <= write_place + 1'b1;
    if (pop) read_place <= next_read_place;
    if (push) filled <= 1'b1;
    else if (pop) filled <= next_read_place != write_place;
    if (rst) begin
      write_place <= 0;
      read_place  <= 0;
      filled      <= 1'b0;
    end
  end
endmodule

`default_nettype wire
