// Each sample keeps its place, and its share of the range, rounded down.
// prove: FROM=12 TO=10 SAMPLES=3
// prove long: FROM=8 TO=10 SAMPLES=4
// prove long: FROM=10 TO=10 SAMPLES=1

genvar f_each;
for (f_each = 0; f_each < SAMPLES; f_each = f_each + 1) begin : f_samples
  wire [FROM-1:0] sample = given >> f_each * FROM;
  wire [TO-1:0] result = rescaled >> f_each * TO;

  always @* begin
    assert (result == sample * 2 ** TO / 2 ** FROM);

    cover (&sample);
  end
end
