// One pulse in each frame, on the clock after its first line has entered.
// prove:

initial assume (rst);

wire [3:0] f_x, f_y;
wire f_eol;
reg f_due;

ug_any_frames f_frames (clk, rst, take,,, f_x, f_y, f_eol,);

wire f_sof = f_x == 0 && f_y == 0;

always @(posedge clk) f_due <= !rst && take && f_eol && f_y == 0;

always @*
  if (!rst) begin
    if (take) assume ({sof, eol} == {f_sof, f_eol});

    assert (sample == f_due);

    // For the induction
    if (!f_sof) assert (first_line == (f_y == 0));

    cover (sample);
    cover (take && eol && f_y == 1);
  end
