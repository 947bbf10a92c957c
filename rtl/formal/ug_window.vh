// With lines of any lengths and idle clocks anywhere, each beat leaves once, in order, with the
// neighbours that its own line gives it. A line's tail leaves within SIDE idle clocks.
// prove: WIDTH=1 LANES=2 REACH=3 MIRROR=0
// prove: WIDTH=2 LANES=1 REACH=1 MIRROR=1
// prove long: WIDTH=2 LANES=1 REACH=3 MIRROR=0
// prove long: WIDTH=2 LANES=4 REACH=1 MIRROR=1
// prove long: WIDTH=2 LANES=1 REACH=2 MIRROR=1
// induction: 4

initial assume (rst);

// The beats that have come, oldest in the low bits, and then the one that is coming.
localparam F_NOW = 2 * SIDE;
reg [F_NOW*BEAT-1:0] f_old_beats;
reg [F_NOW-1:0] f_old_eols, f_old_eofs;
wire [(F_NOW+1)*BEAT-1:0] f_beats = {s_items, f_old_beats};
wire [F_NOW:0] f_eols = {s_eol && s_valid, f_old_eols};
wire [F_NOW:0] f_eofs = {s_eof, f_old_eofs};

reg [3:0] f_owed;  // beats that have come and not left
reg [3:0] f_idle;  // clocks since a line's end, up to SIDE
reg [F_NOW-1:0] f_real;  // the places of `held` that have a beat

always @(posedge clk) begin
  if (s_valid) {f_old_beats, f_old_eols, f_old_eofs} <= {
    f_beats[BEAT+:F_NOW*BEAT], f_eols[F_NOW:1], f_eofs[F_NOW:1]
  };
  f_owed <= f_owed + s_valid - m_valid;
  f_idle <= s_valid || !f_old_eols[F_NOW-1] ? 0 : f_idle + (f_idle < SIDE);
  if (shift) f_real <= {s_valid, f_real[F_NOW-1:1]};
  if (rst) {f_owed, f_idle, f_real, f_old_eols} <= {F_NOW{1'b1}};
end

(* anyconst *) reg [7:0] f_item;
reg signed [7:0] f_centre, f_low, f_high, f_own, f_source, f_match;
integer f_beat;

always @* begin
  f_centre = F_NOW - f_owed;
  f_low = 0;
  f_high = 100;
  for (f_beat = 0; f_beat <= F_NOW; f_beat = f_beat + 1) begin
    if (f_eols[f_beat] && f_beat < f_centre) f_low = (f_beat + 1) * LANES;
    if (f_eols[F_NOW-f_beat] && F_NOW - f_beat >= f_centre)
      f_high = (F_NOW - f_beat + 1) * LANES - 1;
  end
  f_own = f_centre * LANES - REACH + f_item;
  f_source = f_own < f_low ? f_low : f_own > f_high ? f_high : f_own;
  if (MIRROR) f_source = 2 * f_source - f_own;
  f_match = F_NOW;

  assume (f_item < LANES + 2 * REACH);

  if (!rst) begin
    assert (f_owed <= SIDE);
    if (f_idle == SIDE) assert (f_owed == 0);
    if (m_valid) assert (f_owed != 0 && {m_eol, m_eof} == {f_eols[f_centre], f_eofs[f_centre]});
    if (m_valid && f_source >= f_low && f_source <= f_high) begin
      assert (f_source < F_NOW * LANES || s_valid);
      assert (m_items[f_item*WIDTH+:WIDTH] == f_beats[f_source*WIDTH+:WIDTH]);

      cover (f_source > f_own);
      cover (f_source < f_own && s_valid);
      cover (f_source == f_own && f_item == 0 && m_eof && !s_valid);
    end

    // For the induction: `held` is the same beats, with empty places only after a line's end.
    for (f_beat = F_NOW - 1; f_beat >= 0; f_beat = f_beat - 1) begin
      if (f_real[f_beat]) f_match = f_match - 1;
      if (f_real[f_beat]) assert (held[f_beat*BEAT+:BEAT] == f_beats[f_match*BEAT+:BEAT]);
      if (f_real[f_beat]) assert (gaps[f_beat] == f_eols[f_match]);
      else assert (gaps[f_beat] && f_eols[f_match-1]);
      if (f_beat >= SIDE) assert (marks[2*(f_beat-SIDE)] == f_real[f_beat]);
      if (f_beat >= SIDE && f_real[f_beat]) assert (marks[2*(f_beat-SIDE)+1] == f_eofs[f_match]);
      if (f_beat == SIDE) assert (f_match == f_centre);
    end
  end
end
