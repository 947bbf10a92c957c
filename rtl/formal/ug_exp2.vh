// The value is the real 2 ^ (level / 64), taken to nine bits and then rounded down, a clock later.
// prove: BITS=14
// prove long: BITS=12
// prove long: BITS=4

reg f_started = 1'b0;
reg [$clog2(BITS)+5:0] f_level;

always @(posedge clk) {f_started, f_level} <= {1'b1, level};

always @* begin
  assume (level < 64 * BITS);

  cover (f_started && value == 1);
  cover (f_started && f_level == 64 * BITS - 1);
end

genvar f_each;
for (f_each = 0; f_each < 64; f_each = f_each + 1) begin : f_fractions
  localparam integer NEAREST = $rtoi(256.0 * $pow(2.0, f_each / 64.0) + 0.5);

  always @*
    if (f_started && f_level % 64 == f_each) assert (value == (NEAREST << f_level / 64) / 256);
end
