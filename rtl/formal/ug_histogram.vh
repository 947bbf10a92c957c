// Any bin's count is exact, however samples repeat, in every round and after any reset. The bins
// come out in order, on time, and the cell then counts again.
// prove: BIN_BITS=2 LANES=2 COUNT_BITS=4
// prove long: BIN_BITS=3 LANES=1 COUNT_BITS=6
// induction: 8

initial assume (rst);

// Clocks after `finish`
localparam F_BINS = 1 << BIN_BITS;
localparam F_READ = 3, F_OUT = F_READ + 4, F_CLEAR = F_READ + F_BINS, F_LAST = F_CLEAR + F_BINS + 1;

(* anyconst *) reg [BIN_BITS-1:0] f_bin;
reg [BIN_BITS+2:0] f_time;  // 0 while samples may come
reg f_finished;  // since the reset
reg [LANES*LANE_BITS-1:0] f_counts;
reg [COUNT_BITS-1:0] f_total;
integer f_each;

always @(posedge clk) begin
  if (finish || f_time != 0) f_time <= f_time == F_LAST ? 0 : f_time + 1;
  if (finish) f_finished <= 1'b1;
  if (rst) {f_time, f_finished} <= {F_CLEAR, 1'b0};
end

always @* begin
  f_total = 0;
  for (f_each = 0; f_each < LANES; f_each = f_each + 1)
    f_total = f_total + f_counts[f_each*LANE_BITS+:LANE_BITS];

  if (!rst) begin
    if (f_time != 0) assume (!s_valid && !finish);

    assert (counting == (f_time < F_READ));
    assert (m_valid == (f_finished && f_time >= F_OUT && f_time < F_OUT + F_BINS));
    assert (m_last == (m_valid && f_time == F_OUT + F_BINS - 1));
    if (m_valid && f_time == F_OUT + f_bin) assert (m_count == f_total);

    // For the induction
    assert (f_time <= F_LAST && (f_finished || f_time == 0 || f_time >= F_CLEAR));
    assert (reading == (f_time >= F_READ && f_time < F_CLEAR));
    assert (clearing == (f_time >= F_CLEAR && f_time < F_CLEAR + F_BINS));
    assert (sweep == (reading || clearing ? (f_time - F_READ) % F_BINS : 0));

    cover (m_valid && f_time == F_OUT + f_bin && m_count == 3 * LANES + 1);
    cover (s_valid && f_finished);
  end
end

genvar f_lane;
for (f_lane = 0; f_lane < LANES; f_lane = f_lane + 1) begin : f_lanes
  wire hit = s_valid && s_bins[f_lane*BIN_BITS+:BIN_BITS] == f_bin;
  wire [LANE_BITS-1:0] count = f_counts[f_lane*LANE_BITS+:LANE_BITS];
  wire [LANE_BITS-1:0] tally = g_lane[f_lane].tallies[f_bin];
  reg [2:0] unwritten;

  always @(posedge clk) begin
    f_counts[f_lane*LANE_BITS+:LANE_BITS] <= f_time == F_LAST ? 0 : count + hit;
    unwritten <= {unwritten[1:0], hit};
  end

  always @*
    if (!rst) begin
      if (hit) assume (!(&count));

      // For the induction. The last bin is cleared as the first sample comes.
      if (f_time < F_CLEAR && (valid_2 || !write_2))
        assert (count == tally + unwritten[0] + unwritten[1] + unwritten[2]);
      if (f_time >= F_CLEAR + 4 + f_bin) assert (tally == 0);
    end
end
