// The count is the number of ticks since reset, less its high bits.
// prove: BITS=2
// prove long: BITS=5

initial assume (rst);

reg [BITS:0] f_ticks;

always @(posedge clk) f_ticks <= rst ? 0 : f_ticks + tick;

always @*
  if (!rst) begin
    assert (count == f_ticks[BITS-1:0]);

    cover (count == 0 && f_ticks != 0);
  end
