// Two clocks later the result is within half a step of sample * gain / 2^FRACTION, a half going up,
// or is full scale where that is more.
// prove: BITS=10
// prove long: BITS=8 GAIN_BITS=14 FRACTION=12
// prove long: BITS=16
// induction: 3

reg [1:0] f_age = 0;
reg [WIDE-1:0] f_taken, f_exact;

wire [WIDE:0] f_result = amplified << FRACTION;

always @(posedge clk) begin
  if (f_age != 2) f_age <= f_age + 1;
  f_taken <= sample * gain;
  f_exact <= f_taken;
end

always @*
  if (f_age == 2) begin
    assert (f_result <= f_exact + 2 ** (FRACTION - 1));
    if (!(&amplified)) assert (f_result + 2 ** (FRACTION - 1) > f_exact);

    cover (f_exact == 2 ** (FRACTION - 1));
    cover (f_exact >> FRACTION >= 2 ** BITS);
  end
