// `expired` is exact for any wait that the counter can hold, however the limit changes.
// prove: BITS=3
// prove long: BITS=32

initial assume (!waiting);

reg f_begun = 1'b0;
reg [BITS:0] f_length;  // of the wait, if it lasts through this clock; it sticks on overflow
reg [BITS-1:0] f_limit;

always @(posedge clk) begin
  f_begun <= 1'b1;
  f_length <= waiting ? f_length + !f_length[BITS] : 1;
  f_limit <= limit;
end

always @*
  if (f_begun) begin
    if (!f_length[BITS]) assert (expired == (waiting && f_limit != 0 && f_length >= f_limit));
    if (!waiting || f_limit == 0) assert (!expired);

    // For the induction
    assert (f_length != 0);
    if (!f_length[BITS]) assert (next_length == f_length[BITS-1:0] + 1'b1);

    cover (expired && f_length == 1);
    cover (expired && f_length == 7 && f_limit == 7);
    cover (waiting && !expired && f_length == 8);
  end
