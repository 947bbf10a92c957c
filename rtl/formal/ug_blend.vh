// The result is the weighted mean of the two ends, rounded down, after the stated latency.
// prove: BITS=4 WEIGHT_BITS=3
// prove long: BITS=4 WEIGHT_BITS=6
// induction: 4

localparam F_LATENCY = (WEIGHT_BITS + 1) / 2;

reg [2:0] f_age = 0;
reg [F_LATENCY*BITS-1:0] f_due;
wire [BITS+WEIGHT_BITS-1:0] f_exact = from * (2 ** WEIGHT_BITS - weight) + to * weight;

always @(posedge clk) begin
  if (f_age < F_LATENCY) f_age <= f_age + 1;
  f_due <= {f_due, f_exact[WEIGHT_BITS+:BITS]};
end

always @*
  if (f_age >= F_LATENCY) begin
    assert (blended == f_due[(F_LATENCY-1)*BITS+:BITS]);

    cover (&blended);
  end
