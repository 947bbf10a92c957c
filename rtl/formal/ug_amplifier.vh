// Two clocks later the result is within half a step of the sample times the gain, a half going up,
// or is full scale where that is more.
// prove: BITS=10
// prove long: BITS=8
// prove long: BITS=16
// prove long: BITS=12 GAIN_BITS=16 FRACTION_BITS=10
// induction: 3

localparam F_ONE = 2 ** FRACTION_BITS;

reg [1:0] f_age = 0;
reg [BITS+GAIN_BITS-1:0] f_taken, f_exact;

always @(posedge clk) begin
  if (f_age != 2) f_age <= f_age + 1;
  f_taken <= sample * gain;
  f_exact <= f_taken;
end

always @*
  if (f_age == 2) begin
    assert (F_ONE * amplified <= f_exact + F_ONE / 2);
    if (!(&amplified)) assert (F_ONE * amplified + F_ONE / 2 > f_exact);

    cover (f_exact == F_ONE / 2);
    cover (f_exact >= F_ONE << BITS);
  end
