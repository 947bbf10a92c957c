// Frames are numbered as they enter and as they leave. `last` is the age, as it leaves, of the latest
// that entered with none ahead of it, and `greatest` the largest such age, a clock later.
// prove: BITS=3 FRAME_BITS=2
// prove long: BITS=24 FRAME_BITS=7

initial assume (rst);

reg [FRAME_BITS-1:0] f_entries, f_exits, f_number;
reg f_chosen;  // the frame `f_number` is on its way
reg [BITS:0] f_age;  // it sticks once it is too great
reg [BITS-1:0] f_last, f_greatest;
reg f_enter, f_leave, f_passed_over;

wire [FRAME_BITS-1:0] f_frames = f_entries - f_exits;
wire [BITS-1:0] f_shown = f_age[BITS] ? {BITS{1'b1}} : f_age[BITS-1:0];

always @(posedge clk) begin
  {f_enter, f_leave} <= {enter, leave};
  f_entries <= f_entries + f_enter;
  f_exits <= f_exits + f_leave;
  f_age <= f_age + !f_age[BITS];
  if (f_enter && f_frames == 0) begin
    {f_chosen, f_number} <= {1'b1, f_entries};
    f_age <= 1;
  end
  if (f_enter && f_frames != 0) f_passed_over <= 1'b1;
  if (f_leave && f_chosen && f_exits == f_number) {f_chosen, f_last} <= {1'b0, f_shown};
  f_greatest <= f_last > f_greatest ? f_last : f_greatest;
  if (rst) {f_enter, f_leave, f_entries, f_exits, f_chosen, f_last, f_greatest, f_passed_over} <= 0;
end

always @*
  if (!rst) begin
    assume (!(f_leave && f_frames == 0));
    assume (!(f_enter && &f_frames));

    assert (last == f_last);
    assert (greatest == f_greatest);

    // For the induction
    assert ({entered, left, frames, timing} == {f_enter, f_leave, f_frames, f_chosen});
    if (f_chosen) assert (f_exits == f_number && f_frames != 0 && elapsed == f_shown);

    cover (last == 1 && greatest == 7);
    cover (f_passed_over && f_frames == 0 && last == 5);
  end
