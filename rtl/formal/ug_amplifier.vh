// Two clocks later the result is within half a step of sample * gain / 256, a half going up, or is
// full scale where that is more.
// prove: BITS=10
// prove long: BITS=8
// prove long: BITS=16
// induction: 3

reg [1:0] f_age = 0;
reg [BITS+11:0] f_taken, f_exact;  // in 256ths

always @(posedge clk) begin
  if (f_age != 2) f_age <= f_age + 1;
  f_taken <= sample * gain;
  f_exact <= f_taken;
end

always @*
  if (f_age == 2) begin
    assert (256 * amplified <= f_exact + 128);
    if (!(&amplified)) assert (256 * amplified + 128 > f_exact);

    cover (f_exact == 128);
    cover (f_exact >= 256 << BITS);
  end
