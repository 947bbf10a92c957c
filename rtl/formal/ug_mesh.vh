// The memories are asked for the four corners of the cell, and nine clocks later the value is their
// weighted mean, first down and then across.
// prove: BITS=2 NODE_BITS=2
// prove long: BITS=3 NODE_BITS=4
// induction: 10

reg [3:0] f_age = 0;
reg [NODE_BITS+6:0] f_x, f_y;
reg [8*BITS-1:0] f_due;

// Between the nodes of even and of odd number, which change sides from cell to cell.
function [BITS-1:0] f_between(input [BITS-1:0] even, input [BITS-1:0] odd, input [7:0] position);
  reg [7:0] weight;
  reg [BITS+6:0] sum;
  begin
    weight    = position < 128 ? position : 8'd255 - position;
    sum       = even * (8'd128 - weight) + odd * weight;
    f_between = sum >> 7;
  end
endfunction

wire [BITS-1:0] f_even = f_between(nodes[0+:BITS], nodes[2*BITS+:BITS], f_y);
wire [BITS-1:0] f_odd = f_between(nodes[BITS+:BITS], nodes[3*BITS+:BITS], f_y);

always @(posedge clk) begin
  if (f_age < 9) f_age <= f_age + 1;
  {f_x, f_y} <= {x, y};
  f_due      <= {f_due, f_between(f_even, f_odd, f_x)};
end

always @* begin
  assume (x / 128 < 2 ** NODE_BITS - 1 && y / 128 < 2 ** NODE_BITS - 1);
  if (f_age >= 9) assert (value == f_due[7*BITS+:BITS]);

  cover (f_age == 9 && &value);
end

genvar f_memory;
for (f_memory = 0; f_memory < 4; f_memory = f_memory + 1) begin : f_memories
  wire [2*HALF_BITS-1:0] address = addresses[f_memory*2*HALF_BITS+:2*HALF_BITS];
  wire [31:0] row = 2 * address[HALF_BITS+:HALF_BITS] + f_memory / 2;
  wire [31:0] column = 2 * address[0+:HALF_BITS] + f_memory % 2;

  always @* assert (row - y / 128 <= 1 && column - x / 128 <= 1);
end
