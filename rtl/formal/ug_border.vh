// Each item is its own if it lies between the nearest gaps, and otherwise the edge's or its mirror
// image's. A mirror image that lies beyond the other edge is not defined.
// prove: WIDTH=2 LANES=2 REACH=3 MIRROR=0
// prove: WIDTH=2 LANES=1 REACH=2 MIRROR=1
// prove long: WIDTH=8 LANES=4 REACH=1 MIRROR=1
// prove long: WIDTH=4 LANES=2 REACH=5 MIRROR=1
// prove long: WIDTH=4 LANES=1 REACH=5 MIRROR=0

(* anyconst *) reg [7:0] f_item;
reg signed [7:0] f_low, f_high, f_own, f_source;  // places in `beats`
integer f_beat;

always @* begin
  f_low = 0;
  f_high = LAST + FIRST;
  for (f_beat = 0; f_beat < SIDE; f_beat = f_beat + 1) begin
    if (gap_before[f_beat]) f_low = (f_beat + 1) * LANES;
    if (gap_after[SIDE-1-f_beat]) f_high = (2 * SIDE - f_beat) * LANES - 1;
  end
  f_own = FIRST - REACH + f_item;
  f_source = f_own < f_low ? f_low : f_own > f_high ? f_high : f_own;
  if (MIRROR) f_source = 2 * f_source - f_own;

  assume (f_item < LANES + 2 * REACH);

  if (f_source >= f_low && f_source <= f_high) begin
    assert (items[f_item*WIDTH+:WIDTH] == beats[f_source*WIDTH+:WIDTH]);

    cover (f_source > f_own);
    cover (f_source < f_own);
    cover (f_source == f_own && f_item == 0);
  end
end
