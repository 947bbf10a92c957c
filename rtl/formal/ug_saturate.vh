// The result is the smaller of the value and the largest that fits.
// prove: WIDE=12 NARROW=8
// prove long: WIDE=2 NARROW=1

localparam F_LARGEST = (1 << NARROW) - 1;

always @* begin
  assert (narrow == (wide > F_LARGEST ? F_LARGEST : wide));

  cover (wide == F_LARGEST + 1);
  cover (narrow < F_LARGEST);
end
