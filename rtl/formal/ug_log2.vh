// The level is the real 64 * log2 of the value's first seven bits, to the nearest, two clocks later.
// prove: BITS=10
// prove long: BITS=8
// prove long: BITS=26
// induction: 3

reg [1:0] f_age = 0;
reg [BITS-1:0] f_taken, f_value;

always @(posedge clk) begin
  if (f_age != 2) f_age <= f_age + 1;
  {f_value, f_taken} <= {f_taken, value};
end

wire [BITS+5:0] f_lead = {f_value, 6'b0} >> (level / 64);

always @*
  if (f_age == 2) begin
    if (f_value == 0) assert (level == 0);
    else assert (f_lead >= 64 && f_lead < 128);

    cover (f_value == 0);
    cover (&f_value);
  end

genvar f_each;
for (f_each = 64; f_each < 128; f_each = f_each + 1) begin : f_leads
  localparam integer NEAREST = $rtoi(64.0 * $ln(f_each / 64.0) / $ln(2.0) + 0.5);

  always @* if (f_age == 2 && f_lead == f_each) assert (level % 64 == NEAREST);
end
