// A pixel is covered exactly if its column and line are within the limits.
// prove: PPC=2 SIDE_BITS=6
// prove long: PPC=8 SIDE_BITS=8

initial assume (rst);

wire [3:0] f_x, f_y;
wire f_eol, f_eof;
reg f_past = 1'b0;
reg [PPC-1:0] f_wanted;
integer f_lane;

ug_any_frames f_frames (clk, rst, valid,,, f_x, f_y, f_eol, f_eof);

always @(posedge clk) begin
  f_past <= 1'b1;
  for (f_lane = 0; f_lane < PPC; f_lane = f_lane + 1)
    f_wanted[f_lane] <= valid && !rst && top <= f_y && f_y < bottom &&
        left <= f_x * PPC + f_lane && f_x * PPC + f_lane < right;
end

always @* begin
  if (f_past) assert (covered == f_wanted);
  if (!rst) begin
    if (valid) assume ({eol, eof} == {f_eol, f_eof});

    // For the induction
    assert (x == f_x * PPC && y == f_y);

    cover (covered == 1 && f_y == 1);
  end
end
