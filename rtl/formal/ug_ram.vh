// A read of any address gives what was last written there, and holds until the next read.
// prove: WIDTH=2 DEPTH=4
// prove long: WIDTH=8 DEPTH=32

(* anyconst *) reg [$clog2(DEPTH)-1:0] f_address;
reg f_written = 1'b0, f_read = 1'b0;
reg [WIDTH-1:0] f_word, f_wanted;

wire f_write = write && write_address == f_address;

always @(posedge clk) begin
  if (f_write) {f_written, f_word} <= {1'b1, write_data};
  if (read) {f_read, f_wanted} <= {read_address == f_address && f_written && !f_write, f_word};
end

always @* begin
  if (f_read) assert (read_data == f_wanted);

  // For the induction
  if (f_written) assert (words[f_address] == f_word);

  cover (f_read && f_word != f_wanted);
end
