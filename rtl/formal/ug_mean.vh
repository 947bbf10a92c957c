// `done` comes on time, once, with the exact mean of that round's values alone, which then holds.
// prove: BITS=2 COUNT_BITS=2
// prove long: BITS=3 COUNT_BITS=4
// induction: 10

initial assume (rst);

localparam F_DONE = BITS + COUNT_BITS + 2;

reg [4:0] f_age;  // clocks since `finish`, up to `done`; 0 while values may come
reg f_holding;
reg [BITS-1:0] f_mean;
reg [BITS+COUNT_BITS:0] f_sum;
reg [COUNT_BITS-1:0] f_count;

(* hierconn *) wire [$clog2(BITS+COUNT_BITS+1)-1:0] \divider.left ;

always @(posedge clk) begin
  if (add) {f_sum, f_count} <= {f_sum + value, f_count + 1'b1};
  if (finish || f_age != 0) f_age <= f_age + 1;
  if (f_age == F_DONE) {f_holding, f_mean} <= {1'b1, mean};
  if (rst || finish) f_holding <= 1'b0;
  if (rst || f_age == F_DONE) {f_age, f_sum, f_count} <= 0;
end

always @*
  if (!rst) begin
    if (f_age != 0) assume (!add && !finish);
    if (add) assume (!(&f_count));
    if (finish) assume (add || f_count != 0);

    assert (done == (f_age == F_DONE));
    if (done) assert (mean == f_sum / f_count);
    if (f_holding) assert (mean == f_mean);

    // For the induction
    assert (sum == f_sum && count == f_count && f_sum <= f_count * (2 ** BITS - 1));
    assert (f_age <= F_DONE && complete == (f_age == 1));
    assert (\divider.left == (f_age > 1 ? F_DONE - f_age : 0));
    if (f_age != 0) assert (f_count != 0 && !f_holding);

    cover (done && &f_count && &mean);
    cover (f_holding && f_mean == 1 && f_count == 2);
  end
