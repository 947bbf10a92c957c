// Each pixel of the square that is on the ring is in its place among the sides or the corners.
// prove: WIDTH=2 REACH=2
// prove: WIDTH=2 REACH=1

`define F_AT(x, y) square[((REACH+(x))*(2*REACH+1)+REACH+(y))*WIDTH+:WIDTH]
`define F_CORNERS(n) {`F_AT(n, -n), `F_AT(-n, n), `F_AT(n, n), `F_AT(-n, -n)}

always @* begin
  assert (centre == `F_AT(0, 0));
  assert (sides == {`F_AT(0, REACH), `F_AT(0, -REACH), `F_AT(REACH, 0), `F_AT(-REACH, 0)});
  assert (corners == (green ? `F_CORNERS(1) : `F_CORNERS(REACH)));

  cover (green && corners != sides);
end
