// The start of the step, and the fraction of its length, add up to the value exactly.
// prove: BITS=10 STEP_BITS=3
// prove long: BITS=16 STEP_BITS=4
// induction: 3

reg [1:0] f_age = 0;
reg [BITS-1:0] f_taken, f_value;

wire [31:0] f_octave = step >> STEP_BITS;
wire [31:0] f_length_bits = f_octave == 0 ? 0 : f_octave - 1;
wire [31:0] f_lengths = step - (f_length_bits << STEP_BITS);
wire [31:0] f_rebuilt = (f_lengths << FRACTION_BITS | fraction) << f_length_bits;

always @(posedge clk) begin
  if (f_age != 2) f_age <= f_age + 1;
  {f_value, f_taken} <= {f_taken, value};
end

always @*
  if (f_age == 2) begin
    assert (f_rebuilt == f_value << FRACTION_BITS && f_length_bits <= FRACTION_BITS);

    cover (&fraction);
  end
