// Each pixel's position is exact, whenever the size or the span last changed, and `busy` lasts just
// as long as is stated.
// prove: BITS=2 MAX_SIZE=3 LANES=2
// prove long: BITS=3 MAX_SIZE=7 LANES=4
// induction: 21

initial assume (rst);

localparam F_DONE = BITS + 16;

reg f_loaded;
reg [4:0] f_age;  // clocks since a change, up to one past the division
reg [1:0] f_beats, f_beat;
reg f_advanced = 1'b0;

(* hierconn *) wire [$clog2(FINE_BITS+1)-1:0] \divider.left ;

wire [FINE_BITS-1:0] f_step = {known_span, 14'b0} / known_size;

always @(posedge clk) begin
  f_loaded <= load || rst;
  if (f_age <= F_DONE) f_age <= f_age + 1;
  if (rst || changed) f_age <= 1;
  if (advance) f_beats <= last ? 0 : f_beats + 1;
  if (rst) f_beats <= 0;
  {f_advanced, f_beat} <= {advance && !rst, f_beats};
end

always @* begin
  assume (size >= 1 && size <= MAX_SIZE);
  if (!rst) begin
    if (!f_loaded) assume (!changed);
    if (load) assume (f_beats == 0 && !advance);
    if (advance) assume (!busy && (last || f_beats != 3));

    assert (busy == (f_loaded || f_age <= F_DONE));

    // For the induction
    assert (f_age >= 1 && f_age <= F_DONE + 1 && known_size != 0);
    assert (start == (f_age == 1) && (start || dividing == (f_age <= F_DONE)));
    if (f_age > 1) assert (\divider.left == (f_age < F_DONE ? F_DONE - f_age : 0));
    if (f_age > 1) assert (divided == (f_age == F_DONE));
    if (f_age >= F_DONE) assert (step == f_step);
    if (busy) assert (f_beats == 0);
    assert (first == (f_beats * LANES * step) % 2 ** FINE_BITS);

    cover (f_advanced && f_beat == 1 && positions != 0);
    cover (f_loaded && f_age > F_DONE && !changed);
  end
end

genvar f_lane;
for (f_lane = 0; f_lane < LANES; f_lane = f_lane + 1) begin : f_lanes
  wire [FINE_BITS-1:0] fine = (f_beat * LANES + f_lane) * f_step;

  always @* if (f_advanced && !rst) assert (positions[f_lane*BITS+:BITS] == fine >> 14);
end
