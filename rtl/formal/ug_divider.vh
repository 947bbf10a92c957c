// `done` comes on time, once, with the exact quotient, which then holds. A start may come at any
// time.
// prove: NUMERATOR_BITS=5 DENOMINATOR_BITS=3
// prove long: NUMERATOR_BITS=8 DENOMINATOR_BITS=5
// prove long: NUMERATOR_BITS=3 DENOMINATOR_BITS=6
// induction: 9

initial assume (rst);

localparam F_DONE = NUMERATOR_BITS + 1;

reg [4:0] f_age;  // clocks since the start, up to one past `done`; 0 before any
reg [NUMERATOR_BITS-1:0] f_numerator;
reg [DENOMINATOR_BITS-1:0] f_denominator;

wire f_busy = f_age != 0 && f_age < F_DONE;

always @(posedge clk) begin
  if (f_age != 0 && f_age <= F_DONE) f_age <= f_age + 1;
  if (f_age == 1) f_denominator <= denominator;
  if (start) {f_age, f_numerator} <= {5'd1, numerator};
  if (rst) f_age <= 0;
end

always @*
  if (!rst) begin
    if (f_busy && f_age != 1) assume (denominator == f_denominator);

    assert (done == (f_age == F_DONE));
    if (f_age >= F_DONE && f_denominator == 0) assert (&quotient);
    if (f_age >= F_DONE && f_denominator != 0) assert (quotient == f_numerator / f_denominator);

    // For the induction
    assert (left == (f_busy ? F_DONE - f_age : 0));

    cover (done && f_denominator == 0);
    cover (f_age > F_DONE && f_denominator == 3 && quotient == 2);
    cover (start && f_age == F_DONE - 1);
  end
