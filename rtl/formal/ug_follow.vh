// A step goes towards the wish and never past it: by its share of the gap, by 1 if that is less,
// and not at all within the dead band.
// prove: BITS=5 START=9
// prove long: BITS=9 START=256
// induction: 4

initial assume (rst);

reg [1:0] f_steady = 0;  // clocks for which nothing has changed
reg [BITS+2:0] f_inputs;
reg f_past = 1'b0;
reg [BITS-1:0] f_wanted;

wire signed [31:0] f_gap = $signed({1'b0, wish}) - $signed({1'b0, value});
wire signed [31:0] f_distance = f_gap < 0 ? -f_gap : f_gap;
wire signed [31:0] f_share = f_distance >> inertia;
wire signed [31:0] f_stride = f_distance <= DEAD_BAND ? 0 : f_share == 0 ? 1 : f_share;
wire f_held = f_inputs == {inertia, wish};

always @(posedge clk) begin
  {f_past, f_inputs} <= {1'b1, inertia, wish};
  f_steady <= rst || step ? 0 : !f_held ? 1 : f_steady + (f_steady != 2);
  f_wanted <= rst ? START : !step ? value : jump ? wish : value + (f_gap < 0 ? -f_stride : f_stride);
end

always @* begin
  if (step) assume (f_steady == 2 && f_held);

  if (f_past) assert (value == f_wanted);
  assert (f_steady <= 2);

  cover (step && !rst && !jump && f_gap == -3 && inertia == 2);
end
