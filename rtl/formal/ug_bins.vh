// A bin that has been emptied once gives, each time, the sum of all that was added to it since.
// prove: BITS=2 SUM_BITS=3 BIN_BITS=1 LANES=2
// prove long: BITS=3 SUM_BITS=5 BIN_BITS=3 LANES=1
// induction: 5

(* anyconst *) reg [BIN_BITS-1:0] f_bin;
reg f_emptied = 1'b0;
reg [2:0] f_asked = 0;
reg [3*SUM_BITS-1:0] f_due;
reg [SUM_BITS-1:0] f_sum, f_added;
wire [LANES*SUM_BITS-1:0] f_shares;
reg [SUM_BITS-1:0] f_stored;
wire f_drained = drain && indices[BIN_BITS-1:0] == f_bin;
integer f_each;

genvar f_lane;
for (f_lane = 0; f_lane < LANES; f_lane = f_lane + 1) begin : f_lanes
  assign f_shares[f_lane*SUM_BITS+:SUM_BITS] = g_lane[f_lane].index_1 == f_bin ?
      g_lane[f_lane].kept_1 + g_lane[f_lane].value_1 : g_lane[f_lane].sums[f_bin];
end

always @* begin
  {f_added, f_stored} = 0;
  for (f_each = 0; f_each < LANES; f_each = f_each + 1) begin
    if (add[f_each] && indices[f_each*BIN_BITS+:BIN_BITS] == f_bin)
      f_added = f_added + values[f_each*BITS+:BITS];
    f_stored = f_stored + f_shares[f_each*SUM_BITS+:SUM_BITS];
  end
end

always @(posedge clk) begin
  f_sum <= f_drained ? 0 : f_sum + f_added;
  if (f_drained) f_emptied <= 1'b1;
  f_asked <= {f_asked, f_drained && f_emptied};
  f_due   <= {f_due, f_sum};
end

always @* begin
  if (drain) assume (add == 0 && indices == {LANES{indices[BIN_BITS-1:0]}});

  if (f_asked[2]) assert (sum == f_due[2*SUM_BITS+:SUM_BITS]);

  // For the induction
  if (f_emptied) assert (f_stored == f_sum);

  cover (f_asked[2] && &sum);
end
