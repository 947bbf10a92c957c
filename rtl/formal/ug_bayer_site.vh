// The site is the frame's first, moved by the beat's row and column. A line is whole Bayer cells.
// prove: PPC=1
// prove: PPC=4

initial assume (rst);

wire [3:0] f_beats, f_x, f_y;
wire f_eol, f_eof;

ug_any_frames f_frames (clk, rst, valid, f_beats,, f_x, f_y, f_eol, f_eof);

wire [7:0] f_column = f_x * PPC;

always @*
  if (!rst) begin
    assume (f_beats * PPC % 2 == 0);
    if (valid) assume ({eol, eof} == {f_eol, f_eof});

    assert (site == (bayer ^ {f_y[0], f_column[0]}));

    cover (valid && eof && f_y == 2);
  end
